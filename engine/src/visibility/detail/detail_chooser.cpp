#include "visibility/detail/detail_chooser.h"

#include <algorithm>

namespace vitrail {
namespace {

/// A smaller mesh is drawn whole, however much of it is out of sight.
constexpr std::size_t kFewestTrianglesForClusters = 4096;
/// Ordering cannot be interrupted, so an edit would have to wait for a larger mesh.
constexpr std::size_t kMostTrianglesForCacheOrder = 4 * kMostTrianglesForLevels;

}  // namespace

/// The rules for one view.
class DetailChooser::Choice {
 public:
  Choice(const ViewedScene& viewed, MeshPreparer& preparer)
      : viewed_(viewed),
        preparer_(preparer),
        wFromRelative_(glm::transpose(viewed.view.viewpoint.clipFromRelative)[3]),
        wPerUnit_(glm::length(glm::vec3(wFromRelative_))),
        pixelsPerUnit_(viewed.view.pixelsPerUnit()) {}

  [[nodiscard]] const MeshTable::Entry& meshOf(const DrawItem& item) const { return viewed_.scene.meshes[item.mesh]; }
  [[nodiscard]] bool isLarge(const DrawItem& item) const {
    return meshOf(item).summary.triangles > kMostTrianglesForLevels;
  }

  /// None for an item that has to be drawn as it is.
  [[nodiscard]] std::optional<Candidate> candidateOf(DrawItem& item) const {
    const auto& [scene, view, styles] = viewed_;
    const MeshSummary& mesh = meshOf(item).summary;
    if (!mesh.steady || mesh.triangles < kFewestTrianglesToPrepare || item.order != kOwnOrder) return std::nullopt;
    const StyleTraits& traits = styles.ofMaterial(item.material);
    const float tolerance = view.optimizations.detailTolerance;
    const bool rigid = item.pose == 0;
    const bool simplifiable = traits.simplifiable && rigid && tolerance > 0 && !mesh.hasOwnAttributes;
    const bool reorderable = traits.reorderable && view.optimizations.vertexCacheOrder;
    if (!simplifiable && !reorderable) return std::nullopt;

    const Placement& placement = scene.placements[item.row];
    const float nearestW = glm::dot(wFromRelative_, glm::vec4(placement.bounds.center - view.viewpoint.eye, 1)) -
                           placement.bounds.radius * wPerUnit_;
    const float pixelRadius = nearestW > 0 ? placement.bounds.radius * pixelsPerUnit_ / nearestW : 1e9F;
    // With triangles larger than a few pixels, no level could repay the time that it takes to make.
    const bool wantsLevels = simplifiable && pixelRadius * pixelRadius <= 2 * static_cast<float>(mesh.triangles);
    const bool cullsClusters = reorderable && rigid && traits.margin == 0 && view.optimizations.frustumCulling;
    // With the eye among its parts, most of them are beside the view or behind others.
    const bool surrounds =
        mesh.triangles >= kFewestTrianglesForClusters && pixelRadius > 4 * static_cast<float>(view.size.y);
    return Candidate{&item,
                     &preparer_.recordOf(scene, item.mesh, view.epoch),
                     wantsLevels ? tolerance * nearestW / (pixelsPerUnit_ * placement.stretch) : 0,
                     simplifiable,
                     reorderable,
                     isLarge(item) ? simplifiable || cullsClusters : surrounds && cullsClusters && !wantsLevels};
  }

  [[nodiscard]] bool has(const Candidate& own, MeshPreparation kind) const {
    return MeshPreparer::canUse(*own.record, kind, viewed_.view.epoch);
  }

  void wish(const Candidate& own, MeshPreparation kind) const {
    const MeshTable::Entry& mesh = meshOf(*own.item);
    const double savedShare = kind == MeshPreparation::cacheOrder ? 0.2 : 0.8;
    preparer_.wish(*own.record, mesh.mesh, kind,
                   mesh.summary.triangles * viewed_.view.tuning.nanosecondsPerTriangle * savedShare);
  }

