#pragma once

#include <vitrail/vitrail.h>

#include "workloads.h"

namespace bench {

inline glm::quat turnAboutY(float radians) { return glm::angleAxis(radians, glm::vec3(0, 1, 0)); }

inline vitrail::Camera cameraAt(const Eye& eye) {
  return vitrail::Camera::lookingAt(eye.position, eye.target, {0, 1, 0},
                                    {.fovY = glm::radians(kFovYDegrees), .zNear = kNear, .zFar = kFar});
}

/// Builds a workload through the public API, node by node and with no hints. Returns a handle for each of its nodes.
inline std::vector<vitrail::Node> populate(vitrail::Scene& scene, const Workload& workload) {
  std::vector<vitrail::Mesh> meshes;
  meshes.reserve(workload.meshes.size());
  for (const Mesh& mesh : workload.meshes) {
    const auto vertices = vitrail::VertexBuffer::of(
        mesh.vertices, {{.name = "a_position"}, {.name = "a_normal", .offset = sizeof(glm::vec3)}});
    meshes.emplace_back(vitrail::MeshData{.buffers = {vertices}, .indices = mesh.indices});
  }
  std::vector<vitrail::Material> materials;
  materials.reserve(workload.colors.size());
  for (const glm::vec3 color : workload.colors) {
    materials.emplace_back(
        vitrail::MaterialOptions{.shader = vitrail::Shading::lambert, .baseColor = vitrail::Color::fromLinear(color)});
  }
  std::vector<vitrail::Node> nodes;
  nodes.reserve(workload.nodes.size());
  for (const Node& node : workload.nodes) {
    nodes.push_back(scene.add({.parent = node.parent ? nodes[*node.parent] : vitrail::Node(),
                               .mesh = meshes[node.mesh],
                               .material = materials[node.color],
                               .position = node.position,
                               .rotation = turnAboutY(node.yaw),
                               .scale = node.scale}));
  }
  scene.setEnvironment(vitrail::Environment::uniform(vitrail::Color::fromLinear(glm::vec3(0.2F))));
  vitrail::aimNode(scene, scene.add({.light = vitrail::Light{.intensity = 0.8F * glm::pi<float>()}}), -kToLight);
  return nodes;
}

}  // namespace bench
