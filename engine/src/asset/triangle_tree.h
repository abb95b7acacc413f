#pragma once

#include <vitrail/geometry/ray.h>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace vitrail {

/// A bounding volume hierarchy over a triangle list. The positions must outlive it unchanged.
class TriangleTree {
 public:
  struct Hit {
    std::uint32_t triangle = 0;
    float distance = 0;
  };

  TriangleTree(std::span<const glm::vec3> positions, std::vector<std::uint32_t> indices);

  [[nodiscard]] std::optional<Hit> firstAlong(const Ray& ray) const;
  [[nodiscard]] std::optional<Hit> nearestTo(glm::vec3 point) const;

 private:
  struct Branch {
    Box box;
    std::uint32_t first = 0;  ///< Into `order_` for a leaf, else the first of two branches.
    std::uint32_t count = 0;  ///< Zero unless it is a leaf.
  };

  template <class ToBox, class ToTriangle>
  std::optional<Hit> search(const ToBox& toBox, const ToTriangle& toTriangle) const;

  std::span<const glm::vec3> positions_;
  std::vector<std::uint32_t> indices_;
  std::vector<std::uint32_t> order_;
  std::vector<Branch> branches_;
};

/// The weights of a, b and c for the point of their triangle that is nearest to `point`.
[[nodiscard]] glm::vec3 nearestWeights(glm::vec3 point, glm::vec3 a, glm::vec3 b, glm::vec3 c);

}  // namespace vitrail
