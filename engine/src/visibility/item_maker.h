#pragma once

#include <mutex>

#include "core/workers.h"
#include "visibility/draw_item.h"
#include "visibility/style_traits.h"

namespace vitrail {

/// A mesh with more users is instanced, and not merged.
inline constexpr std::uint32_t kMostMergedCopies = 4;
/// A scene with fewer different meshes needs few calls anyway.
inline constexpr std::size_t kFewestMeshesToMerge = 64;

/// What the items of a list, or of a part of it, add up to.
struct ItemTotals {
  std::size_t items = 0;
  std::size_t occluders = 0;
  std::size_t triangles = 0;  ///< At full detail.
  std::uint32_t mostTriangles = 0;
  bool anyGlass = false;
  /// The least `Viewpoint::depthOf` the centres of the glass in the frustum, hidden or not.
  float nearestGlass = 1;
};

/// Turns the rows in view into items with their sort keys, on several threads if there are many.
class ItemMaker {
 public:
  /// The items keep the order of the rows. `leastOccluder` is the radius, over w in clip space, above which an item may
  /// occlude others.
  ItemTotals make(const ViewedScene& viewed, std::span<const Row> rows, float leastOccluder, Workers& workers,
                  std::vector<DrawItem>& items);
  /// The indices of those that may.
  [[nodiscard]] std::span<const std::uint32_t> occluders() const { return {occluders_.data(), occluderCount_}; }

 private:
  struct StyleFacts;

  /// Writes from `items` and `occluders` on, and counts its items from 0.
  ItemTotals makePart(const ViewedScene& viewed, std::span<const Row> rows, DrawItem* items, std::uint32_t* occluders);
  StyleFacts factsOf(const ViewedScene& viewed, std::uint32_t material);
  /// The number of a layout among those of this list, or 0 if there are too many or the view merges none.
  std::uint8_t poolOf(const View& view, std::uint32_t layout);

  float leastOccluder_ = 0;
  bool sortsMerged_ = true;
  std::vector<ItemTotals> parts_;
  std::vector<std::uint32_t> occluders_;
  std::size_t occluderCount_ = 0;
  std::mutex mutex_;  ///< For the layouts and the cache of styles, which fill as the parts meet them.
  std::vector<std::uint32_t> layouts_;
};

}  // namespace vitrail
