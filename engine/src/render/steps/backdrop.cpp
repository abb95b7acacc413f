#include "render/steps/backdrop.h"

#include "render/resources/pass_state.h"

namespace vitrail {
namespace {

/// Returns whether it has written depth.
bool recordWhatIsBehind(Recorder& recorder, const PreparedView& view, const Output& behind, EarlierImage& earlier) {
  const Pass& pass = view.pass;
  const Color clear = pass.clear.color.value_or(Color{0, 0, 0, 0});
  recorder.clear(behind.framebuffer, clearValuesOf({.color = clear}, ColorSpace::linear));
  // Where the background is see-through, the environment is the best guess at it.
  if (clear.a < 1 && !pass.sky) recordSky(recorder, view, behind, false);
  ShaderInputs inputs = earlier.depth();
  if (pass.clear.color && !inputs.has(Feature::earlierDepth)) return false;
  Output copy = overlayOutputOf(behind, kBlendOver);
  copy.state.writeColor = !pass.clear.color;
  copy.state.writeDepth = inputs.has(Feature::earlierDepth);
  // The earlier image is exposed already, and is taken to be no brighter than an unlit surface of its colour.
  inputs.set("vt_backgroundWeight", 1 / std::max(pass.exposure, 1e-4F)).set("vt_brightestBackground", 1.0F);
  recorder.drawScreen("screen/background.frag", &view, copy, inputs + earlier.color());
  return copy.state.writeDepth;
}

}  // namespace

StepImage recordBackdrop(Recorder& recorder, Surfaces& surfaces, const PreparedView& view, const Output& output,
                         const ShaderInputs& lighting, const TransparencyLayers::Peeled& layers,
                         EarlierImage& earlier) {
  if (!view.list.has(Queue::glass)) return {};
  const glm::ivec2 size = glm::min(view.size, recorder.gpu().capabilities().largestTexture);
  TargetPool::Lease backdrop = recorder.borrow(
      {.size = size, .color = gl::Format::rgba16f, .depth = gl::Format::depth24Stencil8, .mipmaps = true});
  const Output behind = scratchOutputOf(view, output, *backdrop, Content::color);
  ShaderInputs inputs = lighting;
  TargetPool::Lease nearest(nullptr, {});
  if (view.list.has(Queue::blended)) {
    nearest = recorder.borrow({.size = size, .depth = gl::Format::depth24});
    recorder.clear(nearest->framebuffer(), gl::kBlank);
    recorder.drawSurfaces(view, Queue::glass, scratchOutputOf(view, output, *nearest, Content::depth));
    inputs.with(Feature::behindGlass)
        .set("vt_glassDepth", nearest->depth.ref())
        .set("vt_nearestGlass", view.list.nearestGlass());
  }
  const bool hasDepth = recordWhatIsBehind(recorder, view, behind, earlier);
  recordBackground(recorder, view, behind, lighting, hasDepth);
  surfaces.record(view, Queue::opaque | Queue::blended, behind, inputs, layers);
  recorder.later([&color = backdrop->color] { color.generateMipmaps(); });
  const gl::TextureRef texture = backdrop->color.ref();
  return {std::move(backdrop), {{"vt_backdrop", texture}}};
}

}  // namespace vitrail
