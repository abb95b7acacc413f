#include "render/lighting/view_preparer.h"

#include <algorithm>

#include "core/sequences.h"
#include "geometry/placement.h"
#include "scene/near_plane.h"

namespace vitrail {
namespace {

float aspectOf(const Rect& viewport) {
  return static_cast<float>(viewport.width) / static_cast<float>(viewport.height);
}

bool needsLight(const SceneData& scene, const View& view, const DrawList& list) {
  return std::ranges::any_of(list.batches(), [&](const DrawBatch& batch) {
    return chooseShader(scene.materials.styleOf(list.items()[batch.first].material), view).isLit();
  });
}

/// Whether the pass draws ids or depth, in which every pixel counts.
bool drawsData(const Pass& pass) {
  return pass.shader &&
         (stateOf(pass.shader).shading == Shading::unlit || stateOf(pass.shader).shading == Shading::depth);
}

Faces facesLeftBy(Cull cull) {
  if (cull == Cull::none) return Faces::both;
  return cull == Cull::back ? Faces::front : Faces::back;
}

Viewpoint jittered(const View& view, int refinementPass) {
  // The steps are powers of the plastic number, which spread points best over a square.
  const glm::dvec2 inPixel = kroneckerPoint(refinementPass, {0.7548776662466927, 0.5698402909980532}) - 0.5;
  glm::mat4 shift(1);
  shift[3] = {2.0 * inPixel / glm::dvec2(view.size), 0, 1};
  return {view.viewpoint.viewFromWorld, shift * view.viewpoint.clipFromView, view.viewpoint.reversedDepth};
}

bool isOneOf(Compare compare, std::initializer_list<Compare> some) { return std::ranges::count(some, compare) > 0; }

/// Whether the depth test favours a smaller z in NDC, a greater one, or neither: -1, 1 or 0.
int favouredSideOf(const Depth& depth) {
  const int side = static_cast<int>(isOneOf(depth.compare, {Compare::greater, Compare::greaterOrEqual})) -
                   static_cast<int>(isOneOf(depth.compare, {Compare::less, Compare::lessOrEqual}));
  return depth.range.atNear > depth.range.atFar ? -side : side;
}

bool testsForEquality(const Depth& depth) {
  return depth.test &&
         isOneOf(depth.compare, {Compare::equal, Compare::notEqual, Compare::lessOrEqual, Compare::greaterOrEqual});
}

bool liesBehind(const Box& box, const Camera& camera) {
  const glm::vec4 ahead = -glm::transpose(camera.viewFromWorld)[2];
  const glm::vec3 foremost = farthestCorner(box, glm::vec3(ahead));
  return !box.empty() && glm::dot(ahead, glm::vec4(foremost, 1)) < 0;
}

}  // namespace

const PreparedView& ViewPreparer::prepare(SceneData& scene, const Camera& camera, const Pass& pass,
                                          const Destination& destination, bool surfaceData) {
  Stopwatch watch;
  viewsInUse_ = 0;
  scene.refresh(&gpu_.workers);
  const DrawnDepth drawn = agreeWithEarlierPass(depthOf(scene, camera, pass, destination), pass);
  View view = viewOf(scene, pass, drawn);
  view.samples = destination.samples;
  view.surfaceData = surfaceData;
  if (drawn.exact || surfaceData) view.optimizations.detailTolerance = 0;
  gpu_.stats.clipFromView = view.viewpoint.clipFromView;
  gpu_.stats.updateMs += watch.lap();

  PreparedView& prepared = prepareMain(scene, pass, view, destination);
  const Lens& lens = camera.lens;
  const bool sameSurfaces =
      std::get<const SceneData*>(drawn.pass) == &scene && (std::get<Layers>(drawn.pass) & pass.layers) != 0;
  prepared.givenPlanes = {lens.clipFromView || lens.zNear, lens.clipFromView || lens.zFar};
  prepared.followsDepthPass = drawn.epoch != gpu_.passNumber && sameSurfaces && testsForEquality(pass.depth) &&
                              pass.depth.compare != Compare::notEqual;
  return prepared;
}

const PreparedView& ViewPreparer::prepareRehearsal(const SceneData& scene, const Pass& pass,
                                                   const Destination& destination, std::span<const Row> rows,
                                                   Generality generality) {
  viewsInUse_ = 0;
  const Camera anywhere{.lens = {.zNear = 1, .zFar = 2}};
  View view = viewOf(scene, pass,
                     {.viewport = pass.viewport.value_or(destination.whole()),
                      .clipFromView = anywhere.clipFromView(1),
                      .epoch = gpu_.passNumber});
  view.samples = destination.samples;
  view.chosenRows = rows;
  if (rows.empty()) view.layers = 0;
  view.optimizations = kNoOptimizations;
  view.optimizations.instancing = optimizations.instancing;
  view.optimizations.depthFirst = optimizations.depthFirst;
  PreparedView& prepared = prepareMain(scene, pass, view, destination);
  prepared.generality = generality;
  return prepared;
}

void ViewPreparer::prepareMeshes(const SceneData& scene, std::span<const Row> rows, bool hasBudget) {
  for (const Row row : rows) {
    const std::uint32_t number = scene.renderables[row].mesh;
    const MeshSummary& mesh = scene.meshes[number].summary;
    if (!mesh.steady || mesh.triangles < kFewestTrianglesToPrepare) continue;
    const bool isLarge = mesh.triangles > kMostTrianglesForLevels;
    const bool isRigid = !scene.renderables[row].hasPose;
    const bool simplifies = isRigid && optimizations.detailTolerance > 0 && !mesh.hasOwnAttributes;
    const bool reorders = optimizations.vertexCacheOrder && !isLarge;
    if (reorders && !scene.meshAt(row).data.indices.empty())
      meshes_.request(scene, number, MeshPreparation::cacheOrder);
    if (reorders && !isRigid) meshes_.request(scene, number, MeshPreparation::depthOrder);
    if (simplifies && !isLarge) meshes_.request(scene, number, MeshPreparation::levels);
    // Those take seconds, and so are left to the passes that want them.
    if (simplifies && isLarge && !hasBudget) meshes_.request(scene, number, MeshPreparation::clusters);
  }
  meshes_.makeRequested(gpu_.passNumber, !hasBudget);
}

PreparedView& ViewPreparer::prepareMain(const SceneData& scene, const Pass& pass, const View& view,
                                        const Destination& destination) {
  Storage& storage = build(scene, view, gpu_.stats);
  const bool lit = !view.surfaceData && (pass.ground || needsLight(scene, view, storage.list));
  if (lit) lights_.build(scene, view);
  PreparedView& prepared = storage.view.emplace(PreparedView{view,
                                                             scene,
                                                             pass,
                                                             gpu_.workers,
                                                             storage.list,
                                                             lit ? &lights_ : nullptr,
                                                             pass.viewport.value_or(destination.whole()),
                                                             view.size,
                                                             {pass.time.value_or(static_cast<float>(age_.seconds()))}});
  const glm::vec2 shares = glm::vec2(view.size) / glm::vec2(destination.size);
  prepared.framebuffer = destination.framebuffer.name();
  prepared.shareOfTarget = std::max(shares.x, shares.y);
  prepared.generality = gpu_.tuning.specializesShaders ? Generality::frame : Generality::any;
  return prepared;
}

const PreparedView& ViewPreparer::prepareJittered(const PreparedView& center, int refinementPass) {
  viewsInUse_ = 1;
  View view = static_cast<const View&>(center);
  view.viewpoint = jittered(center, refinementPass);
  view.samples = {};
  view.epoch = gpu_.passNumber;
  PreparedView& prepared = prepareOther(center, view);
  prepared.refinementPass = refinementPass;
  if (center.lights || needsLight(center.scene, view, prepared.list)) {
    lights_.build(center.scene, view);
    prepared.lights = &lights_;
  }
  return prepared;
}

PreparedView& ViewPreparer::prepareOther(const PreparedView& main, const View& other) {
  Stats stats;
  Storage& storage = build(main.scene, other, stats);
  for (const auto time : {&Stats::cullMs, &Stats::occlusionMs, &Stats::sortMs}) gpu_.stats.*time += stats.*time;
  if (other.shadowCasters && !main.refinementPass) gpu_.stats.pending += stats.pending;
  return storage.view.emplace(PreparedView{
      other, main.scene, main.pass, main.workers, storage.list, nullptr, main.viewport, main.resolution, main.time,
      main.refinementPass, main.givenPlanes, false, main.framebuffer, main.shareOfTarget, main.generality});
}

ViewPreparer::Storage& ViewPreparer::build(const SceneData& scene, const View& view, Stats& stats) {
  if (viewsInUse_ == views_.size()) views_.emplace_back();
  Storage& storage = views_[viewsInUse_++];
  builder_.build(scene, view, gpu_.workers, meshes_, stats, storage.list);
  return storage;
}

ViewPreparer::DrawnDepth ViewPreparer::depthOf(const SceneData& scene, const Camera& camera, const Pass& pass,
                                               const Destination& destination) {
  const Rect viewport = pass.viewport.value_or(destination.whole());
  const float aspect = aspectOf(viewport);
  const ShaderState* shader = Internal::pointer(pass.shader).get();
  const FittedCamera toScene = fitPlanes(camera, scene, aspect);
  const FittedCamera toPass =
      pass.caps || (shader && shader->displacement() > 0)
          ? fitPlanes(camera, scene, aspect, shader, pass.caps ? pass.clipPlanes : std::span<const glm::vec4>())
          : toScene;
  if (toPass.cutsNearThings) {
    gpu_.warn(
        "the near plane cuts something off, since the scene is too deep for a nearer one: give the "
        "lens its planes, or draw the far things in a pass of their own");
  }
  if (camera.lens.intrinsics && liesBehind(scene.index.bounds(), camera)) {
    gpu_.warn(
        "the whole scene lies behind the pinhole camera: its pose goes from the world to the camera, "
        "which looks along +Z");
  }
  return {.framebuffer = destination.framebuffer.name(),
          .viewport = viewport,
          .viewFromWorld = camera.viewFromWorld,
          .fittedToScene = toScene.camera.clipFromView(aspect),
          .clipFromView = toPass.camera.clipFromView(aspect),
          .keptGreater = favouredSideOf(pass.depth) > 0,
          .exact = drawsData(pass),
          .epoch = gpu_.passNumber,
          .cleared = pass.clear.depth.has_value(),
          .pass = {&scene, pass.depth, pass.layers, pass.writeColor, shader}};
}

View ViewPreparer::viewOf(const SceneData& scene, const Pass& pass, const DrawnDepth& drawn) const {
  const Depth& depth = pass.depth;
  const Viewpoint viewpoint(drawn.viewFromWorld, drawn.clipFromView, drawn.keptGreater);
  const bool keepsNearer = favouredSideOf(depth) == (viewpoint.reversedDepth ? 1 : -1);
  return {.viewpoint = viewpoint,
          .size = {drawn.viewport.width, drawn.viewport.height},
          .subpixelBits = gpu_.capabilities().subpixelBits,
          .layers = pass.layers,
          .sort = pass.sort,
          .shader = Internal::pointer(pass.shader).get(),
          .faces = facesLeftBy(pass.cull),
          .frontIsClockwise = pass.winding == Winding::clockwise,
          .orderIndependent = depth.test && depth.write && keepsNearer && !pass.blend && !pass.stencil,
          .drawsWholeTriangles = pass.clipPlanes.empty() && pass.polygonOffset == PolygonOffset() &&
                                 std::abs(depth.range.atFar - depth.range.atNear) == 1,
          .optimizations = optimizations,
          .tuning = gpu_.tuning,
          .epoch = drawn.epoch,
          .widestStroke =
              std::max({scene.materials.widestStroke(), pass.lineWidth.value_or(0), pass.pointSize.value_or(0)})};
}

ViewPreparer::DrawnDepth ViewPreparer::agreeWithEarlierPass(const DrawnDepth& own, const Pass& pass) {
  const auto placeOf = [](const DrawnDepth& drawn) {
    return std::tie(drawn.framebuffer, drawn.viewport, drawn.viewFromWorld, drawn.fittedToScene);
  };
  const auto earlier = std::ranges::find(drawnDepths_, placeOf(own), placeOf);
  // The same pass again is the next frame of a host that clears by itself.
  if (earlier != drawnDepths_.end() && !pass.clear.depth && (earlier->pass != own.pass || earlier->cleared)) {
    DrawnDepth agreed = *earlier;
    if (!testsForEquality(pass.depth)) agreed.exact = agreed.exact || own.exact;
    return agreed;
  }
  constexpr std::size_t kMostRemembered = 64;
  if (earlier != drawnDepths_.end() || drawnDepths_.size() == kMostRemembered)
    drawnDepths_.erase(earlier == drawnDepths_.end() ? drawnDepths_.begin() : earlier);
  drawnDepths_.reserve(kMostRemembered);
  return drawnDepths_.emplace_back(own);
}

}  // namespace vitrail
