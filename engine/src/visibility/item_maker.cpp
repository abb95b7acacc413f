#include "visibility/item_maker.h"

#include <hwy/cache_control.h>
#include <vitrail/geometry/frustum.h>

#include "visibility/sort_key.h"

namespace vitrail {
namespace {

/// The key of an item that is not grouped by its state.
std::uint64_t plainKeyOf(const SceneData& scene, Row row, SortOrder sort, float depth) {
  if (sort == SortOrder::asAdded) return scene.hierarchy.birthOrder(scene.hierarchy.slotAt(row));
  if (sort != SortOrder::automatic) return orderedBits(sort == SortOrder::frontToBack ? depth : -depth);
  return kQueueField.of(3) | orderedBits(-depth);
}

/// A mesh with one user has no copies to batch with, so it is left free to sort by depth.
std::uint64_t keyInStyleOf(const Renderable& renderable, const MeshTable::Entry& mesh, const Placement& placement,
                           float depth) {
  return kUnshadowedField.of(!renderable.receivesShadows) | kMeshField.of(mesh.userCount > 1 ? renderable.mesh : 0) |
         kMirroredField.of(placement.mirrored) | kSkinnedField.of(placement.skinned) |
         kDepthField.of(orderedBits(depth) >> 16U);
}

inline std::uint8_t poseOf(const SceneData& scene, Row row, const Renderable& renderable, const Placement& placement) {
  if (!renderable.hasPose) return 0;
  const Pose& pose = *scene.poseAt(row);
  const bool skinned = placement.shown ? placement.skinned : pose.skins(scene.meshAt(row));
  return static_cast<std::uint8_t>((skinned ? DrawItem::kSkinned : 0) |
                                   (pose.morphCount(scene.meshAt(row)) > 0 ? DrawItem::kMorphed : 0));
}

bool castsShadow(const Renderable& renderable, const MeshTable::Entry& mesh) {
  return mesh.summary.triangles > 0 && renderable.castsShadows;
}

bool canMerge(const MeshTable::Entry& mesh, std::uint32_t mergesBelow) {
  return mesh.userCount <= kMostMergedCopies && mesh.summary.vertices < mergesBelow && mesh.summary.layout != 0;
}

float dotAsPoint(const glm::vec4& plane, const glm::vec3& point) {
  return (plane.x * point.x + plane.y * point.y) + (plane.z * point.z + plane.w);
}

void noteGlass(const View& view, const ObjectBounds& bounds, ItemTotals& totals) {
  totals.anyGlass = true;
  // The list may have more than is in the frustum, and the picture must not depend on how much.
  const Frustum frustum = frustumOf(view.viewpoint.clipFromWorld);
  if (classify(frustum, bounds.box()).containment != Containment::outside &&
      classify(frustum, Sphere{bounds.center, bounds.radius}).containment != Containment::outside) {
    totals.nearestGlass = std::min(totals.nearestGlass, view.viewpoint.depthOf(bounds.center));
  }
}

}  // namespace

/// What follows from a style alone.
struct ItemMaker::StyleFacts {
  std::uint64_t key = 0;
  std::uint32_t style = kNone;
  std::uint32_t mergesBelow = 0;  ///< Vertices.
  bool grouped = false;           ///< It is sorted by state first.
  bool leftOut = false;
  bool isGlass = false;
  bool occludes = false;
};

ItemTotals ItemMaker::make(const ViewedScene& viewed, std::span<const Row> rows, float leastOccluder, Workers& workers,
                           std::vector<DrawItem>& items) {
  const Optimizations& optimizations = viewed.view.optimizations;
  leastOccluder_ = leastOccluder;
  sortsMerged_ = !optimizations.vertexCacheOrder || !optimizations.instancing ||
                 rows.size() <= viewed.view.tuning.mostSortedWhenMerged;
  layouts_.clear();
  items.resize(rows.size());
  occluders_.resize(std::max(occluders_.size(), items.capacity()));
  parts_.reserve(items.capacity() / kNumbersInRange + 1);
  parts_.assign(rows.size() / kNumbersInRange + 1, {});
  forEachRange(&workers, rows.size(), [&](std::size_t first, std::size_t end) {
    if (first < end)
      parts_[first / kNumbersInRange] =
          makePart(viewed, rows.subspan(first, end - first), &items[first], &occluders_[first]);
  });

  ItemTotals all;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const ItemTotals& part = parts_[i];
    const std::size_t first = i * kNumbersInRange;
    if (all.items < first && part.items > 0) std::copy_n(&items[first], part.items, &items[all.items]);
    for (std::size_t k = 0; k < part.occluders; ++k)
      occluders_[all.occluders++] = occluders_[first + k] + static_cast<std::uint32_t>(all.items);
    all.items += part.items;
    all.triangles += part.triangles;
    all.mostTriangles = std::max(all.mostTriangles, part.mostTriangles);
    all.anyGlass |= part.anyGlass;
    all.nearestGlass = std::min(all.nearestGlass, part.nearestGlass);
  }
  items.resize(all.items);
  occluderCount_ = all.occluders;
  return all;
}

