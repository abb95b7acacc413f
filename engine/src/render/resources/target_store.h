#pragma once

#include "render/base/destination.h"
#include "render/resources/texture_store.h"

namespace vitrail {

/// The framebuffers behind render targets.
class TargetStore {
 public:
  TargetStore(Gpu& gpu, TextureStore& textures) : gpu_(gpu), textures_(textures) {}

  /// A new or resized target starts as transparent black, at the far depth.
  Destination destinationOf(const RenderTarget& target);
  Destination window(glm::ivec2 size);
  /// The framebuffer around the textures of one of Vitrail's own targets. With one sample, it is the destination's.
  gl::FramebufferRef texturesOf(const RenderTarget& target) { return copyOf(target).textures.ref(); }
  /// Whether it has framebuffers of its present size.
  [[nodiscard]] bool isCurrent(const RenderTarget& target) const {
    const Copy* copy = copies_.find(&stateOf(target));
    return copy && copy->revision == stateOf(target).revision();
  }
  void sweep() { copies_.sweep(); }

 private:
  struct Copy {
    std::uint64_t revision = 0;
    gl::Framebuffer textures{};
    gl::Framebuffer multisampled{};
    SamplePattern samples{};
  };

  Copy& copyOf(const RenderTarget& target);

  Gpu& gpu_;
  TextureStore& textures_;
  SideTable<RenderTargetState, Copy> copies_;
  std::optional<SamplePattern> windowSamples_;
};

}  // namespace vitrail
