// A planar reflection from four passes that differ in stencil, winding and depth state.

#include <vitrail/geometry/affine.h>

#include "common/lesson.h"

int main(int argc, char** argv) {
  using namespace vitrail;
  constexpr Layers kObjects = 1;
  constexpr Layers kMirror = 2;

  Scene scene;
  const auto paint = [](std::uint32_t rgb) { return Material({.baseColor = Color::fromHex(rgb), .roughness = 0.35F}); };
  const Node ring = scene.add({.mesh = torusMesh(0.5F, 0.16F),
                               .material = paint(0xF0B030),
                               .position = {0, 0.85F, -0.3F},
                               .rotation = glm::angleAxis(1.2F, glm::vec3(1, 0, 0))});
  scene.add({.mesh = coneMesh(0.4F, 1), .material = paint(0xD8443C), .position = {-1.2F, 0.5F, 0.2F}});
  scene.add({.mesh = sphereMesh(0.4F), .material = paint(0x30B080), .position = {1.15F, 0.4F, 0.4F}});
  Material glass({.shader = Shading::unlit, .baseColor = {0.3F, 0.42F, 0.55F, 0.4F}});
  scene.add({.mesh = planeMesh({4.2F, 3.8F}), .material = glass, .position = {0, 0, 0.7F}, .layers = kMirror});
  // Passes that share a depth buffer need the same near and far planes.
  OrbitController orbit(
      {.target = {0, 0.1F, 0.4F}, .direction = {0.25F, 0.42F, 1}, .distance = 5, .lens = {.zNear = 0.1F, .zFar = 100}});
  bool masks = true;
  bool reversesWinding = true;
  float tint = 0.4F;

  const auto draw = [&](const sample::Frame& frame) {
    orbit.update(frame.input);
    turnNode(scene, ring, {0, 1, 0}, 0.6F * frame.input.seconds, Frame::world);
    glass.edit().baseColor.a = tint;
    const Camera camera = orbit.camera();

    // 1. Mark the mirror's pixels in the stencil buffer, and write nothing else.
    frame.renderer.render(scene, camera,
                          {.depth = {.write = false},
                           .stencil = Stencil{.reference = 1, .onPass = StencilAction::replace},
                           .writeColor = false,
                           .layers = kMirror});

    // 2. Draw the reflected objects there. The reflection is folded into the projection, as it would be in plain
    // OpenGL,
    //    so it turns their triangles round. (The engine makes up for one in the view matrix by itself.)
    const glm::mat4 reflectionInView =
        camera.viewFromWorld * reflectionInPlane(glm::vec3(0), {0, 1, 0}) * glm::inverse(camera.viewFromWorld);
    const Camera reflected{
        camera.viewFromWorld,
        {.clipFromView = camera.clipFromView(static_cast<float>(frame.size.x) / static_cast<float>(frame.size.y)) *
                         reflectionInView}};
    frame.renderer.render(scene, reflected,
                          {.clear = kNoClear,
                           .winding = reversesWinding ? Winding::clockwise : Winding::counterClockwise,
                           .stencil = Stencil{.compare = masks ? Compare::equal : Compare::always, .reference = 1},
                           .layers = kObjects});

    // 3. Tint the glass, and give it its own depth whatever lies there. 4. Draw the real objects.
    frame.renderer.render(
        scene, camera, {.clear = kNoClear, .depth = {.compare = Compare::always}, .blend = Blend{}, .layers = kMirror});
    frame.renderer.render(scene, camera, {.clear = kNoClear, .layers = kObjects});
  };
  const auto panel = [&] {
    ImGui::SliderFloat("tint", &tint, 0, 1);
    ImGui::Checkbox("stencil mask", &masks);
    ImGui::Checkbox("reverse the winding", &reversesWinding);
  };
  return sample::run(argc, argv, {"Mirror", draw, panel});
}
