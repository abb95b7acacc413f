#include "visibility/draw_list.h"

#include "core/stopwatch.h"
#include "visibility/radix_sort.h"
#include "visibility/sort_key.h"

namespace vitrail {

void DrawListBuilder::build(const SceneData& scene, const View& view, Workers& workers, MeshPreparer& preparer,
                            Stats& stats, DrawList& list) {
  Stopwatch watch;
  styles_.reset(scene.materials, view);
  const ViewedScene viewed{scene, view, styles_};
  if (view.chosenRows.empty()) {
    frustum_.findRows(scene, view, styles_, workers, rows_);
  } else {
    rows_.assign(view.chosenRows.begin(), view.chosenRows.end());
  }
  if (view.mobility != Mobility::any) keepByMobility(viewed, list);
  if (rows_.size() > list.items_.capacity()) {
    // With room to spare, so that a view that grows a little does not move them.
    list.items_.reserve(2 * rows_.size());
    list.scratch_.reserve(2 * rows_.size());
  }
  const ItemTotals totals = maker_.make(viewed, rows_, OcclusionCuller::leastOccluder(view), workers, list.items_);
  list.nearestGlass_ = totals.nearestGlass;
  const bool anyDense = totals.mostTriangles >= kFewestTrianglesToPrepare;
  stats.objects += scene.index.size();
  stats.culled += scene.index.size() - list.items_.size();
  list.cuts_.clear();
  if (anyDense) stats.pending += detail_.chooseClusters(viewed, preparer, list.items_, maker_.occluders(), list.cuts_);
  stats.cullMs += watch.lap();

  // The backdrop for glass has one sample, at the centre of each pixel.
  SamplePattern samples = view.samples;
  if (totals.anyGlass && samples.count > 1 && samples.count < SamplePattern::kMostSamples)
    samples.all[static_cast<std::size_t>(samples.count++)] = glm::vec2(0.5F);
  stats.occluded += occlusion_.dropHidden(viewed, samples, totals, maker_.occluders(), list.items_, list.cuts_);
  stats.occlusionMs += watch.lap();

  if (anyDense) {
    stats.pending += detail_.chooseLevels(viewed, preparer, list.items_);
    stats.simplified += keyByOrder(viewed, list);
  }
  sortByKey(list.items_, list.scratch_);
  makeBatches(viewed, list);
  stats.sortMs += watch.lap();
}

void DrawListBuilder::keepByMobility(const ViewedScene& viewed, DrawList& list) {
  list.changesByItself_ = false;
  std::erase_if(rows_, [&](Row row) {
    const bool byItself = styles_.ofMaterial(viewed.scene.renderables[row].material).changesByItself;
    list.changesByItself_ |= byItself;
    return (byItself || viewed.scene.moving.has(row)) != (viewed.view.mobility == Mobility::moving);
  });
}

std::size_t DrawListBuilder::keyByOrder(const ViewedScene& viewed, DrawList& list) {
  std::size_t simplified = 0;
  for (DrawItem& item : list.items_) {
    if (viewed.view.sort == SortOrder::automatic && viewed.scene.meshes[item.mesh].userCount > 1)
      item.key |= kOrderField.of(item.order);
    simplified += static_cast<std::size_t>(
        item.order == kInClusters
            ? !std::ranges::all_of(list.cuts_.clustersOf(list.cuts_.of(item.row)), &Cluster::isOriginal)
            : item.order >= kFirstDetailLevel);
  }
  return simplified;
}

void DrawListBuilder::makeBatches(const ViewedScene& viewed, DrawList& list) {
  const MaterialTable& materials = viewed.scene.materials;
  list.batches_.clear();
  list.queues_ = {};
  const auto count = static_cast<std::uint32_t>(list.items_.size());
  for (std::uint32_t first = 0, end = 1; first < count; first = end++) {
    const DrawItem head = list.items_[first];
    const std::uint32_t style = materials[head.material].style;
    const auto joins = [&](const DrawItem& item) {
      const bool isCopy = item.mesh == head.mesh && item.order == head.order && item.pose == head.pose;
      return item.pool == head.pool && (head.pool != 0 || isCopy) && item.mirrored == head.mirrored &&
             item.unshadowed == head.unshadowed && materials[item.material].style == style;
    };
    if (viewed.view.optimizations.instancing && head.order != kInClusters) {
      while (end < count && joins(list.items_[end])) ++end;
    }
    list.batches_.push_back({first, end - first, viewed.styles.ofMaterial(head.material).queue});
    list.queues_ = list.queues_ | list.batches_.back().queue;
  }
}

}  // namespace vitrail
