#pragma once

#include <vitrail/asset/texture.h>

#include <glm/vec4.hpp>

#include "gl/buffer.h"

namespace vitrail::gl {

/// How pixels are stored. A host's framebuffer may have others.
enum class Format : GLenum {
  none = GL_NONE,
  rgba8 = GL_RGBA8,
  srgba8 = GL_SRGB8_ALPHA8,
  r8 = GL_R8,
  r32f = GL_R32F,
  rg32f = GL_RG32F,
  rgba16f = GL_RGBA16F,
  rgba32f = GL_RGBA32F,
  rgba32ui = GL_RGBA32UI,
  depth24 = GL_DEPTH_COMPONENT24,
  depth32f = GL_DEPTH_COMPONENT32F,
  depth24Stencil8 = GL_DEPTH24_STENCIL8,
};

[[nodiscard]] bool holdsDepth(Format format);
[[nodiscard]] bool holdsStencil(Format format);

struct TextureShape {
  glm::ivec2 size{0};
  Format format = Format::none;
  int samples = 1;
  int layers = 0;  ///< Any make it an array.
  bool cube = false;
  bool volume = false;  ///< Its layers are the slices of one.

  [[nodiscard]] bool operator==(const TextureShape&) const = default;
};

/// What it first holds decides its kind for good: plain, array, cube, volume, multisampled, or a view of a buffer.
class Texture : public Object<Kind::texture> {
 public:
  using Object::Object;

  [[nodiscard]] TextureRef ref() const { return {name(), target_}; }
  [[nodiscard]] const TextureShape& shape() const { return shape_; }

  /// Leaves the pixels undefined, unless it has that shape already.
  void allocate(const TextureShape& shape);
  /// Shows a buffer as texels of four 32-bit integers.
  void show(const Buffer& buffer);

  void setSampling(const TextureOptions& options) const;
  /// For a shadow sampler, with filtering.
  void compareDepth() const;

  /// From RGBA pixels, bottom row first: floats for `rgba32f`, and else bytes.
  /// A cube takes six faces in a row.
  void write(const Buffer& pixels) const;
  /// Becomes a table of `width` columns that `vtTexelAt` reads. It pads `texels` to whole rows.
  void writeTable(std::vector<glm::vec4>& texels, int width);
  /// The same with one number a texel.
  void writeTable(std::vector<float>& texels, int width);
  void writeTable(std::vector<std::uint8_t>& texels, int width);
  /// Changes some texels of an `rgba32ui` table, which are numbered row by row.
  void writeTexels(std::size_t first, std::span<const glm::uvec4> texels) const;
  void generateMipmaps() const;

 private:
  template <class Texel>
  void writeRows(std::vector<Texel>& texels, int width, Format format, GLenum layout);
  void edit() const { device().state().editTexture(ref()); }

  GLenum target_ = GL_TEXTURE_2D;
  TextureShape shape_;
};

/// A way to sample that stands in for a texture's own.
class Sampler : public Object<Kind::sampler> {
 public:
  Sampler() = default;
  Sampler(Device& device, const TextureOptions& options);
};

}  // namespace vitrail::gl
