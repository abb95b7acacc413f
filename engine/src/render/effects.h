#pragma once

#include "render/drawing/drawer.h"

namespace vitrail {

/// Runs chains of full-screen shaders over what a pass drew.
class Effects {
 public:
  Effects(Gpu& gpu, Stores& stores, Drawer& drawer) : gpu_(gpu), stores_(stores), drawer_(drawer) {}

  void apply(std::span<const Shader> effects, const Destination& destination, const ViewSetup& setup);
  void sweep() { histories_.sweep(); }

 private:
  /// A texture that can be drawn into.
  struct Sheet {
    gl::Texture texture;
    gl::Framebuffer framebuffer;
    std::pair<glm::ivec2, GLenum> shape{};
  };
  /// What an effect remembers of one place where it runs.
  struct History {
    GLuint framebuffer = 0;
    Rect viewport;
    std::size_t position = 0;
    int frame = 0;
    float time = 0;
    Sheet previous{};
    Sheet next{};
  };

  void shape(Sheet& sheet, glm::ivec2 size, GLenum format);
  GLuint capture(Sheet& sheet, const Destination& destination, const Rect& viewport, GLenum format);
  History& historyOf(const Shader& effect, const Destination& destination, const Rect& viewport, std::size_t position);

  Gpu& gpu_;
  Stores& stores_;
  Drawer& drawer_;
  std::array<Sheet, 2> colors_;
  Sheet depth_;
  GpuCache<ShaderState, std::vector<History>> histories_;
};

}  // namespace vitrail
