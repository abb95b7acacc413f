#include <vitrail/vitrail.h>

int main(int argc, char** argv) {
  vitrail::Window window({.title = "Chair"});
  vitrail::Renderer renderer(window);
  vitrail::Scene scene;
  scene.add(vitrail::loadModel(argc > 1 ? argv[1] : "assets/chair.obj"));
  auto orbit = vitrail::OrbitController::framing(scene.bounds());
  while (auto input = window.nextFrame()) {
    orbit.update(*input);
    renderer.render(scene, orbit.camera());
  }
}
