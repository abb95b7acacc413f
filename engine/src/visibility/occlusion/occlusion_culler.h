#pragma once

#include "visibility/detail/cluster_cuts.h"
#include "visibility/item_maker.h"
#include "visibility/occlusion/coverage_buffer.h"

namespace vitrail {

/// Drops the objects and clusters that are hidden behind those that are large on the screen. It weighs what occluders
/// cost against what they save by counts, and keeps nothing from one frame to the next, so every run culls alike.
class OcclusionCuller {
 public:
  /// The radius, over w in clip space, above which an item is worth offering. Infinite if the view allows no culling.
  [[nodiscard]] static float leastOccluder(const View& view);
  /// Only what is hidden at all `samples` counts. Returns how many items were dropped. The rest keep their order.
  std::size_t dropHidden(const ViewedScene& viewed, const SamplePattern& samples, const ItemTotals& totals,
                         std::span<const std::uint32_t> offered, std::vector<DrawItem>& items, ClusterCuts& cuts);

 private:
  /// An item, or one cluster of it.
  struct Occluder {
    float distance;  ///< To its nearest point.
    float pixelRadius;
    std::uint32_t item;
    const Cluster* cluster;
  };

  void chooseOccluders(const ViewedScene& viewed, std::span<const std::uint32_t> offered,
                       std::span<const DrawItem> items, const ClusterCuts& cuts);
  /// Returns whether it drew any.
  bool drawOccluders(const ViewedScene& viewed, std::size_t triangles, std::span<const DrawItem> items,
                     ClusterCuts& cuts);
  /// Returns the nanoseconds that it took, by estimate, and 0 if it could not be used.
  double drawOccluder(const ViewedScene& viewed, const DrawItem& item, const ClusterCut* cut, TriangleRun run);
  /// Fills `samples_` with items that are spread evenly through the list.
  void takeSample(std::span<const DrawItem> items);
  /// The nanoseconds that drawing the items takes, estimated from a sample. With `onlyShowing`, it leaves out what the
  /// occluders so far hide, and drops such clusters.
  double drawingTimeOf(const ViewedScene& viewed, std::span<const DrawItem> items, ClusterCuts& cuts, bool onlyShowing);
  [[nodiscard]] bool isHidden(const ViewedScene& viewed, const Occluder& occluder, const DrawItem& item,
                              const ClusterCuts& cuts);
  void dropHiddenClusters(const ViewedScene& viewed, ClusterCuts& cuts);
  void dropHiddenClusters(ClusterCut& cut, ClusterCuts& cuts);
  /// Moves those that may show to the front, and returns their number. It tests only those with `fewestTriangles`.
  std::size_t keepShowing(const ViewedScene& viewed, std::span<DrawItem> items, std::size_t fewestTriangles,
                          const ClusterCuts& cuts);

  std::vector<Occluder> occluders_;
  CoverageBuffer buffer_;
  BoundsBatch boxes_;
  std::vector<DrawItem> samples_;
};

}  // namespace vitrail
