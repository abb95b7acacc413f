#pragma once

#include <vitrail/core/export.h>
#include <vitrail/geometry/bounds.h>

#include <glm/vec3.hpp>
#include <optional>

namespace vitrail {

struct Ray {
  glm::vec3 origin{0};
  glm::vec3 direction{0, 0, -1};  ///< Distances along the ray are in multiples of its length.

  [[nodiscard]] glm::vec3 at(float distance) const { return origin + direction * distance; }
};

/// How far along the ray it meets the triangle, from either side. Neighbours leave no gap along a shared edge.
[[nodiscard]] VITRAIL_API std::optional<float> intersect(const Ray& ray, glm::vec3 a, glm::vec3 b, glm::vec3 c);
/// How far along the ray it enters the box; zero if it starts inside.
[[nodiscard]] VITRAIL_API std::optional<float> intersect(const Ray& ray, const Box& box);

}  // namespace vitrail
