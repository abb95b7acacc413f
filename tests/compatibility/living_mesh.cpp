// A mesh that changes in every frame, under a shader of hooks, drawn filled and then as wires.

#include <vitrail/vitrail.h>

#include <iostream>

int main() {
  const vitrail::Headless context({.size = {64, 64}, .samples = 1});
  vitrail::Renderer renderer(context);

  std::vector<glm::vec3> corners{{-1, -1, 0}, {1, -1, 0}, {1, 0, 0}, {-1, 0, 0}};
  vitrail::Mesh level({.primitive = vitrail::Primitive::quads, .positions = corners, .usage = vitrail::Usage::stream});
  vitrail::Shader water =
      vitrail::loadShader(vitrail::Glsl{"uniform vec3 tint; vec4 shade(Surface s) { return vec4(tint, 1.0); }"});
  water.set("tint", vitrail::Color{0, 0, 1});
  vitrail::Scene scene;
  scene.add({.mesh = level, .material = vitrail::Material({.shader = water, .baseColor = {1, 1, 0}})});
  const vitrail::Camera camera = vitrail::Camera::lookingAt({0, 0, 2}, {0, 0, 0}, {0, 1, 0}, {.orthographicHeight = 2});

  for (int row = 8; row < 56; row += 8) {
    corners[2].y = corners[3].y = 1 - (static_cast<float>(row) + 0.5F) / 32;
    level.update("a_position", 0, corners);
    renderer.render(scene, camera,
                    {.clear = {.color = vitrail::Color{0, 0, 0}},
                     .polygonOffset = {1, 1},
                     .toneMapping = vitrail::ToneMapping::none});
    renderer.render(scene, camera, {.clear = vitrail::kNoClear, .shader = vitrail::Shading::wireframe});

    const vitrail::Image picture = renderer.readPixels();
    if (picture.at(8, row - 1) != glm::u8vec4(0, 0, 0, 255) || picture.at(8, row) != glm::u8vec4(255, 255, 0, 255) ||
        picture.at(8, row + 1) != glm::u8vec4(0, 0, 255, 255)) {
      std::cerr << "wrong picture with the level at row " << row << '\n';
      return 1;
    }
  }
}
