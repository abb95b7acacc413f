// The ten ways to connect vertices, and a cube from eight vertices and a connectivity buffer.

#include <vitrail/geometry/affine.h>

#include <numbers>

#include "common/lesson.h"

namespace {

using namespace vitrail;

glm::vec4 rainbow(float share) {
  const glm::vec3 wave = 0.55F + 0.4F * glm::cos(5.0F * share + glm::vec3(0, 4, 2));
  return Color{wave.r, wave.g, wave.b}.linear();
}

/// Strips get a zigzag, and the others a circle. The polygon's is dented, to show that it may be concave.
Mesh modeMesh(Primitive primitive, int count) {
  if (primitive == Primitive::triangles) count -= count % 3;
  if (primitive == Primitive::quads) count -= count % 4;
  if (primitive == Primitive::lines || primitive == Primitive::quadStrip) count -= count % 2;
  MeshData data{.primitive = primitive};
  for (int i = 0; i < count; ++i) {
    const float share = static_cast<float>(i) / static_cast<float>(count);
    const bool odd = i % 2 == 1;
    const float angle = 2 * std::numbers::pi_v<float> * share;
    const float radius = primitive == Primitive::polygon && odd ? 0.2F : 0.4F;
    const bool strip = primitive == Primitive::triangleStrip || primitive == Primitive::quadStrip;
    data.positions.push_back(strip ? glm::vec3(0.85F * share - 0.4F, odd ? -0.3F : 0.3F, 0)
                                   : radius * glm::vec3(std::cos(angle), std::sin(angle), 0));
    data.colors.push_back(rainbow(share));
  }
  return Mesh(data);
}

Mesh colorCube() {
  MeshData data{.primitive = Primitive::quads,
                .indices = {0, 2, 3, 1, 4, 5, 7, 6, 0, 1, 5, 4, 2, 6, 7, 3, 0, 4, 6, 2, 1, 3, 7, 5}};
  for (unsigned i = 0; i < 8; ++i) {
    const glm::vec3 corner(i & 1U, i >> 1U & 1U, i >> 2U);
    data.positions.push_back(corner - 0.5F);
    data.colors.emplace_back(corner, 1);
  }
  return Mesh(data);
}

}  // namespace

int main(int argc, char** argv) {
  Scene scene;
  Sketch sketch;
  const Material unlit({.shader = Shading::unlit, .pointSize = 7});
  const Material edges({.shader = Shading::wireframe, .baseColor = {0.1F, 0.1F, 0.1F}});
  const Mesh cube = colorCube();
  glm::vec3 angles(0.5F, 0.6F, 0.1F);
  int vertices = 12;
  bool showsEdges = true;

  const auto draw = [&](const sample::Frame& frame) {
    for (int mode = 0; mode < 10; ++mode) {
      const Mesh mesh = modeMesh(static_cast<Primitive>(mode), vertices);
      const glm::vec3 place(static_cast<float>(mode % 5) - 2.9F, mode < 5 ? 0.35F : -0.75F, 0);
      sketch.mesh(mesh, unlit, translation(place));
      if (showsEdges && mesh.triangleCount() > 0) sketch.mesh(mesh, edges, translation(place + glm::vec3(0, 0, 0.1F)));
    }
    const auto turn = [](glm::vec3 axis, float radians) { return rotationAbout(glm::vec3(0), axis, radians); };
    sketch.mesh(cube, unlit,
                translation(glm::vec3(2.55F, -0.2F, 0)) * turn({0, 0, 1}, angles.z) * turn({0, 1, 0}, angles.y) *
                    turn({1, 0, 0}, angles.x));
    sketch.showIn(scene);
    const float height = 7.2F * static_cast<float>(frame.size.y) / static_cast<float>(frame.size.x);
    frame.renderer.render(scene, Camera::lookingAt({0, 0, 5}, {0, 0, 0}, {0, 1, 0}, {.orthographicHeight = height}));
  };
  const auto panel = [&] {
    sample::text(
        "points, lines, line strip, line loop, triangles\ntriangle strip, triangle fan, quads, quad strip, polygon");
    ImGui::SliderInt("vertices", &vertices, 4, 24, "%d", ImGuiSliderFlags_AlwaysClamp);
    ImGui::Checkbox("show the triangles", &showsEdges);
    ImGui::SliderAngle("cube about X", &angles.x);
    ImGui::SliderAngle("then Y", &angles.y);
    ImGui::SliderAngle("then Z", &angles.z);
  };
  return sample::run(argc, argv, {"Primitives", draw, panel});
}
