#include "visibility/software/triangle_culler.h"

#include <algorithm>
#include <numeric>

#include "visibility/occlusion/occlusion_culler.h"
#include "visibility/radix_sort.h"
#include "visibility/sort_key.h"

namespace vitrail {
namespace {

constexpr KeyField kIsRightField{63, 1};
constexpr KeyField kDistanceField{32, 16};
constexpr KeyField kIndexField{0, 32};

std::size_t indexOf(const DrawItem& sorted) { return kIndexField.of(sorted.key); }

std::size_t pixelsIn(const View& view) {
  return static_cast<std::size_t>(view.size.x) * static_cast<std::size_t>(view.size.y);
}

bool allowsTriangleCulling(const View& view) {
  constexpr std::size_t kMostPixelsInView = std::size_t{1} << 22U;
  return view.tuning.filtersTriangles && view.optimizations.frustumCulling &&
         std::isfinite(OcclusionCuller::leastOccluder(view)) && SampleDepths::kRun % view.samples.count == 0 &&
         pixelsIn(view) <= kMostPixelsInView &&
         std::max(view.size.x, view.size.y) <= std::numeric_limits<std::int16_t>::max();
}

}  // namespace

void TriangleCuller::cull(const SceneData& scene, const View& view, std::span<const DrawItem> items,
                          const ClusterCuts& cuts, Workers& workers) {
  results_.clear();
  const bool antiAliased = view.samples.count > 1;
  int& viewsToSkip =
      viewsToSkip_[!view.shadowCasters ? 0 : 1 + static_cast<std::size_t>(view.mobility == Mobility::moving)];
  if (!antiAliased && viewsToSkip > 0) {
    --viewsToSkip;
    return;
  }
  if (!allowsTriangleCulling(view)) return;
  styles_.reset(scene.materials, view);
  const ViewedScene viewed{scene, view, styles_};
  if (!choose(viewed, items, cuts)) return;
  results_.resize(items.size());
  split(viewed, cuts);
  workers.forEach(2, [&](std::size_t i) { draw(viewed, cuts, halves_[i]); });
  if (antiAliased) {
    workers.forEach(2, [&](std::size_t i) { testAgain(halves_[i], halves_[1 - i]); });
    return;
  }
  // Here the driver skips hidden pixels by itself, so it pays only where a good share of the triangles is hidden.
  const auto& [left, right] = halves_;
  constexpr int kViewsBetweenTries = 31;
  if (4 * (left.showing.size() + right.showing.size()) > 3 * (left.candidates + right.candidates))
    viewsToSkip = kViewsBetweenTries;
}

std::optional<std::span<const std::uint32_t>> TriangleCuller::showingOf(std::size_t item) const {
  if (results_.empty() || !results_[item].half) return std::nullopt;
  const auto& [half, first, count] = results_[item];
  return std::span(half->showing.vertices).subspan(3 * first, 3 * count);
}

bool TriangleCuller::choose(const ViewedScene& viewed, std::span<const DrawItem> items, const ClusterCuts& cuts) {
  const auto& [scene, view, styles] = viewed;
  sorted_.clear();
  std::size_t triangles = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const DrawItem& item = items[i];
    const MeshTable::Entry& mesh = scene.meshes[item.mesh];
    // Copies need a call each for it, which only a dense mesh and costly shading repay.
    constexpr std::size_t kFewestForCall = 256;
    if (mesh.summary.triangles < (item.pool == 0 ? kFewestForCall : 1)) continue;
    // Only what anti-aliasing wastes repays posing the vertices here too.
    if (item.pose != 0 && (view.samples.count == 1 || mesh.summary.vertices > 3 * mesh.summary.triangles)) continue;
    const StyleTraits& traits = styles.ofMaterial(item.material);
    const std::size_t own = cuts.triangleCountOf(scene, item);
    if (!traits.occludable || !traits.renumberable || traits.margin != 0 ||
        (item.pool == 0 && (own < kFewestForCall || (mesh.userCount > 1 && !traits.lit))))
      continue;
    triangles += own;
    sorted_.emplace_back(item).key = i;
  }
  constexpr std::size_t kFewestObjects = 16;
  return 64 * triangles >= pixelsIn(view) && (view.samples.count > 1 || sorted_.size() >= kFewestObjects);
}

