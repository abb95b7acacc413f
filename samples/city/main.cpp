// A walk through a large town, with a switch for each optimization and a view from above of what is drawn.

#include "common/lesson.h"
#include "town.h"

int main(int argc, char** argv) {
  using namespace vitrail;
  const Scene town = buildTown(40);
  FlyController walker(
      Camera::lookingAt({1, 1.8F, 200}, {-8, 4, 150}, {0, 1, 0}, {.fovY = 1, .zNear = 0.5F, .zFar = 500}),
      {.speed = 12, .keepLevel = true});
  Optimizations optimizations;
  bool shadows = false;
  Stats stats;

  Scene map;
  Sketch sketch;

  const auto draw = [&](const sample::Frame& frame) {
    walker.update(frame.input);
    const Camera camera = walker.camera();
    const Rect right = frame.column(2, 3);
    const Rect left{0, 0, std::max(right.x, 1), frame.size.y};
    frame.renderer.setOptimizations(optimizations);
    stats = frame.renderer.render(
        town, camera,
        {.viewport = left, .clear = {.color = Color::fromHex(0xA8C8EC)}, .shadows = shadows, .onDraw = [&](Node node) {
           sketch.mesh(town.mesh(node), town.material(node), town.worldFromNode(node));
         }});

    // The map holds only the nodes that the walker's view drew.
    sketch.frustum(
        camera.clipFromView(static_cast<float>(left.width) / static_cast<float>(left.height)) * camera.viewFromWorld,
        {1, 1, 0.3F});
    sketch.showIn(map);
    const glm::vec3 ahead = -glm::vec3(glm::transpose(camera.viewFromWorld)[2]) * glm::vec3(1, 0, 1);
    const glm::vec3 middle = camera.eye() + 250.0F * ahead;
    frame.renderer.setOptimizations({});
    frame.renderer.render(map,
                          Camera::lookingAt(middle + glm::vec3(0, 900, 0), middle, ahead + glm::vec3(0, 0, -1e-3F),
                                            {.orthographicHeight = 560}),
                          {.viewport = right});
  };
  const auto panel = [&] {
    sample::text("Drag to turn. W, A, S, D walk; Shift runs.");
    ImGui::Checkbox("frustum culling", &optimizations.frustumCulling);
    ImGui::Checkbox("spatial index", &optimizations.spatialIndex);
    ImGui::Checkbox("instancing", &optimizations.instancing);
    ImGui::Checkbox("occlusion culling", &optimizations.occlusionCulling);
    ImGui::Checkbox("vertex cache order", &optimizations.vertexCacheOrder);
    ImGui::SliderFloat("detail error", &optimizations.detailTolerance, 0, 4, "%.2f px", ImGuiSliderFlags_AlwaysClamp);
    ImGui::Checkbox("shadows", &shadows);
    sample::text(sample::fixed(1000 / ImGui::GetIO().Framerate, 1) + " ms a frame\n" + sample::describe(stats));
  };
  return sample::run(argc, argv, {"City", draw, panel});
}
