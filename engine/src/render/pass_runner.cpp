#include "render/pass_runner.h"

#include <algorithm>

#include "render/drawing/pass_state.h"

namespace vitrail {

Stats PassRunner::run(SceneData& scene, const Camera& camera, const Pass& pass, const Destination& destination) {
  const Rect whole{0, 0, destination.size.x, destination.size.y};
  const Rect viewport = pass.viewport.value_or(whole);
  const Rect drawn = overlapOf(overlapOf(viewport, whole), pass.scissor.value_or(whole));
  if (drawn.width == 0 || drawn.height == 0) return {};
  ++gpu_.passNumber;
  gpu_.state.changes = 0;
  Stats& stats = gpu_.stats = {};
  Stopwatch watch;

  scene.refresh(&gpu_.workers);
  stats.updateMs = watch.lap();
  const View view = viewOf(scene, camera, pass, viewport);
  list_.build(scene, view, gpu_.workers, stats);

  ViewSetup setup = setupOf(scene, view, pass, destination, viewport);
  needsLight(scene, view) ? lighting_.prepare(view, pass.shadows, setup) : lighting_.prepareUnlit();
  if (std::ranges::count(list_.batches(), true, &DrawBatch::transmits) > 0) drawBackdrop(pass, setup);

  gpu_.state.bindFramebuffer(destination.framebuffer);
  clearBuffers(gpu_, pass.clear, setup.features.srgbOutput ? ColorSpace::srgb : ColorSpace::linear,
               drawn == whole ? std::nullopt : std::optional(drawn));
  if (pass.sky) drawer_.drawSky(setup);
  drawer_.drawList(list_, setup);
  if (!pass.effects.empty()) effects_.apply(pass.effects, destination, setup);

  for (const DrawItem& item : pass.onDraw ? list_.items() : std::span<const DrawItem>())
    pass.onDraw(scene.hierarchy.nodeOf(scene.hierarchy.slotAt(item.row)));
  stats.stateChanges = gpu_.state.changes;
  stats.submitMs = watch.lap() - stats.cullMs - stats.occlusionMs - stats.sortMs;
  return stats;
}

View PassRunner::viewOf(const SceneData& scene, const Camera& camera, const Pass& pass, const Rect& viewport) const {
  const Depth& depth = pass.depth;
  const bool keepsNearer = depth.compare == Compare::less || depth.compare == Compare::lessOrEqual;
  const float aspect = static_cast<float>(viewport.width) / static_cast<float>(viewport.height);
  return {.viewpoint = {camera.viewFromWorld, camera.clipFromView(aspect, scene.index.bounds())},
          .size = {viewport.width, viewport.height},
          .layers = pass.layers,
          .sort = pass.sort,
          .shader = Internal::pointer(pass.shader).get(),
          .nearestWins = depth.test && depth.write && keepsNearer && !pass.blend && !pass.stencil,
          .frontsCover =
              pass.cull != Cull::front && (pass.winding == Winding::counterClockwise || pass.cull == Cull::none) &&
              pass.clipPlanes.empty() && pass.polygonOffset == PolygonOffset() && depth.range == DepthRange(),
          .backsCover = pass.cull == Cull::none,
          .optimizations = optimizations};
}

ViewSetup PassRunner::setupOf(const SceneData& scene, const View& view, const Pass& pass,
                              const Destination& destination, const Rect& viewport) {
  ViewSetup setup{.inputs = {view.viewpoint, view.size},
                  .features = {.lighting = {},
                               .exposes = pass.exposure != 1,
                               .srgbOutput = pass.colorSpace.value_or(destination.colorSpace()) == ColorSpace::srgb,
                               .clipPlanes = !pass.clipPlanes.empty(),
                               .blendsAll = pass.blend.has_value(),
                               .cullsBacks = pass.cull == Cull::back},
                  .state = drawStateOf(pass, viewport),
                  .shader = pass.shader};
  setup.features.lighting.set(Feature::neutralTones, pass.toneMapping == ToneMapping::neutral);
  setup.features.lighting.set(Feature::acesTones, pass.toneMapping == ToneMapping::aces);
  ViewInputs& inputs = setup.inputs;
  inputs.time = pass.time.value_or(static_cast<float>(age_.seconds()));
  inputs.exposure = pass.exposure;
  inputs.mouse = pass.mouse;
  inputs.clipPlanes = pass.clipPlanes;
  inputs.scene = &scene;
  inputs.workers = &gpu_.workers;
  inputs.target = destination.target;
  return setup;
}

bool PassRunner::needsLight(const SceneData& scene, const View& view) const {
  return std::ranges::any_of(list_.batches(), [&](const DrawBatch& batch) {
    const ShaderChoice choice = chooseShader(scene.materials.styleOf(list_.items()[batch.first].material), view.shader);
    return choice.shader->kind == ShaderKind::hooks || choice.shading == Shading::pbr ||
           choice.shading == Shading::lambert;
  });
}

// Glass shows the other objects as light, before tone mapping, so they are drawn a second time for it.
void PassRunner::drawBackdrop(const Pass& pass, ViewSetup& setup) {
  if (!backdrop_)
    backdrop_ =
        RenderTarget({.format = TargetFormat::rgba16f, .texture = {.wrapU = Wrap::clamp, .wrapV = Wrap::clamp}});
  const glm::ivec2 size = glm::min(glm::ivec2(setup.inputs.resolution), gpu_.gl.largestTexture);
  backdrop_.resize(size);
  gpu_.state.bindFramebuffer(stores_.targets.destinationOf(backdrop_).framebuffer);
  ViewSetup behind = setup;
  behind.inputs.exposure = 1;
  behind.features.srgbOutput = behind.features.blendsAll = false;
  behind.features.lighting.clear(Feature::neutralTones);
  behind.features.lighting.clear(Feature::acesTones);
  behind.state = {.viewport = {0, 0, size.x, size.y},
                  .cull = setup.state.cull,
                  .frontFace = setup.state.frontFace,
                  .depthCompare = GL_LESS,
                  .writeDepth = true,
                  .clipPlanes = setup.state.clipPlanes};
  clearBuffers(gpu_, {.color = pass.clear.color.value_or(Color{0, 0, 0, 0})}, ColorSpace::linear);
  // Where the background is not known, the environment is the best guess at it.
  if (pass.sky || !pass.clear.color || pass.clear.color->a < 1) drawer_.drawSky(behind);
  drawer_.drawList(list_, behind, true);
  stores_.targets.publish(backdrop_);
  setup.inputs.backdrop = backdrop_.color();
}

}  // namespace vitrail
