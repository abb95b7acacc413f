#pragma once

#define GL_GLEXT_PROTOTYPES
#include <SDL.h>
#include <SDL_opengl.h>

#include <algorithm>
#include <array>
#include <glm/gtc/type_ptr.hpp>

#include "harness.h"

namespace bench {

/// The baseline: a hand-written loop with a sphere test, one MVP and one glDrawElements for each object.
class PlainGl {
 public:
  explicit PlainGl(const Workload& scene) : workload(scene), world(scene.nodes.size()) {
    SDL_Init(SDL_INIT_VIDEO);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
    window_ = SDL_CreateWindow("plain", 0, 0, kWidth, kHeight, SDL_WINDOW_OPENGL);
    if (!window_ || !SDL_GL_CreateContext(window_)) throw std::runtime_error(SDL_GetError());
    SDL_GL_SetSwapInterval(0);
    useProgram("color * (0.2 + 0.8 * max(dot(normalize(normalMatrix * normal), toLight), 0.0))");
    for (const Mesh& mesh : workload.meshes) upload(mesh);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    place(0, true);
  }

  void draw(int frame, const Eye& eye, Pixels* pixels) {
    if (workload.nodes[0].spin != 0) place(frame, false);
    clear(kBackground);
    drawEach(eye, [&](std::size_t i) { return workload.colors[workload.nodes[i].color]; });
    present(pixels);
  }

 protected:
  static glm::mat4 clipFromWorld(const Eye& eye) {
    return glm::perspective(glm::radians(kFovYDegrees), float{kWidth} / kHeight, kNear, kFar) *
           glm::lookAt(eye.position, eye.target, {0, 1, 0});
  }
  static void clear(glm::vec3 color) {
    glClearColor(color.r, color.g, color.b, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  }
  void setMvp(const glm::mat4& mvp) const { glUniformMatrix4fv(mvp_, 1, GL_FALSE, glm::value_ptr(mvp)); }

  template <class ColorOf>
  void drawEach(const Eye& eye, const ColorOf& colorOf) {
    const glm::mat4 clip = clipFromWorld(eye);
    const glm::mat4 rows = glm::transpose(clip);
    std::array planes{rows[3] - rows[0], rows[3] + rows[0], rows[3] - rows[1],
                      rows[3] + rows[1], rows[3] - rows[2], rows[3] + rows[2]};
    for (glm::vec4& plane : planes) plane /= glm::length(glm::vec3(plane));
    for (std::size_t i = 0; i < world.size(); ++i) {
      const Node& node = workload.nodes[i];
      const float radius = 0.5F * glm::length(node.scale);
      if (std::ranges::any_of(planes, [&](glm::vec4 plane) { return glm::dot(plane, world[i][3]) < -radius; }))
        continue;
      setMvp(clip * world[i]);
      glUniformMatrix3fv(normalMatrix_, 1, GL_FALSE, glm::value_ptr(glm::transpose(glm::inverse(glm::mat3(world[i])))));
      glUniform3fv(color_, 1, glm::value_ptr(colorOf(i)));
      glBindVertexArray(arrays_[node.mesh]);
      glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(workload.meshes[node.mesh].indices.size()), GL_UNSIGNED_INT,
                     nullptr);
    }
  }

  void present(Pixels* pixels) {
    if (pixels) glReadPixels(0, 0, kWidth, kHeight, GL_RGB, GL_UNSIGNED_BYTE, pixels->data());
    SDL_GL_SwapWindow(window_);
    glFinish();
  }

  void place(int frame, bool all) {
    for (std::size_t i = 0; i < world.size(); ++i) {
      const Node& node = workload.nodes[i];
      if (all || node.spin != 0)
        world[i] = node.parent ? world[*node.parent] * node.localAt(frame) : node.localAt(frame);
    }
  }

  void upload(const Mesh& mesh) {
    std::array<GLuint, 2> buffers{};
    glGenVertexArrays(1, &arrays_.emplace_back());
    glBindVertexArray(arrays_.back());
    glGenBuffers(2, buffers.data());
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, std::ssize(std::as_bytes(std::span(mesh.vertices))), mesh.vertices.data(),
                 GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, std::ssize(mesh.indices) * 4, mesh.indices.data(), GL_STATIC_DRAW);
    for (const GLuint i : {0U, 1U}) {
      glEnableVertexAttribArray(i);
      glVertexAttribPointer(i, 3, GL_FLOAT, GL_FALSE, sizeof(Vertex),
                            reinterpret_cast<void*>(i * sizeof(glm::vec3)));  // NOLINT(performance-no-int-to-ptr)
    }
  }

  /// `shade` is a GLSL expression for the colour of a vertex.
  void useProgram(const std::string& shade) {
    const GLuint program = glCreateProgram();
    const auto attach = [&](GLenum stage, const std::string& source) {
      const GLuint shader = glCreateShader(stage);
      const char* text = source.c_str();
      glShaderSource(shader, 1, &text, nullptr);
      glCompileShader(shader);
      glAttachShader(program, shader);
    };
    attach(GL_VERTEX_SHADER, R"(#version 330 core
      layout(location = 0) in vec3 position; layout(location = 1) in vec3 normal;
      uniform mat4 mvp; uniform mat3 normalMatrix; uniform vec3 color, toLight; out vec3 shade;
      void main() { gl_Position = mvp * vec4(position, 1.0); shade = )" +
                                 shade + "; }");
    attach(GL_FRAGMENT_SHADER,
           "#version 330 core\nin vec3 shade; out vec4 pixel; void main() { pixel = vec4(shade, 1.0); }");
    glLinkProgram(program);
    glUseProgram(program);
    glUniform3fv(glGetUniformLocation(program, "toLight"), 1, &kToLight.x);
    mvp_ = glGetUniformLocation(program, "mvp");
    normalMatrix_ = glGetUniformLocation(program, "normalMatrix");
    color_ = glGetUniformLocation(program, "color");
  }

  const Workload& workload;
  std::vector<glm::mat4> world;

 private:
  std::vector<GLuint> arrays_;
  SDL_Window* window_ = nullptr;
  GLint mvp_ = -1;
  GLint normalMatrix_ = -1;
  GLint color_ = -1;
};

}  // namespace bench
