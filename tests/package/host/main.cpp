#include <vitrail/vitrail.h>

int main() {
  const vitrail::Headless context({.size = {32, 32}});
  vitrail::Renderer renderer(context);
  vitrail::Scene scene;
  scene.add({.mesh = vitrail::cubeMesh(),
             .material = vitrail::Material({.shader = vitrail::Shading::unlit, .baseColor = {0, 1, 0}})});
  renderer.render(scene, vitrail::Camera::lookingAt({0, 0, 3}, {0, 0, 0}));
  return renderer.readPixels().at(16, 16) == glm::u8vec4(0, 255, 0, 255) ? 0 : 1;
}
