#include "support/drawing.h"

#include <algorithm>

#include "core/internal.h"

// Mesa keeps memory that it never frees, and is often unloaded before the leak check can tell whose it is. So leaks
// from inside the driver are left out, and the tests count GL objects themselves.
// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming): the sanitizers' names.
extern "C" const char* __lsan_default_suppressions() {
  return "leak:<unknown "
         "module>\nleak:_dri.so\nleak:libgallium\nleak:libLLVM\nleak:libEGL\nleak:libGLX\nleak:libX11\nleak:libdbus\n";
}
extern "C" const char* __tsan_default_options() { return "ignore_noninstrumented_modules=1:halt_on_error=1"; }
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

namespace vitrail::test {

Material unlit(Color color) { return Material({.shader = Shading::unlit, .baseColor = color}); }

Mesh square(float halfSide) {
  const float h = halfSide;
  return Mesh({.positions = {{-h, -h, 0}, {h, -h, 0}, {h, h, 0}, {-h, h, 0}},
               .normals = std::vector(4, glm::vec3(0, 0, 1)),
               .uvs = {{0, 0}, {1, 0}, {1, 1}, {0, 1}},
               .indices = {0, 1, 2, 0, 2, 3}});
}

Texture pixelTexture(glm::u8vec4 color, ColorSpace space) {
  return Texture(Image{1, 1, 4, {color.r, color.g, color.b, color.a}}, {.colorSpace = space});
}

Shader hooks(const std::string& text, const ShaderOptions& options) { return loadShader(Glsl{text}, options); }

Color encoded(glm::vec3 linear) {
  const auto curve = [](float x) { return x <= 0.0031308F ? 12.92F * x : 1.055F * std::pow(x, 1 / 2.4F) - 0.055F; };
  return {curve(linear.r), curve(linear.g), curve(linear.b)};
}

int countPixels(const Image& image, Color color) {
  const glm::u8vec4 wanted(glm::round(glm::vec4(color.r, color.g, color.b, color.a) * 255.0F));
  int count = 0;
  for (std::size_t i = 0; i < image.values.size(); i += 4)
    count += static_cast<int>(glm::make_vec4(&image.values[i]) == wanted);
  return count;
}

RawGl::RawGl(const Canvas& canvas) : GladGLContext{} {
  Context& context = Internal::implementation(canvas);
  context.makeCurrent();
  host.findFunction = [&context](const char* name) { return context.findFunction(name); };
  gladLoadGLContextUserPtr(
      this, [](void* user, const char* name) { return static_cast<Context*>(user)->findFunction(name); }, &context);
}

int RawGl::liveObjects() const {
  // Names are small numbers, and no live one lies far beyond the next of its kind.
  std::array<GLuint, 6> next{CreateProgram()};
  GenBuffers(1, &next[1]);
  GenTextures(1, &next[2]);
  GenVertexArrays(1, &next[3]);
  GenFramebuffers(1, &next[4]);
  GenRenderbuffers(1, &next[5]);
  DeleteProgram(next[0]);
  UseProgram(0);  // A program that is in use outlives its deletion.
  int count = 0;
  for (GLuint name = 1; name < std::ranges::max(next) + 4096; ++name) {
    count += IsBuffer(name) + IsTexture(name) + IsVertexArray(name) + IsFramebuffer(name) + IsRenderbuffer(name) +
             IsShader(name) + IsProgram(name);
  }
  return count;
}

}  // namespace vitrail::test
