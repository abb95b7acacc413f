#include "scene/picking/probe_tree.h"

#include <algorithm>
#include <array>
#include <bit>
#include <glm/geometric.hpp>
#include <numeric>
#include <utility>

#include "geometry/placement.h"

namespace vitrail {

/// A box in screen space around some homogeneous corners.
struct ProbeTree::Extent {
  explicit Extent(std::span<const glm::dvec4> corners) {
    const auto isAhead = [](const glm::dvec4& corner) { return corner.w > 0; };
    if (std::ranges::all_of(corners, isAhead)) {
      for (const glm::dvec4& corner : corners) {
        const glm::dvec3 place = glm::dvec3(corner) / corner.w;
        low = glm::min(low, place);
        high = glm::max(high, place);
      }
    } else if (std::ranges::any_of(corners, isAhead)) {
      std::swap(low, high);  // What passes the eye has no bounds on screen.
    }
  }

  [[nodiscard]] bool touches(const Branch& branch) const {
    return !branch.empty() && low.x <= branch.high.x && high.x >= branch.low.x && low.y <= branch.high.y &&
           high.y >= branch.low.y && high.z >= branch.low.z && low.z < branch.high.w;
  }

  glm::dvec3 low{std::numeric_limits<double>::infinity()};
  glm::dvec3 high{-std::numeric_limits<double>::infinity()};
};

/// A triangle as functions that are linear on screen. Homogeneous edge functions need no clipping.
struct ProbeTree::Footprint {
  enum class Cover { none, some, all };

  explicit Footprint(const glm::dmat3x4& triangle) : extent(std::array{triangle[0], triangle[1], triangle[2]}) {
    const auto flat = [&](int corner) {
      return glm::dvec3(triangle[corner].x, triangle[corner].y, triangle[corner].w);
    };
    edges = {glm::cross(flat(1), flat(2)), glm::cross(flat(2), flat(0)), glm::cross(flat(0), flat(1))};
    const double determinant = glm::dot(edges[0], flat(0));
    if (determinant == 0) return;
    facing = determinant > 0 ? 1 : -1;
    depth = (edges[0] * triangle[0].z + edges[1] * triangle[1].z + edges[2] * triangle[2].z) / determinant;
    for (glm::dvec3& edge : edges) edge *= facing;
  }

  /// How many of the branch's open probes it crosses. For a single probe it is none or all.
  [[nodiscard]] Cover coverOf(const Branch& branch) const {
    if (facing == 0 || !extent.touches(branch)) return Cover::none;
    const auto rangeOf = [&](const glm::dvec3& function) {
      const glm::dvec2 atLow = glm::dvec2(function) * glm::dvec2(branch.low);
      const glm::dvec2 atHigh = glm::dvec2(function) * glm::dvec2(branch.high);
      return std::pair(std::min(atLow.x, atHigh.x) + std::min(atLow.y, atHigh.y) + function.z,
                       std::max(atLow.x, atHigh.x) + std::max(atLow.y, atHigh.y) + function.z);
    };
    const auto [nearest, farthest] = rangeOf(depth);
    if (!(farthest >= branch.low.z && nearest < branch.high.w)) return Cover::none;
    bool all = nearest >= branch.high.z && farthest < branch.low.w;
    for (const glm::dvec3& edge : edges) {
      const auto [least, most] = rangeOf(edge);
      if (!(most >= 0)) return Cover::none;
      all = all && least >= 0;
    }
    return all ? Cover::all : Cover::some;
  }

