#pragma once

#include <vitrail/asset/texture.h>
#include <vitrail/core/export.h>
#include <vitrail/core/shared.h>

#include <glm/vec2.hpp>

namespace vitrail {

enum class TargetFormat {
  rgba8,    ///< What a screen shows.
  rgba16f,  ///< Half floats, which keep values above 1.
};

struct RenderTargetOptions {
  glm::ivec2 size{512, 512};  ///< In pixels.
  int samples = 1;            ///< Anti-aliasing samples a pixel, as far as the driver offers them.
  TargetFormat format = TargetFormat::rgba8;
  /// How `color()` is sampled. Its colour space also says how built-in shaders and clear colours are written.
  TextureOptions texture{.wrapU = Wrap::clamp, .wrapV = Wrap::clamp, .mipmaps = Mipmaps::none};
};

/// A framebuffer that the host program made. It stays the host's, and may be 0.
struct HostFramebuffer {
  unsigned name = 0;
  glm::ivec2 size{0};  ///< In pixels.
};

struct RenderTargetState;

/// Somewhere to draw, with colour, depth and stencil. Each renderer keeps its own pixels for it.
class VITRAIL_API RenderTarget : public Shared<RenderTargetState> {
 public:
  RenderTarget() = default;
  explicit RenderTarget(const RenderTargetOptions& options);
  [[nodiscard]] static RenderTarget adopt(const HostFramebuffer& framebuffer);

  /// Drops the pixels if the size changes. Its textures stay valid.
  void resize(glm::ivec2 size);
  [[nodiscard]] glm::ivec2 size() const;

  /// What was drawn, for materials and uniforms of passes that draw elsewhere. Throws for a host's framebuffer.
  [[nodiscard]] Texture color() const;
  /// The same for window depth, in R.
  [[nodiscard]] Texture depth() const;
};

}  // namespace vitrail
