#pragma once

#include <span>

#include "asset/detail/clusters.h"
#include "scene/scene_data.h"

namespace vitrail {

// The lists of indices that a mesh can be drawn with.
inline constexpr std::uint8_t kOwnOrder = 0;
inline constexpr std::uint8_t kCacheOrder = 1;
inline constexpr std::uint8_t kDepthOrder = 2;
inline constexpr std::uint8_t kFirstDetailLevel = 3;
inline constexpr std::uint8_t kInClusters =
    kFirstDetailLevel + kMostDetailLevels;  ///< Which ones, its `ClusterCut` says.

/// One object to draw.
struct DrawItem {
  static constexpr std::uint8_t kSkinned = 1;
  static constexpr std::uint8_t kMorphed = 2;

  std::uint64_t key = 0;
  Row row = 0;
  std::uint32_t mesh = 0;
  std::uint32_t material = 0;
  std::uint8_t order = kOwnOrder;
  std::uint8_t pool = 0;  ///< Items of a list with the same number can be merged, whatever their meshes. 0 cannot.
  bool mirrored : 1 = false;
  bool unshadowed : 1 = false;  ///< It receives no shadows.
  std::uint8_t pose = 0;        ///< `kSkinned` and `kMorphed`.

  [[nodiscard]] bool skinned() const { return (pose & kSkinned) != 0; }
  [[nodiscard]] bool morphed() const { return (pose & kMorphed) != 0; }
};

/// The whole-mesh levels of a mesh whose levels, or if it is large whose clusters, are made.
[[nodiscard]] inline const std::vector<DetailLevel>& levelsOf(const MeshState& mesh) {
  return mesh.triangleCount() > kMostTrianglesForLevels ? mesh.prepared.clusters().coarseLevels
                                                        : mesh.prepared.levels();
}

/// For any order but `kInClusters`. Empty for a mesh that is drawn in its own order and has none.
[[nodiscard]] inline std::span<const std::uint32_t> indicesOf(const MeshState& mesh, std::uint8_t order) {
  if (order >= kFirstDetailLevel) return levelsOf(mesh)[order - kFirstDetailLevel].indices;
  if (order == kDepthOrder) return mesh.prepared.depthOrder();
  return order == kCacheOrder ? mesh.prepared.cacheOrder() : mesh.data.indices;
}

/// Calls `visit(order)` for each order but `kInClusters` that a mesh has by now.
template <class Visit>
void forEachOrderOf(const MeshState& mesh, const Visit& visit) {
  visit(kOwnOrder);
  if (mesh.prepared.has(MeshPreparation::cacheOrder)) visit(kCacheOrder);
  if (mesh.prepared.has(MeshPreparation::depthOrder)) visit(kDepthOrder);
  if (!mesh.prepared.has(mesh.triangleCount() > kMostTrianglesForLevels ? MeshPreparation::clusters
                                                                        : MeshPreparation::levels))
    return;
  for (std::size_t level = 0; level < levelsOf(mesh).size(); ++level)
    visit(static_cast<std::uint8_t>(kFirstDetailLevel + level));
}

[[nodiscard]] inline std::size_t triangleCountOf(const MeshTable::Entry& mesh, std::uint8_t order) {
  return order < kFirstDetailLevel ? mesh.summary.triangles : indicesOf(*mesh.state, order).size() / 3;
}

}  // namespace vitrail
