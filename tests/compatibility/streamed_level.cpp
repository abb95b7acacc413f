// Takes in a hidden model a part at a time while it draws, and then shows it under a sun whose shadows end nearby.

#include <vitrail/vitrail.h>

#include <iostream>

int main() {
  const vitrail::Headless context({.size = {64, 64}, .samples = 1});
  vitrail::Renderer renderer(context, {.shadowMapSize = 128, .preparation = vitrail::Preparation::stateless});
  vitrail::Scene scene;
  vitrail::aimNode(scene, scene.add({.light = vitrail::Light{.shadowDistance = 20}}), {0, -1, -1});
  const vitrail::Shader painted = vitrail::loadShader(
      vitrail::Glsl{"uniform vec3 paint; void surface(inout Surface s) { s.baseColor.rgb = paint; }"},
      {.shading = vitrail::Shading::unlit});
  const vitrail::Node level = scene.add({.visible = false});
  const vitrail::Mesh cube = vitrail::cubeMesh();
  for (const float x : {-1.0F, 0.0F, 1.0F}) {
    const vitrail::Material material({.shader = painted, .uniforms = {{"paint", glm::vec3(x * x, 1 - x * x, 0)}}});
    scene.add({.parent = level, .mesh = cube, .material = material, .position = {x, 0, 0}});
  }
  scene.add({.parent = level, .mesh = vitrail::planeMesh({6, 6}), .position = {0, -1, 0}});

  const vitrail::Camera camera = vitrail::Camera::lookingAt({0, 0, 5}, {0, 0, 0});
  const vitrail::Pass pass{.toneMapping = vitrail::ToneMapping::none};
  vitrail::PrepareProgress progress;
  do {
    progress = renderer.prepare(scene, pass, vitrail::PrepareOptions{.seconds = 0.002});
    renderer.render(scene, camera, pass);
  } while (progress.left > 0);
  scene.setVisible(level, true);
  const vitrail::Stats stats = renderer.render(scene, camera, pass);
  const bool isPicked = vitrail::pickAt(scene, camera, {32, 32}, {64, 64}, {.keepsGreaterDepth = false}).has_value();
  if (!isPicked || progress.done == 0 || stats.uploadedBytes != 0 ||
      renderer.readPixels().at(32, 32) != glm::u8vec4(0, 255, 0, 255)) {
    std::cerr << progress.done << " parts were prepared, and " << stats.uploadedBytes << " bytes came late\n";
    return 1;
  }
}
