#include <vitrail/geometry/ray.h>

#include <algorithm>
#include <glm/geometric.hpp>

namespace vitrail {

std::optional<float> intersect(const Ray& ray, glm::vec3 a, glm::vec3 b, glm::vec3 c) {
  const glm::dvec3 origin(ray.origin);
  const glm::dvec3 direction(ray.direction);
  const glm::dvec3 toA = glm::dvec3(a) - origin;
  const glm::dvec3 toB = glm::dvec3(b) - origin;
  const glm::dvec3 toC = glm::dvec3(c) - origin;
  // The side on which the ray passes an edge depends on that edge alone, so both of its triangles agree.
  const glm::dvec3 sides(glm::dot(direction, glm::cross(toB, toC)), glm::dot(direction, glm::cross(toC, toA)),
                         glm::dot(direction, glm::cross(toA, toB)));
  if (std::min({sides.x, sides.y, sides.z}) < 0 && std::max({sides.x, sides.y, sides.z}) > 0) return std::nullopt;
  const glm::dvec3 normal = glm::cross(toB - toA, toC - toA);
  const double approach = glm::dot(direction, normal);
  if (approach == 0) return std::nullopt;
  const double distance = glm::dot(toA, normal) / approach;
  return distance >= 0 ? std::optional(static_cast<float>(distance)) : std::nullopt;
}

std::optional<float> intersect(const Ray& ray, const Box& box) {
  if (box.empty()) return std::nullopt;
  float enters = 0;
  float leaves = std::numeric_limits<float>::infinity();
  for (int axis = 0; axis < 3; ++axis) {
    const float toMin = box.min[axis] - ray.origin[axis];
    const float toMax = box.max[axis] - ray.origin[axis];
    if (ray.direction[axis] == 0) {
      if (toMin > 0 || toMax < 0) return std::nullopt;
      continue;
    }
    enters = std::max(enters, std::min(toMin / ray.direction[axis], toMax / ray.direction[axis]));
    leaves = std::min(leaves, std::max(toMin / ray.direction[axis], toMax / ray.direction[axis]));
  }
  constexpr float kRounding = 1.000001F;  // So that a ray through an edge or a flat box is not lost.
  return enters <= leaves * kRounding ? std::optional(enters) : std::nullopt;
}

}  // namespace vitrail