  /// Returns whether one is made and fine enough.
  bool takeLevel(const Candidate& own) const {
    if (own.allowedError == 0 || !has(own, isLarge(*own.item) ? MeshPreparation::clusters : MeshPreparation::levels))
      return false;
    const std::vector<DetailLevel>& levels = levelsOf(*meshOf(*own.item).state);
    const auto usable = std::ranges::upper_bound(levels, own.allowedError, {}, &DetailLevel::error) - levels.begin();
    if (usable > 0) own.item->order = static_cast<std::uint8_t>(kFirstDetailLevel + usable - 1);
    return usable > 0;
  }

 private:
  const ViewedScene& viewed_;
  MeshPreparer& preparer_;
  glm::vec4 wFromRelative_;
  float wPerUnit_;
  float pixelsPerUnit_;
};

std::size_t DetailChooser::chooseClusters(const ViewedScene& viewed, MeshPreparer& preparer, std::span<DrawItem> items,
                                          std::span<const std::uint32_t> occluders, ClusterCuts& cuts) {
  const Choice choice(viewed, preparer);
  candidates_.clear();
  for (DrawItem& item : items) {
    if (choice.meshOf(item).summary.triangles < kFewestTrianglesForClusters) continue;
    if (const auto own = choice.candidateOf(item); own && own->wantsClusters)
      choice.wish(candidates_.emplace_back(*own), MeshPreparation::clusters);
  }
  const std::size_t pending = preparer.settle(viewed.view.epoch);
  for (const Candidate& own : candidates_) {
    if (!choice.has(own, MeshPreparation::clusters) || choice.takeLevel(own)) continue;
    own.item->order = kInClusters;
    own.item->pool = 0;
    // A mesh that can have levels is simplified by those alone.
    cuts.add(viewed, *own.item,
             own.simplifiable && choice.isLarge(*own.item) ? viewed.view.optimizations.detailTolerance : 0);
  }
  for (const std::uint32_t index : occluders) {
    if (const auto own = choice.candidateOf(items[index])) choice.takeLevel(*own);
  }
  return pending;
}

std::size_t DetailChooser::chooseLevels(const ViewedScene& viewed, MeshPreparer& preparer, std::span<DrawItem> items) {
  const Choice choice(viewed, preparer);
  candidates_.clear();
  for (DrawItem& item : items) {
    const auto own = choice.candidateOf(item);
    if (!own || (choice.isLarge(item) && own->wantsClusters) || choice.takeLevel(*own)) continue;
    candidates_.push_back(*own);
    if (own->allowedError > 0) choice.wish(*own, MeshPreparation::levels);
  }
  std::size_t pending = preparer.settle(viewed.view.epoch);

  // Posing makes a vertex costly. In a shadow map, those that a crease or a seam has split need it only once.
  const auto orderOf = [&](const Candidate& own) {
    const bool needsOnlyPlaces = viewed.styles.ofMaterial(own.item->material).needsOnlyPlaces;
    return needsOnlyPlaces && own.item->pose != 0 ? MeshPreparation::depthOrder : MeshPreparation::cacheOrder;
  };
  std::erase_if(candidates_, [&](const Candidate& own) {
    const bool awaitsLevels = own.allowedError > 0 && !choice.has(own, MeshPreparation::levels);
    const MeshTable::Entry& mesh = choice.meshOf(*own.item);
    return awaitsLevels || choice.takeLevel(own) || !own.reorderable ||
           (mesh.state->data.indices.empty() && orderOf(own) == MeshPreparation::cacheOrder) ||
           mesh.summary.triangles > kMostTrianglesForCacheOrder;
  });
  for (const Candidate& own : candidates_) choice.wish(own, orderOf(own));
  pending += preparer.settle(viewed.view.epoch);
  for (const Candidate& own : candidates_) {
    if (choice.has(own, orderOf(own)))
      own.item->order = orderOf(own) == MeshPreparation::depthOrder ? kDepthOrder : kCacheOrder;
  }
  return pending;
}

}  // namespace vitrail
