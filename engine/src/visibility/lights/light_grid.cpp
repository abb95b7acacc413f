#include "visibility/lights/light_grid.h"

#include <algorithm>
#include <cmath>

namespace vitrail {
namespace {

/// The first and the last of some cells.
struct CellRange {
  int first;
  int last;
};

int cellAt(double place, int count) { return static_cast<int>(std::clamp(place, 0.0, count - 1.0)); }

/// The columns or rows of a sphere, between the two planes `row = x * w` that touch it.
CellRange cellsAcross(const glm::dvec4& row, const glm::dvec4& w, const glm::dvec4& sphere, int count) {
  const glm::dvec4 center(glm::dvec3(sphere), 1);
  const double x = glm::dot(row, center);
  const double depth = glm::dot(w, center);
  const double squared = sphere.w * sphere.w;
  const double a = depth * depth - squared * glm::dot(glm::dvec3(w), glm::dvec3(w));
  if (!(a > 0)) return {0, count - 1};  // It reaches the plane of the eye.
  const double b = x * depth - squared * glm::dot(glm::dvec3(row), glm::dvec3(w));
  const double c = x * x - squared * glm::dot(glm::dvec3(row), glm::dvec3(row));
  const double root = std::sqrt(std::max(b * b - a * c, 0.0));
  return {cellAt((b - root) / a, count), cellAt((b + root) / a, count)};
}

/// Around the part of a sphere on the positive side of a plane.
glm::dvec4 cutBy(const glm::dvec4& sphere, const glm::dvec4& plane) {
  const double length = glm::length(glm::dvec3(plane));
  const double height = glm::dot(plane, glm::dvec4(glm::dvec3(sphere), 1)) / length;
  if (height >= 0) return sphere;
  return {glm::dvec3(sphere) - glm::dvec3(plane) * (height / length),
          std::sqrt(std::max(sphere.w * sphere.w - height * height, 0.0))};
}

bool isBounded(const LightGrid::Entry& entry) { return std::isfinite(entry.reach.radius); }

}  // namespace

void LightGrid::build(const View& view, std::span<const Entry> entries, bool divides) {
  constexpr int kMostSlices = 24;
  constexpr int kMostTilesAcross = 128;
  const auto bounded = static_cast<int>(std::ranges::count_if(entries, isBounded));
  glm::ivec3 size(1);
  if (bounded > 0 && divides) {
    size = {glm::clamp(view.size / view.tuning.lightTileSide, 1, kMostTilesAcross),
            std::clamp(bounded / 8, 1, kMostSlices)};
  }
  // Lights that reach far gain little from small cells, and would fill them all.
  const std::size_t mostListed = std::min((std::size_t{1} << 18U) + 64 * entries.size(), std::size_t{1} << 20U);
  for (;; size = (size + 1) / 2) {
    cut(view, entries, size);
    runs_.clear();
    std::size_t listed = 0;
    const auto fits = [&](const Entry& entry) {
      return (listed += addRuns(entry)) <= mostListed || size == glm::ivec3(1);
    };
    if (std::ranges::all_of(entries, fits)) {
      fillTable(listed);
      return;
    }
  }
}

void LightGrid::cut(const View& view, std::span<const Entry> entries, glm::ivec3 size) {
  size_ = size;
  const glm::vec3 axis = view.viewpoint.distanceAxis();
  float nearest = std::numeric_limits<float>::max();
  float farthest = -nearest;
  for (const Entry& entry : entries) {
    if (!isBounded(entry)) continue;
    nearest = std::min(nearest, glm::dot(axis, entry.reach.center) - entry.reach.radius);
    farthest = std::max(farthest, glm::dot(axis, entry.reach.center) + entry.reach.radius);
  }
  if (!view.viewpoint.isParallel()) nearest = std::max(nearest, 0.0F);
  if (!(nearest < farthest)) std::tie(nearest, farthest) = std::pair(0.0F, 1.0F);
  // Slices thicken with distance as tiles widen, up to this many times the first.
  const float growth = view.viewpoint.isParallel() ? 2 : std::max(farthest / std::max(nearest, farthest / 64), 2.0F);
  slicesPerOctave_ = static_cast<float>(size.z) / std::log2(growth);
  const float scale = (growth - 1) / (farthest - nearest);
  const glm::mat4 rows = glm::transpose(view.viewpoint.clipFromRelative);
  cellFromRelative_ = glm::transpose(glm::mat4((rows[0] + rows[3]) * (0.5F * static_cast<float>(size.x)),
                                               (rows[1] + rows[3]) * (0.5F * static_cast<float>(size.y)),
                                               glm::vec4(axis * scale, 1 - nearest * scale), rows[3]));
}

std::size_t LightGrid::addRuns(const Entry& entry) {
  const int firstOfList = static_cast<int>(entry.list) * size_.x * size_.y * size_.z;
  const auto add = [&](int first, int count) {
    runs_.push_back({static_cast<std::uint32_t>(firstOfList + first),
                     static_cast<std::uint32_t>(firstOfList + first + count), entry.number});
    return static_cast<std::size_t>(count);
  };
  if (!isBounded(entry) || size_ == glm::ivec3(1)) return add(0, size_.x * size_.y * size_.z);

  const glm::dmat4 rows = glm::transpose(glm::dmat4(cellFromRelative_));
  const glm::dvec4 whole(entry.reach.center, entry.reach.radius);
  const double middle = glm::dot(rows[2], glm::dvec4(entry.reach.center, 1));
  const double half = whole.w * glm::length(glm::dvec3(rows[2]));
  const auto sliceAt = [&](double z) { return cellAt(std::log2(std::max(z, 1.0)) * slicesPerOctave_, size_.z); };
  const auto beyondSlice = [&](int slice) {
    return rows[2] - glm::dvec4(0, 0, 0, std::exp2(slice / double{slicesPerOctave_}));
  };
  const CellRange slices{sliceAt(middle - half), sliceAt(middle + half)};
  std::size_t cells = 0;
  for (int z = slices.first; z <= slices.last; ++z) {
    glm::dvec4 inSlice = z > slices.first ? cutBy(whole, beyondSlice(z)) : whole;
    if (z < slices.last) inSlice = cutBy(inSlice, -beyondSlice(z + 1));
    const CellRange lines = cellsAcross(rows[1], rows[3], inSlice, size_.y);
    for (int y = lines.first; y <= lines.last; ++y) {
      glm::dvec4 inLine = y > lines.first ? cutBy(inSlice, rows[1] - rows[3] * static_cast<double>(y)) : inSlice;
      if (y < lines.last) inLine = cutBy(inLine, rows[3] * (y + 1.0) - rows[1]);
      if (inLine.w == 0) continue;
      const CellRange columns = cellsAcross(rows[0], rows[3], inLine, size_.x);
      cells += add((z * size_.y + y) * size_.x + columns.first, columns.last - columns.first + 1);
    }
  }
  return cells;
}

void LightGrid::fillTable(std::size_t listed) {
  const std::uint32_t lists = kLists * static_cast<std::uint32_t>(size_.x * size_.y * size_.z);
  // First how the length of a list differs from that of the one before, and then where its next number goes.
  places_.assign(lists + 1, 0);
  for (const Run& run : runs_) {
    ++places_[run.first];
    --places_[run.end];
  }
  if (const std::size_t needed = lists + 1 + listed; 5 * needed / 4 > table_.capacity())
    table_.reserve(2 * needed + 1024);
  table_.resize(lists + 1 + listed);
  for (std::uint32_t i = 0, length = 0, start = lists + 1; i <= lists; ++i, start += length) {
    length += std::exchange(places_[i], start);
    table_[i] = static_cast<float>(start);
  }
  for (const Run& run : runs_) {
    for (std::uint32_t i = run.first; i < run.end; ++i) table_[places_[i]++] = static_cast<float>(run.number);
  }
}

}  // namespace vitrail
