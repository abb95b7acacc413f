#pragma once

#include "render/drawing/drawer.h"
#include "render/lighting/shadow_fit.h"

namespace vitrail {

/// The lights of a pass, and their shadow maps.
class Lighting {
 public:
  static constexpr std::size_t kMostLights = 64;
  static constexpr std::size_t kMostShadowMaps = 16;

  Lighting(Gpu& gpu, Drawer& drawer) : gpu_(gpu), drawer_(drawer), buffer_(gpu.gl), framebuffer_(gpu.gl) {}

  /// Draws the shadow maps if `shadows` is set, hands the lights to the GPU, and notes in `setup` what they need.
  void prepare(const View& view, bool shadows, ViewSetup& setup);

  /// For a pass that needs no light. Its programs still declare the block, which OpenGL wants backed by a buffer.
  void prepareUnlit();

 private:
  /// The uniform block of shaders/light/lights.glsl.
  struct Block {
    struct Entry {
      glm::vec4 position;
      glm::vec4 direction;
      glm::vec4 color;
      glm::vec4 cone;
    };
    std::array<glm::vec4, 9> harmonics;
    glm::vec4 environment;
    glm::ivec4 counts;
    std::array<Entry, kMostLights> lights;
    std::array<glm::mat4, kMostShadowMaps> shadowFromRelative;
    std::array<glm::vec4, kMostShadowMaps> shadowTexels;
  };
  struct PlacedLight {
    const Light* light;
    glm::vec3 position;
    glm::vec3 direction;
  };

  void gatherLights(const SceneData& scene, const View& view);
  void fitShadows(const SceneData& scene, const View& view);
  void drawShadows(const View& view, const ViewSetup& setup);
  void allocateMaps();

  Gpu& gpu_;
  Drawer& drawer_;
  Block block_{};
  gl::Buffer buffer_;
  std::vector<PlacedLight> lights_;
  bool warnedOfLights_ = false;

  std::vector<ShadowView> shadowViews_;
  DrawList casters_;
  gl::Texture maps_;
  std::size_t mapCapacity_ = 0;
  gl::Framebuffer framebuffer_;
};

}  // namespace vitrail
