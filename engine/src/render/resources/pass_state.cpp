#include "render/resources/pass_state.h"

#include <algorithm>

namespace vitrail {

Output outputOf(const Pass& pass, const Destination& destination) {
  const Rect area = drawnAreaOf(pass, destination);
  return {.framebuffer = destination.framebuffer,
          .state = {.viewport = pass.viewport.value_or(destination.whole()),
                    .scissor = pass.scissor,
                    .cull = pass.cull,
                    .winding = pass.winding,
                    .depthCompare = pass.depth.test ? pass.depth.compare : Compare::always,
                    .writeDepth = pass.depth.write,
                    .depthRange = pass.depth.range,
                    .stencil = pass.stencil,
                    .blend = pass.blend,
                    .writeColor = pass.writeColor,
                    .polygonOffset = pass.polygonOffset,
                    .clipPlanes = static_cast<unsigned>(pass.clipPlanes.size())},
          .encoding = {pass.toneMapping, pass.exposure, pass.colorSpace.value_or(destination.colorSpace())},
          .samples = destination.samples,
          .area = area == destination.whole() ? std::nullopt : std::optional(area),
          .target = pass.target ? destination.ownTarget() : nullptr};
}

Output scratchOutputOf(const PreparedView& view, const Output& output, const Scratch& image, Content content) {
  return {.framebuffer = image.framebuffer(),
          .state = {.viewport = image.whole(),
                    .cull = output.state.cull,
                    .winding = output.state.winding,
                    .depthCompare = Compare::less,
                    .writeDepth = true,
                    .depthRange = view.viewpoint.reversedDepth ? DepthRange{1, 0} : DepthRange{},
                    .clipPlanes = output.state.clipPlanes},
          .content = content,
          .samples = image.samples,
          .target = output.target};
}

Output overlayOutputOf(const Output& output, const std::optional<Blend>& blend) {
  const gl::DrawState& pass = output.state;
  Output overlay = output;
  overlay.state = {.viewport = pass.viewport,
                   .scissor = pass.scissor,
                   .stencil = pass.stencil,
                   .blend = blend,
                   .writeColor = pass.writeColor};
  if (pass.stencil) overlay.state.stencil->writeMask = 0;
  return overlay;
}

Rect drawnAreaOf(const Pass& pass, const Destination& destination) {
  const Rect whole = destination.whole();
  return overlapOf(overlapOf(pass.viewport.value_or(whole), whole), pass.scissor.value_or(whole));
}

glm::vec4 storedValueOf(const Color& color, ColorSpace space) {
  return space == ColorSpace::srgb ? glm::vec4(color.r, color.g, color.b, color.a) : color.linear();
}

gl::ClearValues clearValuesOf(const Clear& clear, ColorSpace space) {
  return {clear.color ? std::optional(storedValueOf(*clear.color, space)) : std::nullopt, clear.depth, clear.stencil};
}

Rect overlapOf(const Rect& a, const Rect& b) {
  const int x = std::max(a.x, b.x);
  const int y = std::max(a.y, b.y);
  return {x, y, std::max(std::min(a.x + a.width, b.x + b.width) - x, 0),
          std::max(std::min(a.y + a.height, b.y + b.height) - y, 0)};
}

}  // namespace vitrail
