#pragma once

#include <vitrail/geometry/ray.h>

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace vitrail {

/// A bounding volume hierarchy over a triangle list. The positions must outlive it, and change only with `refit`.
class TriangleTree {
 public:
  struct Hit {
    std::uint32_t triangle = 0;
    float distance = 0;
  };

  TriangleTree(std::span<const glm::vec3> positions, std::vector<std::uint32_t> indices);

  /// Hits nearer than `from` do not count.
  [[nodiscard]] std::optional<Hit> firstAlong(const Ray& ray, float from = 0) const;
  [[nodiscard]] std::optional<Hit> nearestTo(glm::vec3 point) const;
  /// Calls `visit(triangle)` for each triangle of the leaves whose box, and every box around it, passes `matters(box)`.
  template <class Matters, class Visit>
  void forEachIn(const Matters& matters, const Visit& visit) const {
    std::array<std::uint32_t, 64> waiting{};  // Halving keeps the depth below 32.
    for (std::size_t count = branches_.empty() ? 0 : 1; count > 0;) {
      const Branch& branch = branches_[waiting[--count]];
      if (!matters(branch.box)) continue;
      if (branch.count == 0) {
        waiting[count++] = branch.first;
        waiting[count++] = branch.first + 1;
      }
      for (std::uint32_t i = 0; i < branch.count; ++i) visit(order_[branch.first + i]);
    }
  }
  /// Takes in a triangle whose corners have moved, or are other vertices now. The tree keeps its shape.
  void refit(std::uint32_t triangle, const std::array<std::uint32_t, 3>& corners);

 private:
  struct Branch {
    Box box;
    std::uint32_t first = 0;  ///< Into `order_` for a leaf, else the first of two branches.
    std::uint32_t count = 0;  ///< Zero unless it is a leaf.
  };

  void linkUpwards();
  template <class ToBox, class ToTriangle>
  std::optional<Hit> search(const ToBox& toBox, const ToTriangle& toTriangle) const;

  std::span<const glm::vec3> positions_;
  std::vector<std::uint32_t> indices_;
  std::vector<std::uint32_t> order_;
  std::vector<Branch> branches_;
  // Only `refit` needs these.
  std::vector<std::uint32_t> parents_;  ///< By branch.
  std::vector<std::uint32_t> leaves_;   ///< By triangle.
};

/// The weights of a, b and c for the point of their triangle that is nearest to `point`.
[[nodiscard]] glm::vec3 nearestWeights(glm::vec3 point, glm::vec3 a, glm::vec3 b, glm::vec3 c);

}  // namespace vitrail
