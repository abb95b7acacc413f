#include <vitrail/scene/picking.h>

#include "asset/triangle_tree.h"
#include "geometry/checks.h"
#include "scene/scene_data.h"

namespace vitrail {
namespace {

glm::mat3 worldCorners(const SceneData& data, Row row, std::size_t triangle) {
  const MeshState& mesh = data.meshAt(row);
  const Pose* pose = data.poseAt(row);
  const auto corner = [&](std::uint32_t vertex) {
    return placed(data.worldFromPosed(row), pose ? posedVertex(mesh, *pose, vertex) : mesh.data.positions[vertex]);
  };
  const auto [a, b, c] = mesh.triangle(triangle);
  return {corner(a), corner(b), corner(c)};
}

std::optional<TriangleTree::Hit> meetObject(const SceneData& data, Row row, const Ray& ray) {
  const MeshState& mesh = data.meshAt(row);
  const glm::dmat4 modelFromWorld = glm::inverse(glm::dmat4(glm::mat4(data.placements[row].worldFromNode)));
  constexpr std::size_t kFewestForTree = 64;
  if (mesh.triangleCount() >= kFewestForTree && !data.looks[row].hasPose && isFinite(modelFromWorld)) {
    const auto& tree = mesh.pickingTree.get<TriangleTree>(
        mesh.revision(), [&] { return TriangleTree(mesh.data.positions, mesh.triangleList()); });
    return tree.firstAlong({modelFromWorld * glm::dvec4(ray.origin, 1), modelFromWorld * glm::dvec4(ray.direction, 0)});
  }
  std::optional<TriangleTree::Hit> first;
  for (std::uint32_t triangle = 0; triangle < mesh.triangleCount(); ++triangle) {
    const glm::mat3 corners = worldCorners(data, row, triangle);
    const auto distance = intersect(ray, corners[0], corners[1], corners[2]);
    if (distance && (!first || *distance < first->distance)) first = {triangle, *distance};
  }
  return first;
}

}  // namespace

std::optional<Hit> pick(const Scene& scene, const Ray& ray, Layers layers) {
  require(isFinite(ray.origin) && isFinite(ray.direction) && ray.direction != glm::vec3(0),
          "a ray needs a finite origin and a direction");
  SceneData& data = Internal::implementation(scene);
  data.refresh();
  TriangleTree::Hit first{0, std::numeric_limits<float>::infinity()};
  Row firstRow = kNone;
  const auto inReach = [&](const Box& box) {
    const glm::vec3 rounding = (glm::abs(box.min) + glm::abs(box.max)) * 1e-6F;
    const auto distance = intersect(ray, Box{box.min - rounding, box.max + rounding});
    return distance && *distance <= first.distance;
  };
  data.index.search(inReach, [&](const BoundsBatch& batch) {
    for (std::uint32_t lane = 0; lane < batch.count; ++lane) {
      const Row row = batch.rows[lane];
      if ((data.looks[row].layers & layers) == 0 || !inReach(batch.at(lane).box())) continue;
      if (const auto hit = meetObject(data, row, ray); hit && hit->distance < first.distance) {
        first = *hit;
        firstRow = row;
      }
    }
  });
  if (firstRow == kNone) return std::nullopt;
  const glm::dmat3 corners = worldCorners(data, firstRow, first.triangle);
  const glm::vec3 normal = unitOr(glm::cross(corners[1] - corners[0], corners[2] - corners[0]), {0, 0, 1});
  return Hit{data.hierarchy.nodeOf(data.hierarchy.slotAt(firstRow)), first.triangle, ray.at(first.distance),
             data.placements[firstRow].mirrored ? -normal : normal, first.distance};
}

}  // namespace vitrail
