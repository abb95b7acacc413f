// An articulated hierarchy under the fly camera, and a second view that watches that camera's frustum.

#include <vitrail/geometry/frustum.h>

#include "bicycle.h"
#include "common/lesson.h"

int main(int argc, char** argv) {
  using namespace vitrail;
  constexpr Layers kWorld = 1;
  constexpr Layers kDiagram = 2;

  Scene scene;
  Bicycle bicycle(scene, {0, 0, 1.8F});
  scene.add({.mesh = cylinderMesh(7, 0.1F, 64),
             .material = Material({.baseColor = Color::fromHex(0x6A7480), .roughness = 0.9F}),
             .position = {0, -0.05F, 0}});
  aimNode(scene, scene.add({.light = Light{.intensity = 2}}), {1, -2, -1});
  const Mesh cone = coneMesh(0.2F, 0.55F, 24);
  const Material orange({.baseColor = Color::fromHex(0xF08A24)});
  std::vector<Node> cones;
  for (int i = 0; i < 36; ++i) {
    const glm::vec3 place = glm::angleAxis(2.4F * static_cast<float>(i), glm::vec3(0, 1, 0)) *
                            glm::vec3(3 + 0.1F * static_cast<float>(i), 0.275F, 0);
    cones.push_back(scene.add({.mesh = cone, .material = orange, .position = place}));
  }

  FlyController fly(Camera::lookingAt({1.5F, 1.15F, 4.1F}, {0.5F, 0.5F, 1.8F}, {0, 1, 0}, {.zNear = 0.2F, .zFar = 9}));
  Sketch sketch;
  Stats stats;
  float speed = 0.8F;
  float steering = 0.5F;

  const auto draw = [&](const sample::Frame& frame) {
    bicycle.ride(scene, speed * frame.input.seconds, steering);
    fly.update(frame.input);
    const Camera camera = fly.camera();
    const Rect left = frame.column(0, 2);
    const glm::mat4 clipFromWorld =
        camera.clipFromView(static_cast<float>(std::max(left.width, 1)) / static_cast<float>(left.height)) *
        camera.viewFromWorld;
    sketch.frustum(clipFromWorld, {1, 1, 0.4F});
    for (const Node node : cones) {
      const bool culled = classify(frustumOf(clipFromWorld), scene.bounds(node)).containment == Containment::outside;
      sketch.box(scene.bounds(node), culled ? Color{1, 0.2F, 0.2F} : Color{0.3F, 1, 0.4F});
    }
    sketch.showIn(scene, kDiagram);
    stats = frame.renderer.render(scene, camera, {.viewport = left, .layers = kWorld});
    frame.renderer.render(
        scene, Camera::lookingAt({-9, 15, 11}, {0, 0, 0}),
        {.viewport = frame.column(1, 2), .clear = {.color = Color::fromHex(0x101216)}, .shadows = false});
  };
  const auto panel = [&] {
    sample::text("Drag to turn. W, A, S, D or the right button moves.\nRed boxes are outside the frustum.");
    ImGui::SliderFloat("speed", &speed, -3, 3);
    ImGui::SliderAngle("steering", &steering, -50, 50, "%.0f deg", ImGuiSliderFlags_AlwaysClamp);
    ImGui::Checkbox("keep the horizon level", &fly.options().keepLevel);
    sample::text(sample::describe(stats));
  };
  return sample::run(argc, argv, {"Bicycle", draw, panel});
}