  Extent extent;
  std::array<glm::dvec3, 3> edges{};  ///< None is negative inside.
  glm::dvec3 depth{0};
  int facing = 0;  ///< Zero if it is seen edge-on.
};

ProbeTree::ProbeTree(std::span<const Probe> probes)
    : branches_(2 * std::bit_ceil(probes.size())), order_(probes.size()) {
  const std::size_t firstLeaf = branches_.size() / 2;
  std::iota(order_.begin(), order_.end(), 0U);
  for (std::size_t width = firstLeaf; width > 2; width /= 2) {
    for (std::size_t first = 0; first + width / 2 < order_.size(); first += width) {
      const auto part = std::span(order_).subspan(first, std::min(width, order_.size() - first));
      Box spread;
      for (const std::uint32_t probe : part) spread.add(glm::vec3(probes[probe].pixel, 0));
      std::ranges::nth_element(part, part.begin() + static_cast<std::ptrdiff_t>(width / 2), {},
                               [&, axis = longestAxis(spread)](std::uint32_t i) { return probes[i].pixel[axis]; });
    }
  }
  for (std::size_t i = 0; i < order_.size(); ++i) {
    const Probe& probe = probes[order_[i]];
    branches_[firstLeaf + i].low = branches_[firstLeaf + i].high = {probe.pixel, probe.from, probe.to};
  }
  for (std::size_t branch = firstLeaf - 1; branch > 0; --branch) refit(branch);
}

/// Goes depth first, and below each branch for which `enter(branch)` returns true.
template <class Enter>
void ProbeTree::descend(const Enter& enter) const {
  for (std::size_t branch = 1; branch > 0;) {
    if (enter(branch) && !isLeaf(branch)) {
      branch *= 2;
      continue;
    }
    branch >>= std::countr_one(branch);  // Up to the nearest first child, or past the root.
    if (branch > 0) ++branch;
  }
}

bool ProbeTree::mayCross(const Box& box, const glm::dmat4& screenFromBox) const {
  if (box.empty() || allBlocked()) return false;
  std::array<glm::dvec4, 8> corners{};
  std::ranges::transform(cornersOf(box), corners.begin(),
                         [&](glm::vec3 corner) { return screenFromBox * glm::dvec4(corner, 1); });
  const Extent extent(corners);
  bool found = false;
  descend([&](std::size_t branch) {
    if (found || !extent.touches(branches_[branch])) return false;
    found = isLeaf(branch);
    return true;
  });
  return found;
}

void ProbeTree::block(const glm::dmat3x4& triangle) {
  const Footprint footprint(triangle);
  descend([&](std::size_t branch) {
    const Footprint::Cover cover = footprint.coverOf(branches_[branch]);
    if (cover == Footprint::Cover::all) blockBranch(branch);
    return cover == Footprint::Cover::some;
  });
}

void ProbeTree::wind(const glm::dmat3x4& triangle) {
  const Footprint footprint(triangle);
  descend([&](std::size_t branch) {
    const Footprint::Cover cover = footprint.coverOf(branches_[branch]);
    if (cover == Footprint::Cover::all) branches_[branch].winding += footprint.facing;
    if (cover == Footprint::Cover::some) branches_[branch].windsBelow = true;
    return cover == Footprint::Cover::some;
  });
}

void ProbeTree::blockWound() {
  descend([&](std::size_t branch) {
    const int winding = std::exchange(branches_[branch].winding, 0);
    if (std::exchange(branches_[branch].windsBelow, false) && !isLeaf(branch)) {
      branches_[2 * branch].winding += winding;
      branches_[2 * branch + 1].winding += winding;
      return true;
    }
    if (winding != 0) blockBranch(branch);
    return false;
  });
}

std::vector<bool> ProbeTree::blocked() const {
  std::vector<bool> result(order_.size(), true);
  descend([&](std::size_t branch) {
    if (branches_[branch].empty()) return false;
    if (isLeaf(branch)) result[order_[branch - branches_.size() / 2]] = false;
    return true;
  });
  return result;
}

void ProbeTree::refit(std::size_t branch) {
  branches_[branch].low = glm::min(branches_[2 * branch].low, branches_[2 * branch + 1].low);
  branches_[branch].high = glm::max(branches_[2 * branch].high, branches_[2 * branch + 1].high);
}

void ProbeTree::blockBranch(std::size_t branch) {
  branches_[branch] = {};
  for (branch /= 2; branch > 0; branch /= 2) refit(branch);
}

}  // namespace vitrail
