#pragma once

#include <vitrail/geometry/bounds.h>

#include <cstddef>
#include <cstdint>
#include <glm/mat3x4.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec4.hpp>
#include <limits>
#include <span>
#include <vector>

namespace vitrail {

/// A range of depths at one place on screen. A triangle crosses it if it has a depth there from `from` to before `to`.
struct Probe {
  glm::dvec2 pixel{0};
  double from = 0;
  double to = 0;
};

/// A k-d tree over probes, into which triangles are drawn as into a depth buffer. Each triangle is looked at once
/// however many probes there are, and whole branches are settled at a time. A probe is open until something blocks it.
/// An edge that runs through n open probes visits about the square root of n branches.
/// Triangles are given as three homogeneous corners in screen space, and may reach behind the eye.
class ProbeTree {
 public:
  explicit ProbeTree(std::span<const Probe> probes);

  /// False only if nothing in the box crosses an open probe.
  [[nodiscard]] bool mayCross(const Box& box, const glm::dmat4& screenFromBox) const;
  /// Blocks the probes that a triangle crosses.
  void block(const glm::dmat3x4& triangle);
  /// Adds 1 or -1, by the way that a triangle faces, to the winding number of the probes that it crosses.
  void wind(const glm::dmat3x4& triangle);
  /// Blocks the probes whose winding number is not zero, and starts the count again.
  void blockWound();

  [[nodiscard]] bool allBlocked() const { return branches_[1].empty(); }
  /// For each probe, in the order in which they were given.
  [[nodiscard]] std::vector<bool> blocked() const;

 private:
  /// The bounds of the open probes below it, as x, y, `from` and `to`.
  struct Branch {
    glm::dvec4 low{std::numeric_limits<double>::infinity()};
    glm::dvec4 high{-std::numeric_limits<double>::infinity()};
    int winding = 0;  ///< It counts for all below.
    bool windsBelow = false;

    [[nodiscard]] bool empty() const { return low.x > high.x; }
  };
  struct Extent;
  struct Footprint;

  template <class Enter>
  void descend(const Enter& enter) const;
  [[nodiscard]] bool isLeaf(std::size_t branch) const { return 2 * branch >= branches_.size(); }
  void refit(std::size_t branch);
  void blockBranch(std::size_t branch);

  std::vector<Branch> branches_;      ///< Branch i is around 2 i and 2 i + 1. The second half has one for each probe.
  std::vector<std::uint32_t> order_;  ///< The probe of each leaf.
};

}  // namespace vitrail