/// Into halves with about as many triangles, each from near to far, so that most hidden ones are found at once.
void TriangleCuller::split(const ViewedScene& viewed, const ClusterCuts& cuts) {
  const Viewpoint& from = viewed.view.viewpoint;
  const glm::vec3 axis = from.distanceAxis();
  constexpr KeyField kColumnField{48, 6};
  std::array<std::size_t, 1U << kColumnField.bits> triangles{};
  for (DrawItem& item : sorted_) {
    const glm::vec3 center = viewed.scene.placements[item.row].bounds.center - from.eye;
    const glm::vec4 clip = from.clipFromRelative * glm::vec4(center, 1);
    const float across = std::abs(clip.x) < clip.w ? 0.5F + 0.5F * clip.x / clip.w : static_cast<float>(clip.x > 0);
    const auto column = static_cast<std::size_t>(across * (triangles.size() - 1));
    triangles[column] += cuts.triangleCountOf(viewed.scene, item);
    item.key |= kColumnField.of(column) | kDistanceField.of(orderedBits(glm::dot(axis, center)) >> 16U);
  }
  std::partial_sum(triangles.begin(), triangles.end(), triangles.begin());
  const auto middle =
      static_cast<std::size_t>(std::ranges::lower_bound(triangles, triangles.back() / 2) - triangles.begin());
  std::size_t onLeft = 0;
  for (DrawItem& item : sorted_) {
    const bool isRight = item.key >> kColumnField.shift > middle;
    item.key = (item.key & ~kColumnField.of(~0U)) | kIsRightField.of(isRight);
    onLeft += isRight ? 0 : 1;
  }
  sortByKey(sorted_, scratch_, ~kIndexField.of(~0U));
  halves_[0].items = std::span(sorted_).first(onLeft);
  halves_[1].items = std::span(sorted_).subspan(onLeft);
}

void TriangleCuller::draw(const ViewedScene& viewed, const ClusterCuts& cuts, Half& half) {
  const auto& [scene, view, styles] = viewed;
  const SampleGrid grid(view.size, view.samples, view.subpixelBits);
  half.clear(view);
  for (std::size_t i = 0; i < half.items.size(); ++i) {
    if (i + 3 < half.items.size()) prefetch(scene, {&half.items[i + 1], &half.items[i + 2], &half.items[i + 3]});
    const DrawItem& item = half.items[i];
    const MeshState& mesh = *scene.meshes[item.mesh].state;
    const StyleTraits& traits = styles.ofMaterial(item.material);  // It only reads, since `choose` has asked before.
    const PlacedMesh placed(scene, view, item, traits.doubleSided);
    const std::size_t first = half.showing.size();
    if (item.order == kInClusters) {
      for (const Cluster* cluster : cuts.clustersOf(cuts.of(item.row)))
        half.draw(placed, grid, TriangleRun(mesh, mesh.prepared.clusters(), *cluster), traits.occludes);
    } else if (item.pose != 0) {
      poseVertices(mesh, *scene.poseAt(item.row), half.posed);
      half.draw(placed, grid, TriangleRun(mesh, item.order).over(half.posed.data()), traits.occludes);
    } else {
      half.draw(placed, grid, TriangleRun(mesh, item.order), traits.occludes);
    }
    results_[indexOf(item)] = {&half, first, half.showing.size() - first};
  }
}

void TriangleCuller::testAgain(Half& half, const Half& other) {
  auto& [testsAgain, triangles, vertices] = half.showing;
  vertices.reserve(3 * triangles.capacity());
  vertices.resize(3 * triangles.size());
  for (const DrawItem& item : half.items) {
    Result& result = results_[indexOf(item)];
    std::uint32_t* start = vertices.data() + 3 * result.first;
    const std::uint32_t* end = keepShowingTriangles(half.depths, other.depths,
                                                    std::span(triangles).subspan(result.first, result.count), start);
    result.count = static_cast<std::size_t>(end - start) / 3;
  }
}

void TriangleCuller::Half::clear(const View& view) {
  constexpr float kOpen = std::numeric_limits<float>::infinity();
  for (int y = depths.low.y; y < depths.high.y; ++y) {
    float* row = &depths.depths[static_cast<std::size_t>(y) * depths.rowLength];
    std::fill(row + std::ptrdiff_t{depths.low.x} * depths.samples, row + std::ptrdiff_t{depths.high.x} * depths.samples,
              kOpen);
  }
  depths = {.depths = std::move(depths.depths),
            .samples = view.samples.count,
            .depthSign = view.viewpoint.reversedDepth ? -1.0F : 1.0F};
  const auto samples = static_cast<std::size_t>(depths.samples);
  depths.rowLength = static_cast<std::size_t>(view.size.x) * samples + SampleDepths::kRun;
  depths.depths.resize(depths.rowLength * static_cast<std::size_t>(view.size.y), kOpen);
  for (std::size_t i = 0; i < SampleDepths::kRun; ++i) {
    const std::size_t pixel = i / samples;
    depths.xs[i] = static_cast<float>(pixel) + view.samples.all[i % samples].x;
    depths.ys[i] = view.samples.all[i % samples].y;
  }
  showing.testsAgain = samples > 1;
  showing.triangles.clear();
  showing.vertices.clear();
  candidates = 0;
}

void TriangleCuller::Half::draw(const PlacedMesh& mesh, const SampleGrid& grid, TriangleRun run, bool occludes) {
  forEachProjectedBlock(mesh, grid, run,
                        [&](std::span<const std::uint32_t> vertices, const ClipBlock& block, std::uint64_t covering) {
                          candidates += static_cast<std::size_t>(std::popcount(covering));
                          drawSamples(depths, mesh, grid, block, vertices, covering, occludes, showing);
                        });
}

}  // namespace vitrail
