#include "scene/picking/ray_picking.h"

#include <algorithm>

#include "geometry/checks.h"
#include "geometry/placement.h"
#include "scene/picking/picking_tree.h"

namespace vitrail {
namespace {

bool isCutAway(const Box& box, std::span<const glm::vec4> clipPlanes) {
  return std::ranges::any_of(clipPlanes, [&](const glm::vec4& plane) {
    const glm::vec3 farthest = farthestCorner(box, glm::vec3(plane));
    return glm::dot(glm::dvec4(plane), glm::dvec4(farthest, 1)) < 0;
  });
}

glm::mat3 worldCorners(const SceneData& data, Row row, std::size_t triangle) {
  const MeshState& mesh = data.meshAt(row);
  const Pose* pose = data.poseAt(row);
  const auto corner = [&](std::uint32_t vertex) {
    return placed(data.worldFromPosed(row), pose ? posedVertex(mesh, *pose, vertex) : mesh.data.positions[vertex]);
  };
  const auto [a, b, c] = mesh.triangle(triangle);
  return {corner(a), corner(b), corner(c)};
}

std::optional<TriangleTree::Hit> meetObject(const SceneData& data, Row row, const Ray& ray, float from) {
  const MeshState& mesh = data.meshAt(row);
  const glm::dmat4 modelFromWorld = glm::inverse(glm::dmat4(glm::mat4(data.placements[row].worldFromNode)));
  if (mesh.triangleCount() >= PickingTree::kFewestTriangles && !data.renderables[row].hasPose &&
      isFinite(modelFromWorld)) {
    const Ray inModel{modelFromWorld * glm::dvec4(ray.origin, 1), modelFromWorld * glm::dvec4(ray.direction, 0)};
    return PickingTree::of(mesh).firstAlong(inModel, from);
  }
  std::optional<TriangleTree::Hit> first;
  for (std::uint32_t triangle = 0; triangle < mesh.triangleCount(); ++triangle) {
    const glm::mat3 corners = worldCorners(data, row, triangle);
    const auto distance = intersect(ray, corners[0], corners[1], corners[2]);
    if (distance && *distance >= from && (!first || *distance < first->distance)) first = {triangle, *distance};
  }
  return first;
}

}  // namespace

void validatePick(const Ray& ray, std::span<const glm::vec4> clipPlanes) {
  require(isFinite(ray.origin) && isFinite(ray.direction) && ray.direction != glm::vec3(0),
          "a ray needs a finite origin and a direction");
  require(std::ranges::all_of(clipPlanes, [](glm::vec4 plane) { return isFinite(plane); }),
          "a clip plane must be finite");
}

std::optional<Hit> pickWithin(const SceneData& data, const Ray& ray, KeptStretch kept, Layers layers,
                              std::span<const glm::vec4> clipPlanes) {
  kept.clip(ray.origin, ray.direction, clipPlanes);
  const auto from = static_cast<float>(kept.from);
  TriangleTree::Hit first{0, static_cast<float>(kept.to)};
  Row firstRow = kNone;
  const auto distanceTo = [&](const Box& box) {
    const Box padded = paddedForRounding(box);
    const auto distance = intersect(ray, padded);
    return distance && *distance <= first.distance && !isCutAway(padded, clipPlanes) ? distance : std::nullopt;
  };
  data.index.searchNearFirst(distanceTo, first.distance, [&](const BoundsBatch& batch) {
    for (std::uint32_t lane = 0; lane < batch.count; ++lane) {
      const Row row = batch.rows[lane];
      if ((data.renderables[row].layers & layers) == 0 || !distanceTo(batch.at(lane).box())) continue;
      if (const auto hit = meetObject(data, row, ray, from); hit && hit->distance < first.distance) {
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

std::optional<Hit> pick(const Scene& scene, const Ray& ray, Layers layers, std::span<const glm::vec4> clipPlanes) {
  validatePick(ray, clipPlanes);
  SceneData& data = Internal::implementation(scene);
  data.refresh();
  return pickWithin(data, ray, {}, layers, clipPlanes);
}

}  // namespace vitrail
