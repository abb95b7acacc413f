#pragma once

#include <vitrail/visibility/stats.h>

#include "visibility/culling.h"
#include "visibility/detail/detail_chooser.h"
#include "visibility/item_maker.h"
#include "visibility/occlusion/occlusion_culler.h"

namespace vitrail {

/// Items in a row that one call can draw: copies of one mesh, or any meshes of one pool.
struct DrawBatch {
  std::uint32_t first = 0;
  std::uint32_t count = 0;
  Queue queue = Queue::solid;
};

/// What to draw for one view, sorted and batched. It keeps its memory from one view to the next.
class DrawList {
 public:
  [[nodiscard]] std::span<const DrawItem> items() const { return items_; }
  [[nodiscard]] std::span<const DrawBatch> batches() const { return batches_; }
  [[nodiscard]] std::span<const DrawItem> itemsOf(const DrawBatch& batch) const {
    return items().subspan(batch.first, batch.count);
  }
  [[nodiscard]] const ClusterCuts& cuts() const { return cuts_; }
  [[nodiscard]] bool has(Queue queues) const { return overlap(queues_, queues); }
  [[nodiscard]] float nearestGlass() const { return nearestGlass_; }
  /// For a view that goes by mobility: whether any object in it has `StyleTraits::changesByItself`.
  [[nodiscard]] bool changesByItself() const { return changesByItself_; }

 private:
  friend class DrawListBuilder;

  std::vector<DrawItem> items_;
  std::vector<DrawItem> scratch_;  ///< Sorting swaps it with the items.
  ClusterCuts cuts_;
  std::vector<DrawBatch> batches_;
  Queue queues_{};
  float nearestGlass_ = 1;
  bool changesByItself_ = false;
};

/// Fills draw lists. One serves all views of a renderer, which share its working memory.
class DrawListBuilder {
 public:
  /// The scene must be refreshed. Adds to the counts and times in `stats`.
  void build(const SceneData& scene, const View& view, Workers& workers, MeshPreparer& preparer, Stats& stats,
             DrawList& list);

 private:
  void keepByMobility(const ViewedScene& viewed, DrawList& list);
  /// Adds each item's order to its key, and returns how many are simplified.
  static std::size_t keyByOrder(const ViewedScene& viewed, DrawList& list);
  static void makeBatches(const ViewedScene& viewed, DrawList& list);

  StyleTraitsCache styles_;
  FrustumCuller frustum_;
  ItemMaker maker_;
  DetailChooser detail_;
  OcclusionCuller occlusion_;
  std::vector<Row> rows_;
};

}  // namespace vitrail
