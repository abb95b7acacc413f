#pragma once

#include "render/stores/target_state.h"
#include "render/stores/texture_store.h"

namespace vitrail {

/// A framebuffer that is ready for drawing.
struct Destination {
  GLuint framebuffer = 0;
  glm::ivec2 size{0};
  const RenderTargetState* target = nullptr;  ///< Null for a window.

  [[nodiscard]] bool isOwnTarget() const { return target && !target->hostFramebuffer; }
  [[nodiscard]] ColorSpace colorSpace() const {
    return isOwnTarget() ? target->options.texture.colorSpace : ColorSpace::srgb;
  }
};

/// The framebuffers behind render targets.
class TargetStore {
 public:
  TargetStore(Gpu& gpu, TextureStore& textures) : gpu_(gpu), textures_(textures) {}

  /// A new target starts as transparent black, at the far depth.
  Destination destinationOf(const RenderTarget& target);
  /// Brings the target's textures up to date with what was drawn.
  void publish(const RenderTarget& target);
  /// Binds for reading a framebuffer with one sample a pixel, which has the destination's colour or depth in `area`.
  void bindForReading(const Destination& destination, const Rect& area, bool depth);
  void sweep() { copies_.sweep(); }

 private:
  struct Copy {
    std::uint64_t revision = 0;
    gl::Framebuffer plain;  ///< Around the textures.
    gl::Framebuffer multisampled;
    std::array<gl::Renderbuffer, 2> samples;
  };
  struct Scratch {
    gl::Framebuffer framebuffer;
    gl::Renderbuffer storage;
    std::pair<glm::ivec2, GLenum> shape{};
  };

  void build(Copy& copy, const RenderTargetState& target);
  void checkAndClear(const gl::Framebuffer& framebuffer);
  void blit(GLuint from, GLuint to, const Rect& area, GLbitfield buffers);

  Gpu& gpu_;
  TextureStore& textures_;
  GpuCache<RenderTargetState, Copy> copies_;
  std::array<Scratch, 2> scratch_;  ///< For colour and for depth.
};

/// Fills the buffers of the bound framebuffer that `clear` names, inside `area` if given.
void clearBuffers(Gpu& gpu, const Clear& clear, ColorSpace space, const std::optional<Rect>& area = std::nullopt);
/// Whether the framebuffer that is bound for reading has a depth buffer. `isDefault` says that it is framebuffer 0.
[[nodiscard]] bool hasDepth(const gl::Device& gl, bool isDefault);

}  // namespace vitrail
