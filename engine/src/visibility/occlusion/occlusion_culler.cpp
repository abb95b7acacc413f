#include "visibility/occlusion/occlusion_culler.h"

#include <hwy/cache_control.h>

#include <algorithm>
#include <numbers>

namespace vitrail {
namespace {

/// Drawing a mesh of this many triangles costs more than any test of it.
constexpr std::size_t kHeavyTriangles = 256;

// The radius of an occluder, as a share of the view's height. Small ones count only where there are enough of them.
constexpr float kLargeRadius = 1.0F / 40;
constexpr float kSmallRadius = 1.0F / 100;

/// With smaller triangles, an occluder takes longer to draw than it is likely to save.
constexpr float kLeastSquaredRadiusPerTriangle = 2;

// Rough CPU times, which are weighed against those in `Tuning`. They are constants, so that every run culls alike.
constexpr double kNanosecondsPerOccluderTriangle = 15;
constexpr double kNanosecondsPerScannedRow = 90;
constexpr double kNanosecondsPerTest = 30;
constexpr double kNanosecondsPerInstance = 60;  ///< To sort, fill, upload and set up one.
constexpr double kNanosecondsPerCall = 1000;

/// Of the time that drawing what still shows would take, the share that is risked on further occluders.
constexpr double kRiskedShare = 1.0 / 8;
constexpr std::size_t kSampledItems = 127;

// Both are larger by what rounding may do.

inline ObjectBounds relativeTo(glm::vec3 eye, const ObjectBounds& bounds) {
  return {bounds.center - eye, 0, bounds.half + (glm::abs(bounds.center) + bounds.half) * 4e-7F};
}

ObjectBounds boundsOf(const Cluster& cluster) {
  const auto& [min, max] = cluster.box;
  return {(min + max) / 2.0F, 0, (max - min) / 2.0F + glm::max(glm::abs(min), glm::abs(max)) * 1e-6F};
}

}  // namespace

float OcclusionCuller::leastOccluder(const View& view) {
  return view.optimizations.occlusionCulling && view.orderIndependent && view.drawsWholeTriangles
             ? kSmallRadius * static_cast<float>(view.size.y) / view.pixelsPerUnit()
             : std::numeric_limits<float>::infinity();
}

void OcclusionCuller::chooseOccluders(const ViewedScene& viewed, std::span<const std::uint32_t> offered,
                                      std::span<const DrawItem> items, const ClusterCuts& cuts) {
  const auto& [scene, view, styles] = viewed;
  const Viewpoint& viewpoint = view.viewpoint;
  const glm::vec4 wFromRelative = glm::transpose(viewpoint.clipFromRelative)[3];
  const glm::vec3 ahead = viewpoint.ahead * glm::mat3(viewpoint.viewFromWorld);
  const float pixelsPerUnit = view.pixelsPerUnit();
  const auto height = static_cast<float>(view.size.y);
  float smallArea = 0;
  occluders_.clear();
  const auto consider = [&](std::uint32_t item, const Cluster* cluster, const Sphere& sphere, std::size_t triangles) {
    const glm::vec3 relative = sphere.center - viewpoint.eye;
    const float w = std::max(glm::dot(wFromRelative, glm::vec4(relative, 1)), 1e-6F * sphere.radius);
    const float radius = sphere.radius * pixelsPerUnit / w;
    if (radius < kSmallRadius * height ||
        radius * radius < kLeastSquaredRadiusPerTriangle * static_cast<float>(triangles))
      return;
    occluders_.push_back({glm::dot(ahead, relative) - sphere.radius, radius, item, cluster});
    if (radius < kLargeRadius * height) smallArea += std::numbers::pi_v<float> * radius * radius;
  };
  for (const std::uint32_t index : offered) {
    const DrawItem& item = items[index];
    const Placement& placement = scene.placements[item.row];
    if (item.order != kInClusters) {
      consider(index, nullptr, {placement.bounds.center, placement.bounds.radius},
               triangleCountOf(scene.meshes[item.mesh], item.order));
      continue;
    }
    for (const Cluster* cluster : cuts.clustersOf(cuts.of(item.row))) {
      const Sphere sphere{placed(placement.worldFromNode, cluster->box.center()),
                          glm::length(cluster->box.size()) / 2 * placement.stretch};
      consider(index, cluster, sphere, cluster->triangleCount);
    }
  }
  if (smallArea < 0.5F * static_cast<float>(view.size.x) * height)
    std::erase_if(occluders_, [&](const Occluder& own) { return own.pixelRadius < kLargeRadius * height; });
  std::ranges::sort(occluders_, {},
                    [](const Occluder& own) { return std::tuple(own.distance, own.item, own.cluster); });
}

bool OcclusionCuller::drawOccluders(const ViewedScene& viewed, std::size_t triangles, std::span<const DrawItem> items,
                                    ClusterCuts& cuts) {
  const Tuning& tuning = viewed.view.tuning;
  // An occluder's triangle costs about as much as one that a software driver draws, so a share of those bounds the
  // loss.
  std::size_t trianglesLeft = std::min(4096 + triangles / 8, tuning.mostOccluderTriangles);
  // They are drawn in rounds, from front to back, until a round saves less than it has cost.
  double showing = std::isfinite(tuning.freeOcclusionNanoseconds) ? drawingTimeOf(viewed, items, cuts, false) : 0;
  // The ground and a few walls always get their turn, since the nearest occluder alone often hides nothing.
  constexpr double kFreeScans = 6;
  const double rows = 1.0 * std::min(viewed.view.size.x, viewed.view.size.y) / CoverageTiles::kSide;
  const double granted = tuning.freeOcclusionNanoseconds + kFreeScans * rows * kNanosecondsPerScannedRow;
  const auto allowance = [&] { return granted + kRiskedShare * showing; };
  double spent = 0;
  bool anyDrawn = false;
  for (const Occluder& occluder : occluders_) {
    if (spent > allowance()) {
      const double before = std::exchange(showing, drawingTimeOf(viewed, items, cuts, true));
      if (before - showing < std::exchange(spent, 0)) break;
    }
    const DrawItem& item = items[occluder.item];
    const MeshState& mesh = *viewed.scene.meshes[item.mesh].state;
    const ClusterCut* cut = occluder.cluster ? &cuts.of(item.row) : nullptr;
    const TriangleRun run =
        cut ? TriangleRun(mesh, mesh.prepared.clusters(), *occluder.cluster) : TriangleRun(mesh, item.order);
    if (run.size() > trianglesLeft || kNanosecondsPerOccluderTriangle * static_cast<double>(run.size()) > allowance())
      continue;
    if (anyDrawn && isHidden(viewed, occluder, item, cuts)) continue;
    if (const double time = drawOccluder(viewed, item, cut, run); time > 0) {
      spent += time;
      trianglesLeft -= run.size();
      anyDrawn = true;
    }
  }
  return anyDrawn;
}

double OcclusionCuller::drawOccluder(const ViewedScene& viewed, const DrawItem& item, const ClusterCut* cut,
                                     TriangleRun run) {
  const auto& [scene, view, styles] = viewed;
  const ObjectBounds& bounds = scene.placements[item.row].bounds;
  const PlacedMesh placed =
      cut ? cut->placed : PlacedMesh(scene, view, item, styles.ofMaterial(item.material).doubleSided);
  // Vertices far from their mesh's origin land wherever the driver's rounding puts them.
  const float w = std::abs((view.viewpoint.clipFromRelative * glm::vec4(bounds.center - view.viewpoint.eye, 1)).w);
  if (placed.rounding * view.pixelsPerUnit() > 0.05F * std::max(w, view.viewpoint.isParallel() ? 0 : bounds.radius))
    return 0;
  return kNanosecondsPerScannedRow * static_cast<double>(buffer_.draw(placed, run)) +
         kNanosecondsPerOccluderTriangle * static_cast<double>(run.size());
}

void OcclusionCuller::takeSample(std::span<const DrawItem> items) {
  samples_.resize(std::min(kSampledItems, items.size()));
  for (std::size_t i = 0; i < samples_.size(); ++i) samples_[i] = items[i * items.size() / samples_.size()];
}

double OcclusionCuller::drawingTimeOf(const ViewedScene& viewed, std::span<const DrawItem> items, ClusterCuts& cuts,
                                      bool onlyShowing) {
  takeSample(items);
  const double itemsPerSample = static_cast<double>(items.size()) / static_cast<double>(samples_.size());
  if (onlyShowing) {
    dropHiddenClusters(viewed, cuts);
    samples_.resize(keepShowing(viewed, samples_, 1, cuts));
  }
  double triangles = 0;
  double calls = 0;
  for (const DrawItem& item : samples_) {
    const MeshTable::Entry& mesh = viewed.scene.meshes[item.mesh];
    if (item.order != kInClusters) triangles += itemsPerSample * static_cast<double>(triangleCountOf(mesh, item.order));
    calls += item.pool != 0 ? 0 : itemsPerSample / mesh.userCount;
  }
  for (ClusterCut& cut : cuts.all()) {
    for (const Cluster* cluster : cuts.clustersOf(cut)) triangles += cluster->triangleCount;
  }
  return triangles * viewed.view.tuning.nanosecondsPerTriangle + calls * kNanosecondsPerCall +
         itemsPerSample * static_cast<double>(samples_.size()) * kNanosecondsPerInstance;
}

bool OcclusionCuller::isHidden(const ViewedScene& viewed, const Occluder& occluder, const DrawItem& item,
                               const ClusterCuts& cuts) {
  const Viewpoint& viewpoint = viewed.view.viewpoint;
  boxes_.count = 1;
  boxes_.set(0, 0,
             occluder.cluster ? boundsOf(*occluder.cluster)
                              : relativeTo(viewpoint.eye, viewed.scene.placements[item.row].bounds));
  return buffer_.hidden(occluder.cluster ? cuts.of(item.row).placed.clipFromModel : viewpoint.clipFromRelative,
                        boxes_) != 0;
}

void OcclusionCuller::dropHiddenClusters(const ViewedScene& viewed, ClusterCuts& cuts) {
  for (ClusterCut& cut : cuts.all()) {
    const StyleTraits& traits = viewed.styles.ofMaterial(viewed.scene.renderables[cut.row].material);
    if (traits.occludable && traits.margin == 0) dropHiddenClusters(cut, cuts);
  }
}

void OcclusionCuller::dropHiddenClusters(ClusterCut& cut, ClusterCuts& cuts) {
  const std::span<const Cluster*> clusters = cuts.clustersOf(cut);
  cut.count = 0;
  for (std::size_t first = 0; first < clusters.size(); first += boxes_.count) {
    boxes_.count = static_cast<std::uint32_t>(std::min<std::size_t>(BoundsBatch::kCapacity, clusters.size() - first));
    for (std::uint32_t lane = 0; lane < boxes_.count; ++lane) boxes_.set(lane, 0, boundsOf(*clusters[first + lane]));
    const std::uint64_t hidden = buffer_.hidden(cut.placed.clipFromModel, boxes_);
    for (std::uint32_t lane = 0; lane < boxes_.count; ++lane) {
      if ((hidden >> lane & 1U) == 0) clusters[cut.count++] = clusters[first + lane];
    }
  }
}

std::size_t OcclusionCuller::keepShowing(const ViewedScene& viewed, std::span<DrawItem> items,
                                         std::size_t fewestTriangles, const ClusterCuts& cuts) {
  const auto& [scene, view, styles] = viewed;
  const glm::vec3 eye = view.viewpoint.eye;
  std::size_t kept = 0;
  for (std::size_t first = 0; first < items.size(); first += BoundsBatch::kCapacity) {
    const std::span<const DrawItem> some =
        items.subspan(first, std::min<std::size_t>(BoundsBatch::kCapacity, items.size() - first));
    std::uint64_t hidden = 0;
    std::uint32_t count = 0;
    for (std::uint32_t i = 0; i < some.size(); ++i) {
      const DrawItem& item = some[i];
      constexpr std::size_t kAhead = 16;
      hwy::Prefetch(&scene.placements[items[std::min(first + i + kAhead, items.size() - 1)].row].bounds);
      if (scene.meshes[item.mesh].summary.triangles < fewestTriangles) continue;
      if (item.order == kInClusters) {
        hidden |= static_cast<std::uint64_t>(cuts.of(item.row).count == 0) << i;
      } else if (const StyleTraits& traits = styles.ofMaterial(item.material); traits.occludable) {
        boxes_.set(count++, i, relativeTo(eye, displacedBounds(scene, item.row, traits.margin)));
      }
    }
    boxes_.count = count;
    for (std::uint64_t lanes = count == 0 ? 0 : buffer_.hidden(view.viewpoint.clipFromRelative, boxes_); lanes != 0;
         lanes &= lanes - 1)
      hidden |= std::uint64_t{1} << boxes_.rows[static_cast<std::size_t>(std::countr_zero(lanes))];
    if (hidden == 0 && kept == first) {
      kept += some.size();
      continue;
    }
    for (std::uint64_t rest = ~hidden & ~std::uint64_t{0} >> (64 - some.size()); rest != 0; rest &= rest - 1)
      items[kept++] = some[static_cast<std::size_t>(std::countr_zero(rest))];
  }
  return kept;
}

std::size_t OcclusionCuller::dropHidden(const ViewedScene& viewed, const SamplePattern& samples,
                                        const ItemTotals& totals, std::span<const std::uint32_t> offered,
                                        std::vector<DrawItem>& items, ClusterCuts& cuts) {
  constexpr std::size_t kManyObjects = 16;
  const bool hasEnoughToHide =
      items.size() >= kManyObjects || !cuts.all().empty() || (items.size() > 1 && totals.triangles >= kHeavyTriangles);
  if (offered.empty() || !hasEnoughToHide) return 0;
  chooseOccluders(viewed, offered, items, cuts);
  if (occluders_.empty()) return 0;
  buffer_.clear(viewed.view, samples);
  if (!drawOccluders(viewed, totals.triangles, items, cuts)) return 0;

  dropHiddenClusters(viewed, cuts);
  std::size_t fewestTriangles = 1;  // Points and lines are wider than their bounds.
  if (items.size() > 8 * kSampledItems) {
    // The less of a sample is hidden, the heavier an object must be to cost more to draw than to test.
    takeSample(items);
    const std::size_t hidden = kSampledItems - keepShowing(viewed, samples_, 1, cuts);
    const double testsPerFind = double{kSampledItems} / static_cast<double>(std::max<std::size_t>(hidden, 1));
    const double evenAt =
        (testsPerFind * kNanosecondsPerTest - kNanosecondsPerInstance) / viewed.view.tuning.nanosecondsPerTriangle;
    fewestTriangles = hidden <= kSampledItems / 20
                          ? kHeavyTriangles
                          : static_cast<std::size_t>(std::clamp<double>(evenAt, 1, kHeavyTriangles));
  }
  if (totals.mostTriangles < fewestTriangles) return 0;
  const std::size_t before = items.size();
  items.resize(keepShowing(viewed, items, fewestTriangles, cuts));
  return before - items.size();
}

}  // namespace vitrail
