// Draws a workload through the public API, node by node and with no hints.

#include <vitrail/vitrail.h>

#include "harness.h"

namespace {

glm::quat turnAboutY(float radians) { return glm::angleAxis(radians, glm::vec3(0, 1, 0)); }

class Vitrail {
 public:
  explicit Vitrail(const bench::Workload& workload) {
    std::vector<vitrail::Mesh> meshes;
    meshes.reserve(workload.meshes.size());
    for (const bench::Mesh& mesh : workload.meshes) {
      const auto vertices = vitrail::VertexBuffer::of(
          mesh.vertices, {{.name = "a_position"}, {.name = "a_normal", .offset = sizeof(glm::vec3)}});
      meshes.emplace_back(vitrail::MeshData{.buffers = {vertices}, .indices = mesh.indices});
    }
    std::vector<vitrail::Material> materials;
    materials.reserve(workload.colors.size());
    for (const glm::vec3 color : workload.colors) {
      materials.emplace_back(vitrail::MaterialOptions{.shader = vitrail::Shading::lambert,
                                                      .baseColor = vitrail::Color::fromLinear(color)});
    }
    std::vector<vitrail::Node> nodes;
    nodes.reserve(workload.nodes.size());
    for (const bench::Node& node : workload.nodes) {
      nodes.push_back(scene_.add({.parent = node.parent ? nodes[*node.parent] : vitrail::Node(),
                                  .mesh = meshes[node.mesh],
                                  .material = materials[node.color],
                                  .position = node.position,
                                  .rotation = turnAboutY(node.yaw),
                                  .scale = node.scale}));
      if (node.spin != 0) spinning_.emplace_back(nodes.back(), &node);
    }
    scene_.setEnvironment(vitrail::Environment::uniform(vitrail::Color::fromLinear(glm::vec3(0.2F))));
    vitrail::aimNode(scene_, scene_.add({.light = vitrail::Light{.intensity = 0.8F * glm::pi<float>()}}),
                     -bench::kToLight);
    static_cast<void>(window_.nextFrame());
  }

  void draw(int frame, const bench::Eye& eye, bench::Pixels* pixels) {
    for (const auto& [node, source] : spinning_) scene_.setRotation(node, turnAboutY(source->yawAt(frame)));
    const vitrail::Lens lens{.fovY = glm::radians(bench::kFovYDegrees), .zNear = bench::kNear, .zFar = bench::kFar};
    const vitrail::Stats stats =
        renderer_.render(scene_, vitrail::Camera::lookingAt(eye.position, eye.target, {0, 1, 0}, lens), pass_);
    if (pixels) copyPicture(*pixels);
    static_cast<void>(window_.nextFrame());
    renderer_.finish();
    if (printsStats_) {
      std::cerr << "objects " << stats.objects - stats.culled << ", occluded " << stats.occluded << ", draws "
                << stats.draws << ", triangles " << stats.triangles << "; ms: update " << stats.updateMs << ", cull "
                << stats.cullMs << ", occlusion " << stats.occlusionMs << ", sort " << stats.sortMs << ", submit "
                << stats.submitMs << '\n';
    }
  }

 private:
  void copyPicture(bench::Pixels& pixels) {
    const vitrail::Image picture = renderer_.readPixels();
    pixels.clear();
    for (int y = picture.height - 1; y >= 0; --y) {
      for (int x = 0; x < picture.width; ++x)
        pixels.insert(pixels.end(), {picture.at(x, y).r, picture.at(x, y).g, picture.at(x, y).b});
    }
  }

  vitrail::Window window_{{.size = {bench::kWidth, bench::kHeight}, .samples = 1, .vsync = false}};
  vitrail::Renderer renderer_{window_};
  vitrail::Scene scene_;
  vitrail::Pass pass_{.clear = {.color = vitrail::Color::fromLinear(bench::kBackground)},
                      .shadows = false,
                      .toneMapping = vitrail::ToneMapping::none,
                      .colorSpace = vitrail::ColorSpace::linear};
  std::vector<std::pair<vitrail::Node, const bench::Node*>> spinning_;
  bool printsStats_ = bench::fromEnvironment("STATS", 0) != 0;
};

}  // namespace

int main(int argc, char** argv) { return bench::run<Vitrail>({argv, static_cast<std::size_t>(argc)}); }
