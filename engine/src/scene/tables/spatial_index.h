#pragma once

#include <vitrail/geometry/bounds.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/flat_array.h"
#include "core/pool.h"

namespace vitrail {

/// A node's place in the flat arrays of a scene.
using Row = std::uint32_t;
inline constexpr std::uint32_t kNone = ~0U;

/// A sphere and a box around one centre, in world space. The object lies inside both.
struct ObjectBounds {
  glm::vec3 center{0};
  float radius = 0;
  glm::vec3 half{0};

  [[nodiscard]] Box box() const { return {center - half, center + half}; }
  [[nodiscard]] bool finite() const {
    return (((center.x + center.y) + (center.z + half.x)) + ((half.y + half.z) + radius)) * 0 == 0;
  }
};

/// The bounds of objects that lie close together, one array a coordinate for SIMD.
struct BoundsBatch {
  static constexpr std::uint32_t kCapacity = 64;
  using Lanes = std::array<float, kCapacity>;

  Lanes x{}, y{}, z{}, radius{}, halfX{}, halfY{}, halfZ{};
  std::array<Row, kCapacity> rows{};
  std::uint32_t count = 0;

  void set(std::uint32_t lane, Row row, const ObjectBounds& bounds) {
    x[lane] = bounds.center.x;
    y[lane] = bounds.center.y;
    z[lane] = bounds.center.z;
    radius[lane] = bounds.radius;
    halfX[lane] = bounds.half.x;
    halfY[lane] = bounds.half.y;
    halfZ[lane] = bounds.half.z;
    rows[lane] = row;
  }
  [[nodiscard]] ObjectBounds at(std::uint32_t lane) const {
    return {{x[lane], y[lane], z[lane]}, radius[lane], {halfX[lane], halfY[lane], halfZ[lane]}};
  }
};

/// An R-tree over the objects of a scene. An object that moves a little stays in its batch, and one that strays is
/// inserted anew. The tree is built from nothing only when the newcomers outnumber the rest.
class SpatialIndex {
 public:
  /// Adds or moves an object. Changes show after `commit`; until then, a row that was put is left alone.
  void put(Row row, const ObjectBounds& bounds) {
    if (contains(row)) {
      Batch& batch = batches_[places_[row] / BoundsBatch::kCapacity];
      const auto& [min, max] = batch.looseBounds;
      if (const glm::vec3& at = bounds.center;
          at.x >= min.x && at.y >= min.y && at.z >= min.z && at.x <= max.x && at.y <= max.y && at.z <= max.z) {
        batch.bounds.set(places_[row] % BoundsBatch::kCapacity, row, bounds);
        if (!std::exchange(batch.stale, true)) markStale(batch.group);
        return;
      }
      erase(row);
    }
    waiting_.push_back({bounds, row});
  }
  /// Says how many calls of `put` may follow, which saves a large scene from growing its lists in steps.
  void expect(std::size_t count) {
    if (size_ == 0) waiting_.reserve(count);
  }
  void erase(Row row);
  void commit();

  [[nodiscard]] bool contains(Row row) const { return row < places_.size() && places_[row] != kNone; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Box bounds() const { return root_ == kNone ? Box() : groups_[root_].box; }
  [[nodiscard]] std::size_t rebuilds() const { return rebuilds_; }

  /// Calls `visit(batch)` for each batch whose box, and every box around it, passes `matters(box)`.
  /// A batch is visited straight after its own box has passed.
  template <class Matters, class Visit>
  void search(const Matters& matters, const Visit& visit) const {
    std::array<std::uint32_t, kMostLevels * kFanOut> waiting;  // NOLINT(*-member-init): filled as it is used.
    std::size_t count = 0;
    if (root_ != kNone) waiting[count++] = root_;
    while (count > 0) {
      const Group& group = groups_[waiting[--count]];
      if (!matters(group.box)) continue;
      if (group.level == 0) visit(batches_[group.batch].bounds);
      for (std::uint32_t i = 0; i < group.childCount; ++i) waiting[count++] = group.children[i];
    }
  }

  /// As `search`, for the boxes whose `distanceTo(box)` is at most `limit`, which `visit` may lower. Near ones come
  /// first.
  template <class DistanceTo, class Visit>
  void searchNearFirst(const DistanceTo& distanceTo, const float& limit, const Visit& visit) const {
    std::array<std::pair<float, std::uint32_t>, kMostLevels * kFanOut> waiting;
    auto* end = waiting.data();
    const auto offer = [&](std::uint32_t group) {
      if (const std::optional<float> distance = distanceTo(groups_[group].box)) *end++ = {*distance, group};
    };
    if (root_ != kNone) offer(root_);
    while (end != waiting.data()) {
      const auto [distance, index] = *--end;
      if (distance > limit) continue;
      const Group& group = groups_[index];
      if (group.level == 0) visit(batches_[group.batch].bounds);
      auto* const children = end;
      for (std::uint32_t i = 0; i < group.childCount; ++i) offer(group.children[i]);
      std::sort(children, end, std::greater());
    }
  }

 private:
  static constexpr std::size_t kFanOut = 16;
  static constexpr std::size_t kMostLevels = 24;

  struct Group {
    Box box;
    Box home;  ///< Around the centres as they were inserted. Unlike `box`, one huge object does not swell it.
    std::uint32_t parent = kNone;
    std::uint32_t level = 0;
    std::uint32_t batch = kNone;  ///< At level 0.
    std::uint32_t childCount = 0;
    std::array<std::uint32_t, kFanOut> children{};
    bool stale = false;
  };
  struct Batch {
    BoundsBatch bounds;
    Box looseBounds;  ///< Where a centre may move without leaving.
    std::uint32_t group = kNone;
    bool stale = false;
  };
  struct Entry {
    ObjectBounds bounds;
    Row row = 0;
  };

  void rebuild();
  void insert(const Entry& entry);
  [[nodiscard]] std::uint32_t nearestLeaf(glm::vec3 center) const;
  std::uint32_t addLeaf(std::span<const Entry> entries);
  void fillLeaf(std::uint32_t leaf, std::span<const Entry> entries);
  void attach(std::uint32_t parent, std::uint32_t child);
  void attachBeside(std::uint32_t sibling, std::uint32_t group);
  void dropEmpty(std::uint32_t group);
  void markStale(std::uint32_t group);
  void refit(Group& group);
  static void halve(std::span<Entry> entries);

  Pool<Group> groups_;
  Pool<Batch, FlatArray> batches_;
  std::vector<std::uint32_t> places_;  ///< By row: the batch times its capacity, plus the lane.
  std::vector<Entry> waiting_;
  std::array<std::vector<std::uint32_t>, kMostLevels> staleByLevel_;
  std::uint32_t root_ = kNone;
  std::size_t size_ = 0;
  std::size_t rebuilds_ = 0;
};

}  // namespace vitrail
