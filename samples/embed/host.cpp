#include "host.h"

#include <array>
#include <string_view>
#include <vector>

#ifndef __clang_analyzer__
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#endif
#include <stb_image.h>
#include <stb_image_write.h>

namespace {

constexpr const char* kVertexShader = R"(#version 330 core
uniform mat4 matrix;
out vec2 uv;
void main() {
  uv = vec2(gl_VertexID & 1, gl_VertexID >> 1);
  gl_Position = matrix * vec4(2.0 * uv - 1.0, 0.0, 1.0);
})";

constexpr const char* kFragmentShader = R"(#version 330 core
uniform sampler2D picture;
uniform float repeats;
in vec2 uv;
out vec4 color;
void main() { color = texture(picture, uv * repeats); })";

void attach(GLuint program, GLenum stage, const char* text) {
  const GLuint shader = glCreateShader(stage);
  glShaderSource(shader, 1, &text, nullptr);
  glCompileShader(shader);
  glAttachShader(program, shader);
}

}  // namespace

Host::Host() : program_(glCreateProgram()) {
  attach(program_, GL_VERTEX_SHADER, kVertexShader);
  attach(program_, GL_FRAGMENT_SHADER, kFragmentShader);
  glLinkProgram(program_);
  GLuint noAttributes = 0;
  glGenVertexArrays(1, &noAttributes);
  glBindVertexArray(noAttributes);

  constexpr std::string_view kChecks = "P5 2 2 255\n\x50\x80\x80\x50";
  int side = 0;
  int channels = 0;
  stbi_uc* pixels = stbi_load_from_memory(reinterpret_cast<const stbi_uc*>(kChecks.data()), kChecks.size(), &side,
                                          &side, &channels, 4);
  glGenTextures(1, &floor_);
  glBindTexture(GL_TEXTURE_2D, floor_);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  stbi_image_free(pixels);
}

void Host::drawBefore(const float* clipFromWorld) const {
  glClearColor(0.11F, 0.12F, 0.14F, 1);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  glUseProgram(program_);
  glUniformMatrix4fv(glGetUniformLocation(program_, "matrix"), 1, GL_FALSE, clipFromWorld);
  glUniform1f(glGetUniformLocation(program_, "repeats"), 4);
  glBindTexture(GL_TEXTURE_2D, floor_);
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

void Host::drawAfter(GLuint texture, int width, int height) const {
  const float across = 0.3F * static_cast<float>(height) / static_cast<float>(width);
  const std::array<float, 16> corner{across, 0, 0, 0, 0, 0.3F, 0, 0, 0, 0, 1, 0, 0.97F - across, 0.65F, -1, 1};
  glUniformMatrix4fv(glGetUniformLocation(program_, "matrix"), 1, GL_FALSE, corner.data());
  glUniform1f(glGetUniformLocation(program_, "repeats"), 1);
  glBindTexture(GL_TEXTURE_2D, texture);
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

bool saveScreenshot(const std::string& file, int width, int height) {
  std::vector<unsigned char> pixels(std::size_t{4} * static_cast<std::size_t>(width) *
                                    static_cast<std::size_t>(height));
  glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
  stbi_flip_vertically_on_write(1);
  return stbi_write_png(file.c_str(), width, height, 4, pixels.data(), 0) != 0;
}
