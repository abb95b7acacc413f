#include "render/frame/frame_drawer.h"

#include "render/frame/pass_checks.h"
#include "render/steps/ambient_occlusion.h"
#include "render/steps/backdrop.h"
#include "render/steps/jittered_depth.h"
#include "render/steps/surface_data.h"

namespace vitrail {

FrameDrawer::Lighting FrameDrawer::recordLighting(const PreparedView& view, const Output& output,
                                                  EarlierImage& earlier) {
  const ShadowMaps::Result shadows = shadowMaps_.record(view);
  const ShaderInputs lights = lightBlock_.upload(view, shadows.plan);
  recorder_.later([this, &view] { recorder_.scene().stage(view); });
  // The sky's shadows in a refinement have all that ambient occlusion could add.
  StepImage occlusion =
      shadows.inputs.has(Feature::skySamples) ? StepImage() : recordAmbientOcclusion(recorder_, caps_, view, output);
  const ShaderInputs inputs = shadows.inputs + lights + occlusion.inputs;
  TransparencyLayers::Peeled layers = layers_.recordPeeling(view, output);
  StepImage backdrop = recordBackdrop(recorder_, surfaces_, view, output, inputs, layers, earlier);
  return {inputs + backdrop.inputs, std::move(occlusion), std::move(layers), std::move(backdrop)};
}

void FrameDrawer::recordScene(const PreparedView& view, const Output& output, const Lighting& lighting) {
  if (output.onlyKind.value_or(ColorKind::light) == ColorKind::light)
    recordBackground(recorder_, view, output, lighting.inputs, !view.pass.clear.depth && view.pass.depth.test);
  surfaces_.record(view, Queue::all, output, lighting.inputs, lighting.layers);
}

void FrameDrawer::recordDirectly(const PreparedView& view, const Destination& destination) {
  const Output output = outputOf(view.pass, destination);
  const StepImage edges = outline_.recordEdges(view, output);
  {
    EarlierImage earlier(resolver_, view, destination);
    const Lighting lighting = recordLighting(view, output, earlier);
    recorder_.clear(output.framebuffer, clearValuesOf(view.pass.clear, output.encoding.colorSpace), output.area);
    recordScene(view, output, lighting);
  }
  effects_.record(view, destination, destination, destination.colorFormat());
  outline_.record(view, output, edges);
  labels_.record(view, output);
}

void FrameDrawer::recordInLinearLight(const PreparedView& view, const Destination& destination, HdrTarget& hdr) {
  const bool refines = view.pass.refinement.passes > 0;
  const Output shown = outputOf(view.pass, destination);
  EarlierImage earlier(resolver_, view, destination);
  if (refines) refine(view, destination, hdr, earlier);
  const StepImage edges = outline_.recordEdges(view, shown);
  if (!refines) {
    const Lighting lighting = recordLighting(view, hdr.output(), earlier);
    hdr.recordStart(view, earlier);
    recordScene(view, hdr.output(), lighting);
  }
  if (!hdr.recordDepthReturn()) recordOnlyDepth(view, shown);

  KindImages drawn = refines ? sums_.mean() : KindImages();
  if (const std::optional<ColorKind> kind = hdr.kind()) {
    const Scratch& image = hdr.recordResolve();
    if (refines) sums_.recordMean(image, *kind);
    effects_.record(view, destination, {image.framebuffer(), destination.size}, image.shape.color);
    drawn = {};
    drawn.images.at(static_cast<std::size_t>(*kind)) = image.color.ref();
  }
  hdr.recordPresent(view, drawn, earlier);
  outline_.record(view, shown, edges);
  labels_.record(view, shown);
}

void FrameDrawer::refine(const PreparedView& center, const Destination& destination, HdrTarget& hdr,
                         EarlierImage& earlier) {
  const int first = sums_.resume(center, destination);
  if (first == center.pass.refinement.passes) return;
  const StepImage ownDepth = recordOwnDepthMask(recorder_, caps_, center, destination);
  for (int number = first; number < center.pass.refinement.passes; ++number) {
    const PreparedView& view = views_.prepareJittered(center, number);
    Output output = hdr.output();
    const Lighting lighting = recordLighting(view, output, earlier);
    ColorKinds kinds =
        hdr.kind() ? ColorKinds().set(static_cast<std::size_t>(*hdr.kind())) : recorder_.scene().kindsIn(view);
    if (!hdr.kind() && (view.pass.sky || view.pass.ground)) kinds.set(static_cast<std::size_t>(ColorKind::light));
    for (const ColorKind kind : kColorKinds) {
      if (!kinds.test(static_cast<std::size_t>(kind))) continue;
      if (kinds.count() > 1) output.onlyKind = kind;
      hdr.recordStart(view, earlier);
      recordJitteredDepth(recorder_, caps_, view, output, ownDepth);
      recordScene(view, output, lighting);
      sums_.recordAddition(hdr.recordResolve(), kind);
    }
    sums_.finishPass();
    ++gpu_.passNumber;
  }
}

void FrameDrawer::recordOnlyDepth(const PreparedView& view, Output output) {
  output.state.writeColor = false;
  output.content = Content::depth;
  recorder_.clear(output.framebuffer, {.depth = view.pass.clear.depth, .stencil = view.pass.clear.stencil},
                  output.area);
  recorder_.drawSurfaces(view, Queue::writingDepth, output);
  caps_.recordSolid(view, Queue::writingDepth, output);
}

void FrameDrawer::noteBackgroundOf(const RenderTargetState& target, const PreparedView& view, const Output& output) {
  const Pass& pass = view.pass;
  std::optional<glm::vec3>& background = stores_.textures.backgroundOf(target.color);
  if (pass.clear.color && (pass.clear.color->a < 1 || !output.area)) {
    const glm::vec4 clear = storedValueOf(*pass.clear.color, output.encoding.colorSpace);
    // Blending mixes the clear colour's numbers in, whatever its alpha. In linear light it counts only by its alpha.
    background = pass.hdr || pass.refinement.passes > 0 ? glm::vec3(0) : glm::vec3(clear);
    if (clear.a >= 1 || (clear.a > 0 && glm::vec3(clear) != glm::vec3(0))) background.reset();
  }
  // What a user's own code writes has whatever alpha its author meant.
  const auto writesOwnAlpha = [&](const DrawBatch& batch) {
    const MaterialOptions& material = view.scene.materials.styleOf(view.list.items()[batch.first].material);
    return !overlap(batch.queue, Queue::translucent) && chooseShader(material, view).shader->kind == ShaderKind::raw;
  };
  if (background && pass.writeColor &&
      (!blendsOver(pass) || (!pass.effects.empty() && effects_.replacesImage()) ||
       (!pass.blend && std::ranges::any_of(view.list.batches(), writesOwnAlpha))))
    background.reset();
}

template <class ViewFor>
const PreparedView& FrameDrawer::recordPass(const Pass& pass, const Destination& destination, const ViewFor& viewFor) {
  std::optional<HdrTarget> hdr;
  Destination sampled = destination;
  if (pass.hdr || pass.refinement.passes > 0) hdr.emplace(recorder_, pass, destination);
  if (hdr && pass.refinement.passes == 0) sampled.samples = hdr->samples();
  const PreparedView& view = *viewFor(sampled);
  hdr ? recordInLinearLight(view, destination, *hdr) : recordDirectly(view, destination);
  return view;
}

PrepareProgress FrameDrawer::prepare(SceneData& scene, Pass pass, const Destination& destination,
                                     std::optional<double> seconds) {
  const Stopwatch watch;
  pass.scissor.reset();
  pass.refinement = {std::min(pass.refinement.passes, 1)};
  beginPass();
  scene.refresh(&gpu_.workers);
  plan_.make(scene, pass, destination);
  if (const Rect drawn = drawnAreaOf(pass, destination); drawn.width == 0 || drawn.height == 0) return {};
  checkViewport(pass.viewport.value_or(destination.whole()), gpu_.capabilities());
  // Without a budget it is rehearsed even with no part left, for the sake of its effects and labels.
  if (seconds && !plan_.hasMore()) return plan_.progress();
  const gl::DebugGroup group(gpu_.device, "Vitrail prepare");
  gpu_.rehearses = true;
  do {
    const std::span<const Row> rows = plan_.takeRows(scene, !seconds);
    views_.prepareMeshes(scene, rows, seconds.has_value());
    bool isDone = true;
    for (const Generality generality : {Generality::frame, Generality::scene, Generality::any}) {
      if ((generality == Generality::any) == gpu_.tuning.specializesShaders) continue;
      recordPass(pass, destination, [&](const Destination& sampled) {
        return &views_.prepareRehearsal(scene, pass, sampled, rows, generality);
      });
      // While the driver compiles in the background, it can be given the next programs.
      isDone = isDone && !(seconds && programs_.isCompiling());
      isDone ? recorder_.execute() : recorder_.discard();
    }
    if (isDone) plan_.markDone(scene);
  } while (plan_.hasMore() && watch.seconds() < seconds.value_or(0));
  return plan_.progress();
}

void FrameDrawer::beginPass() {
  ++gpu_.passNumber;
  gpu_.device.state().changes = 0;
  gpu_.stats = {};
  lightBlock_.bind();
  programs_.lookAtFiles();
}

PixelData FrameDrawer::drawData(SceneData& scene, const Camera& camera, const Pass& pass, glm::ivec2 size) {
  if (size.x == 0 || size.y == 0) return {{size.x, size.y, 1}, {size.x, size.y, 3}};
  checkViewport({0, 0, size.x, size.y}, gpu_.capabilities());
  beginPass();
  const TargetPool::Lease scratch = recorder_.borrow(surfaceDataShape(size));
  const Destination destination{scratch->framebuffer(), size};
  // Only what decides which surface is nearest.
  const Pass plain{.cull = pass.cull,
                   .winding = pass.winding,
                   .depth = {.compare = pass.depth.compare, .range = pass.depth.range},
                   .clipPlanes = pass.clipPlanes,
                   .layers = pass.layers,
                   .shader = pass.shader,
                   .time = pass.time,
                   .mouse = pass.mouse,
                   .lineWidth = pass.lineWidth,
                   .pointSize = pass.pointSize,
                   .caps = pass.caps};
  return drawSurfaceData(recorder_, caps_, views_.prepare(scene, camera, plain, destination, true),
                         outputOf(plain, destination), *scratch);
}

Stats FrameDrawer::draw(SceneData& scene, const Camera& camera, const Pass& pass, const Destination& destination) {
  if (const Rect drawn = drawnAreaOf(pass, destination); drawn.width == 0 || drawn.height == 0) return {};
  checkViewport(pass.viewport.value_or(destination.whole()), gpu_.capabilities());
  const gl::DebugGroup group(gpu_.device, "Vitrail pass");
  Stopwatch watch;
  beginPass();
  Stats& stats = gpu_.stats;

  const PreparedView& view = recordPass(
      pass, destination, [&](const Destination& sampled) { return &views_.prepare(scene, camera, pass, sampled); });
  recorder_.execute();
  if (pass.target && destination.ownTarget()) {
    noteBackgroundOf(*destination.ownTarget(), view, outputOf(pass, destination));
    resolver_.publish(destination);
  }

  for (const DrawItem& item : pass.onDraw ? view.list.items() : std::span<const DrawItem>())
    pass.onDraw(scene.hierarchy.nodeOf(scene.hierarchy.slotAt(item.row)));
  stats.stateChanges = gpu_.device.state().changes;
  stats.submitMs = watch.lap() - stats.updateMs - stats.cullMs - stats.occlusionMs - stats.sortMs;
  return stats;
}

}  // namespace vitrail
