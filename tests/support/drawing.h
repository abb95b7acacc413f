#pragma once

#include <glad/gl.h>
#include <vitrail/testing/render_test.h>

#include "support/errors.h"
#include "support/numbers.h"

namespace vitrail::test {

using testing::HasPixel;
using ::testing::HasSubstr;
using testing::IsFilledWith;
using testing::MatchesImage;

inline constexpr Color kBlack{0, 0, 0};
inline constexpr Color kWhite{1, 1, 1};
inline constexpr Color kRed{1, 0, 0};
inline constexpr Color kGreen{0, 1, 0};
inline constexpr Color kBlue{0, 0, 1};
inline constexpr Clear kToBlack{.color = kBlack};

[[nodiscard]] Material unlit(Color color);
/// A square that faces +Z, with normals and UVs.
[[nodiscard]] Mesh square(float halfSide = 1);
[[nodiscard]] Texture pixelTexture(glm::u8vec4 color, ColorSpace space = ColorSpace::srgb);
[[nodiscard]] Shader hooks(const std::string& text, const ShaderOptions& options = {});
/// Linear light as an sRGB colour, by the standard's formula and not by the engine's.
[[nodiscard]] Color encoded(glm::vec3 linear);
[[nodiscard]] int countPixels(const Image& image, Color color);

/// The OpenGL of a canvas, for a test that plays the host or looks behind the renderer.
struct RawGl : GladGLContext {
  explicit RawGl(const Canvas& canvas);
  /// Buffers, textures, vertex arrays, framebuffers, renderbuffers, shaders and programs.
  [[nodiscard]] int liveObjects() const;

  HostContext host;
};

/// A picture of 64x64 pixels that shows x and y from -1 to 1, and z from 4 down to -4, on black.
class FlatTest : public testing::RenderTest {
 protected:
  explicit FlatTest(const RendererOptions& options = {}) : RenderTest({.size = {64, 64}, .samples = 1}, options) {
    camera = Camera::lookingAt({0, 0, 5}, {0, 0, 0}, {0, 1, 0}, {.orthographicHeight = 2, .zNear = 1, .zFar = 9});
  }

  /// Without tone mapping.
  Image drawPlain(Pass pass = {}) {
    if (pass.clear.color == Clear().color) pass.clear.color = kBlack;
    pass.toneMapping = ToneMapping::none;
    return draw(pass);
  }
  Node addSquare(const Material& material, glm::vec3 position = glm::vec3(0), float halfSide = 1) {
    return scene.add({.mesh = square(halfSide), .material = material, .position = position});
  }
};

}  // namespace vitrail::test
