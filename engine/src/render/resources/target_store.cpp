#include "render/resources/target_store.h"

namespace vitrail {

Destination TargetStore::destinationOf(const RenderTarget& target) {
  const RenderTargetState& state = stateOf(target);
  if (state.hostFramebuffer) {
    const gl::FramebufferRef hosts(gpu_.device, *state.hostFramebuffer);
    require(hosts.exists(), "the host's framebuffer does not exist in this context");
    require(hosts.isComplete(), "the host's framebuffer is not complete");
    return {hosts, state.options.size, hosts.samples(), target};
  }
  const Copy& copy = copyOf(target);
  return {(copy.multisampled ? copy.multisampled : copy.textures).ref(), state.options.size, copy.samples, target};
}

Destination TargetStore::window(glm::ivec2 size) {
  const gl::FramebufferRef framebuffer(gpu_.device, 0);
  if (!windowSamples_) windowSamples_ = framebuffer.samples();
  return {framebuffer, size, *windowSamples_};
}

TargetStore::Copy& TargetStore::copyOf(const RenderTarget& target) {
  const RenderTargetState& state = stateOf(target);
  Copy& copy = copies_[Internal::pointer(target)];
  if (copy.revision == state.revision()) return copy;
  const glm::ivec2 size = state.options.size;
  if (const int largest = gpu_.capabilities().largestTexture; std::max(size.x, size.y) > largest) {
    throw Error(ErrorCode::limitExceeded, "a target of " + std::to_string(size.x) + "x" + std::to_string(size.y) +
                                              " is too large: the driver takes " + std::to_string(largest) +
                                              " pixels a side");
  }
  copy = {};
  const gl::Texture& color = textures_.copyOf(state.color);
  copy.textures = gl::Framebuffer(gpu_.device, &color, &textures_.copyOf(state.depth));
  if (const int samples = std::min(state.options.samples, gpu_.capabilities().mostSamples); samples > 1) {
    copy.multisampled = gl::Framebuffer(gpu_.device, {color.shape().size, color.shape().format, samples});
    copy.multisampled.ref().clear(gl::kBlank);
    copy.samples = copy.multisampled.ref().samples();
  }
  copy.revision = state.revision();
  return copy;
}

}  // namespace vitrail
