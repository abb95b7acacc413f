#include "render/steps/ambient_occlusion.h"

#include "render/resources/pass_state.h"
#include "render/steps/background.h"

namespace vitrail {

StepImage recordAmbientOcclusion(Recorder& recorder, SectionCaps& caps, const PreparedView& view,
                                 const Output& output) {
  if (!view.lights || !(view.pass.ambientOcclusion || view.pass.ground)) return {};
  const TargetPool::Lease distances =
      recorder.borrow({view.size, gl::Format::r32f, SectionCaps::depthFormatFor(view.pass)});
  const Output nearest = scratchOutputOf(view, output, *distances, Content::distances);
  recorder.clear(nearest.framebuffer, kNoDistances);
  if (view.pass.ground) recordGroundDistances(recorder, view, nearest);
  recorder.drawSurfaces(view, Queue::writingDepth, nearest);
  caps.recordSolid(view, Queue::writingDepth, nearest);

  TargetPool::Lease open = recorder.borrow({(view.size + 1) / 2, gl::Format::rg32f});
  const TargetPool::Lease halfBlurred = recorder.borrow(open->shape);
  const float radius = view.pass.ambientOcclusion.value_or(AmbientOcclusion()).radius.value_or(0);
  recorder.drawScreen("screen/occlusion.frag", &view, outputOf(*open),
                      {{"vt_distances", distances->color.ref()}, {"vt_occlusionRadius", radius}});
  const auto blur = [&](const Scratch& from, const Scratch& to, glm::ivec2 axis) {
    recorder.drawScreen("screen/occlusion_blur.frag", &view, outputOf(to),
                        {{"vt_occlusion", from.color.ref()}, {"vt_blurAxis", axis}});
  };
  blur(*open, *halfBlurred, {1, 0});
  blur(*halfBlurred, *open, {0, 1});
  const ShaderInputs inputs = ShaderInputs{{"vt_ambientOcclusion", open->color.ref()}}.with(Feature::ambientOcclusion);
  return {std::move(open), inputs};
}

}  // namespace vitrail
