#pragma once

#include <vitrail/asset/image.h>
#include <vitrail/core/export.h>
#include <vitrail/core/shared.h>

#include <array>
#include <glm/vec2.hpp>

namespace vitrail {

enum class ColorSpace {
  srgb,    ///< Colours as people see them: photographs and painted maps.
  linear,  ///< Light in proportion, or data such as normals and roughness.
};
enum class Wrap { repeat, mirror, clamp };
enum class Filter { nearest, linear };
enum class Mipmaps { none, nearest, linear };

struct TextureOptions {
  ColorSpace colorSpace = ColorSpace::srgb;  ///< Of an 8-bit image. Float images are always linear.
  Wrap wrapU = Wrap::repeat;
  Wrap wrapV = Wrap::repeat;
  Filter magnify = Filter::linear;
  Filter minify = Filter::linear;
  Mipmaps mipmaps = Mipmaps::linear;
  float anisotropy = 1;  ///< The most samples along a slanted surface, as far as the driver offers them.

  [[nodiscard]] bool operator==(const TextureOptions&) const = default;
};

struct TextureState;

/// An image and the way to sample it. UV (0, 0) is the bottom left corner, as in OpenGL.
class VITRAIL_API Texture : public Shared<TextureState> {
 public:
  Texture() = default;
  /// Throws if the image is empty or its size disagrees with its values.
  explicit Texture(Image image, const TextureOptions& options = {});
  explicit Texture(FloatImage image, const TextureOptions& options = {});

  /// For a shader's `samplerCube`, from the faces +X, -X, +Y, -Y, +Z and -Z as OpenGL lays them out. They must be
  /// squares of one size and kind. It has the pictures that they have now, and the options of the first.
  [[nodiscard]] static Texture cube(const std::array<Texture, 6>& faces);

  /// Shows another image, of any size, wherever the texture is used. It can be called for every frame of a video.
  void replace(Image image);
  void replace(FloatImage image);

  [[nodiscard]] glm::ivec2 size() const;
  [[nodiscard]] const TextureOptions& options() const;
};

}  // namespace vitrail