ItemTotals ItemMaker::makePart(const ViewedScene& viewed, std::span<const Row> rows, DrawItem* items,
                               std::uint32_t* occluders) {
  const SceneData& scene = viewed.scene;
  const View& view = viewed.view;
  const glm::vec4 depthFromWorld = glm::vec4(view.viewpoint.ahead, 0) * view.viewpoint.viewFromWorld;
  const glm::vec4 wFromWorld = glm::transpose(view.viewpoint.clipFromWorld)[3];
  // Copies, since the compiler must take each byte that the loop stores to change anything.
  const Renderable* renderables = &scene.renderables[0];
  const Placement* placements = &scene.placements[0];
  const MeshTable::Entry* meshes = &scene.meshes[0];
  const MaterialTable::Entry* materials = &scene.materials[0];
  const Layers layers = view.layers;
  const bool onlyCasters = view.shadowCasters;
  const float leastOccluder = leastOccluder_;
  const std::uint64_t keptWhenMerged = sortsMerged_ ? ~std::uint64_t{0} : ~kDepthField.of(~0U);
  // What the part has met lately, so that it seldom needs the lock.
  std::array<StyleFacts, 32> styles;
  std::array<std::pair<std::uint32_t, std::uint8_t>, 1U << kOrderField.bits> pools{};
  ItemTotals totals;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    constexpr std::size_t kAhead = 16;
    const Row coming = rows[std::min(i + kAhead, rows.size() - 1)];
    hwy::Prefetch(&renderables[coming]);
    hwy::Prefetch(&placements[coming].bounds);
    hwy::Prefetch(&placements[coming].skinned);
    const Row row = rows[i];
    const Renderable renderable = renderables[row];
    const Placement& placement = placements[row];
    const MeshTable::Entry& mesh = meshes[renderable.mesh];
    StyleFacts& style = styles[materials[renderable.material].style % styles.size()];
    if (style.style != materials[renderable.material].style) style = factsOf(viewed, renderable.material);
    if ((renderable.layers & layers) == 0 || style.leftOut || (onlyCasters && !castsShadow(renderable, mesh))) continue;
    if (style.isGlass) noteGlass(view, placement.bounds, totals);
    totals.triangles += mesh.summary.triangles;
    totals.mostTriangles = std::max(totals.mostTriangles, mesh.summary.triangles);
    if (style.occludes && placement.bounds.radius > leastOccluder * dotAsPoint(wFromWorld, placement.bounds.center) &&
        !renderable.hasPose && mesh.summary.triangles > 0)
      occluders[totals.occluders++] = static_cast<std::uint32_t>(totals.items);

    const std::uint8_t pose = poseOf(scene, row, renderable, placement);
    const float depth = dotAsPoint(depthFromWorld, placement.bounds.center);
    std::uint64_t key = style.grouped ? style.key | keyInStyleOf(renderable, mesh, placement, depth)
                                      : plainKeyOf(scene, row, view.sort, depth);
    std::uint8_t pool = 0;
    if (pose == 0 && canMerge(mesh, style.mergesBelow)) {
      const std::uint32_t hash = mesh.summary.layout * 0x9E3779B1U >> (32 - kOrderField.bits);
      if (pools[hash].first != mesh.summary.layout)
        pools[hash] = {mesh.summary.layout, poolOf(view, mesh.summary.layout)};
      pool = pools[hash].second;
      // The layout takes the place of the order, which does not keep merged meshes apart.
      if (style.grouped && view.orderIndependent && mesh.userCount == 1)
        key = (key & keptWhenMerged) | kOrderField.of(hash);
    }
    items[totals.items++] = {key,       row,  renderable.mesh,    renderable.material,
                             kOwnOrder, pool, placement.mirrored, !renderable.receivesShadows,
                             pose};
  }
  return totals;
}

ItemMaker::StyleFacts ItemMaker::factsOf(const ViewedScene& viewed, std::uint32_t material) {
  const auto& [scene, view, styles] = viewed;
  const std::scoped_lock lock(mutex_);
  const StyleTraits& traits = styles.ofMaterial(material);
  const std::uint32_t style = scene.materials[material].style;
  const bool merges =
      traits.renumberable && view.tuning.mostPooledVertices > 0 && scene.meshes.size() >= kFewestMeshesToMerge;
  return {.key = kQueueField.of(static_cast<unsigned>(traits.queue) / 2) |
                 (view.tuning.specializesShaders
                      ? kStyleField.of(style)
                      : kFamilyField.of(scene.materials.familyOf(style)) | kStyleInFamilyField.of(style)),
          .style = style,
          .mergesBelow = merges ? static_cast<std::uint32_t>(view.tuning.mostPooledVertices) + 1 : 0,
          .grouped = view.sort == SortOrder::automatic && traits.queue < Queue::blended,
          .leftOut = traits.leftOut,
          .isGlass = overlap(traits.queue, Queue::glass),
          .occludes = traits.occludes && std::isfinite(leastOccluder_)};
}

std::uint8_t ItemMaker::poolOf(const View& view, std::uint32_t layout) {
  if (!view.optimizations.instancing) return 0;
  const std::scoped_lock lock(mutex_);
  const auto index = static_cast<std::size_t>(std::ranges::find(layouts_, layout) - layouts_.begin());
  if (index == std::numeric_limits<std::uint8_t>::max()) return 0;
  if (index == layouts_.size()) layouts_.push_back(layout);
  return static_cast<std::uint8_t>(index + 1);
}

}  // namespace vitrail
