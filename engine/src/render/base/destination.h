#pragma once

#include "gl/framebuffer.h"
#include "render/base/target_state.h"

namespace vitrail {

/// Where a pass draws, or where pixels are read from.
struct Destination {
  gl::FramebufferRef framebuffer;
  glm::ivec2 size{0};
  SamplePattern samples{};
  RenderTarget target{};  ///< Empty for a window.

  [[nodiscard]] Rect whole() const { return {0, 0, size.x, size.y}; }
  /// Null unless the framebuffer is Vitrail's.
  [[nodiscard]] const RenderTargetState* ownTarget() const {
    return target && !stateOf(target).hostFramebuffer ? &stateOf(target) : nullptr;
  }
  /// One that holds a copy of its colours.
  [[nodiscard]] gl::Format colorFormat() const {
    return ownTarget() && ownTarget()->options.format == TargetFormat::rgba16f ? gl::Format::rgba16f
                                                                               : gl::Format::rgba8;
  }
  [[nodiscard]] bool hasDepth() const { return framebuffer.format(gl::Aspect::depth) != gl::Format::none; }
  [[nodiscard]] ColorSpace colorSpace() const {
    return ownTarget() ? ownTarget()->options.texture.colorSpace : ColorSpace::srgb;
  }
};

}  // namespace vitrail
