#include <vitrail/geometry/frames.h>
#include <vitrail/scene/sketch.h>

#include <numbers>

#include "asset/model_checks.h"
#include "geometry/checks.h"
#include "geometry/placement.h"

namespace vitrail {
namespace {

void sketchEdges(Sketch& sketch, const std::array<glm::vec3, 8>& corners, Color color) {
  for (unsigned corner = 0; corner < corners.size(); ++corner) {
    for (const unsigned axis : {1U, 2U, 4U}) {
      if ((corner & axis) == 0) sketch.line(corners[corner], corners[corner | axis], color);
    }
  }
}

}  // namespace

struct Sketch::Impl {
  struct Item {
    Mesh mesh;
    Material material;
    glm::mat4 worldFromModel;
  };

  std::vector<glm::vec3> positions;
  std::vector<glm::vec4> colors;
  std::vector<Item> items;
  Mesh lines{MeshData{}};
  Material lineMaterial{{.shader = Shading::unlit}};
  Node root;
  std::vector<Node> nodes;
};

Sketch::Sketch() : impl_(std::make_unique<Impl>()) {}
Sketch::~Sketch() = default;
Sketch::Sketch(Sketch&& other) noexcept = default;
Sketch& Sketch::operator=(Sketch&& other) noexcept = default;

void Sketch::line(glm::vec3 from, glm::vec3 to, Color color) {
  require(isFinite(from) && isFinite(to), "a line's ends must be finite");
  Impl& self = Internal::implementation(*this);
  self.positions.insert(self.positions.end(), {from, to});
  self.colors.insert(self.colors.end(), 2, color.linear());
}

void Sketch::axes(const glm::mat4& worldFromFrame, float length) {
  constexpr std::array kColors{Color{1, 0, 0}, Color{0, 1, 0}, Color{0, 0, 1}};
  int axis = 0;
  for (const Color color : kColors) line(worldFromFrame[3], worldFromFrame[3] + worldFromFrame[axis++] * length, color);
}

void Sketch::box(const Box& box, Color color) {
  if (!box.empty()) sketchEdges(*this, cornersOf(box), color);
}

void Sketch::sphere(const Sphere& sphere, Color color) {
  constexpr int kSegments = 48;
  for (int axis = 0; axis < 3; ++axis) {
    const auto pointAt = [&](int segment) {
      const float angle = 2 * std::numbers::pi_v<float> * static_cast<float>(segment) / kSegments;
      glm::vec3 point = sphere.center;
      point[axis] += sphere.radius * std::cos(angle);
      point[(axis + 1) % 3] += sphere.radius * std::sin(angle);
      return point;
    };
    for (int segment = 0; segment < kSegments; ++segment) line(pointAt(segment), pointAt(segment + 1), color);
  }
}

void Sketch::frustum(const glm::mat4& clipFromWorld, Color color) {
  const glm::mat4 worldFromClip = inverted(clipFromWorld);
  const bool endless = std::abs((worldFromClip * glm::vec4(0, 0, 1, 1)).w) <
                       1e-6F * std::abs((worldFromClip * glm::vec4(0, 0, -1, 1)).w);
  std::array<glm::vec3, 8> corners = cornersOf({glm::vec3(-1), {1, 1, endless ? 0.998F : 1}});
  for (glm::vec3& corner : corners) corner = transformPoint(worldFromClip, corner);
  sketchEdges(*this, corners, color);
}

void Sketch::mesh(const Mesh& mesh, const Material& material, const glm::mat4& worldFromModel) {
  validateAffine(worldFromModel);
  Internal::implementation(*this).items.push_back({mesh, material, worldFromModel});
}

void Sketch::showIn(Scene& scene, Layers layers) {
  Impl& self = Internal::implementation(*this);
  if (!self.positions.empty()) {
    if (self.positions.size() == self.lines.data().positions.size()) {
      self.lines.update("a_position", 0, self.positions);
      self.lines.update("a_color", 0, self.colors);
    } else {
      self.lines.replace(
          {.primitive = Primitive::lines, .positions = self.positions, .colors = self.colors, .usage = Usage::stream});
    }
    mesh(self.lines, self.lineMaterial, glm::mat4(1));
  }
  if (!scene.contains(self.root)) self.root = scene.add({.name = "sketch"});
  self.nodes.resize(std::max(self.nodes.size(), self.items.size()));
  self.items.resize(self.nodes.size(), {{}, {}, glm::mat4(1)});  // Nodes that are left over draw nothing.
  for (std::size_t i = 0; i < self.nodes.size(); ++i) {
    Node& node = self.nodes[i];
    if (!scene.contains(node)) node = scene.add({.parent = self.root});
    scene.setMesh(node, self.items[i].mesh);
    scene.setMaterial(node, self.items[i].material);
    scene.setMatrix(node, self.items[i].worldFromModel);
    scene.setLayers(node, layers);
  }
  self.positions.clear();
  self.colors.clear();
  self.items.clear();
}

}  // namespace vitrail
