#include "render/steps/jittered_depth.h"

#include "render/resources/pass_state.h"

namespace vitrail {

StepImage recordOwnDepthMask(Recorder& recorder, SectionCaps& caps, const PreparedView& center,
                             const Destination& destination) {
  if (!center.followsDepthPass || !destination.hasDepth()) return {};
  const int samples =
      destination.samples.count <= recorder.gpu().capabilities().mostTextureSamples ? destination.samples.count : 1;
  const TargetPool::Lease drawn =
      recorder.borrow({destination.size, gl::Format::r8, destination.framebuffer.format(gl::Aspect::depth), samples});
  const Rect area = drawnAreaOf(center.pass, destination);
  Output output = outputOf(center.pass, destination);
  output.framebuffer = drawn->framebuffer();
  output.samples = drawn->samples;
  output.content = Content::depth;
  output.state.blend = kBlendToBlack;
  output.state.writeColor = true;
  output.state.stencil.reset();
  recorder.blit(destination.framebuffer, output.framebuffer, area, gl::Aspect::depthAndStencil);
  recorder.clear(output.framebuffer, {.color = glm::vec4(1)});
  recorder.drawSurfaces(center, Queue::writingDepth, output);
  caps.recordSolid(center, Queue::writingDepth, output);
  TargetPool::Lease mask = recorder.borrow({destination.size, gl::Format::r8});
  recorder.blit(output.framebuffer, mask->framebuffer(), area, gl::Aspect::color);
  const gl::TextureRef texture = mask->color.ref();
  return {std::move(mask), {{"vt_mask", texture}}};
}

void recordJitteredDepth(Recorder& recorder, SectionCaps& caps, const PreparedView& jittered, const Output& output,
                         const StepImage& mask) {
  if (!mask.image) return;
  const bool nearerIsLess = jittered.nearerIsLess(output.state.depthRange);
  const float farthest = nearerIsLess ? 1 : 0;
  recorder.drawScreen("screen/where_masked.frag", nullptr,
                      {output.framebuffer,
                       {.viewport = output.state.viewport,
                        .scissor = output.state.scissor,
                        .writeDepth = true,
                        .depthRange = {farthest, farthest},
                        .writeColor = false}},
                      mask.inputs);
  Output depth = output;
  depth.content = Content::depth;
  depth.state.depthCompare = nearerIsLess ? Compare::less : Compare::greater;
  depth.state.writeDepth = true;
  depth.state.writeColor = false;
  depth.state.stencil.reset();
  recorder.drawSurfaces(jittered, Queue::writingDepth, depth);
  caps.recordSolid(jittered, Queue::writingDepth, depth);
}

}  // namespace vitrail
