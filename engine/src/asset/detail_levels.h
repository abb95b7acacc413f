#pragma once

#include <cstdint>
#include <vector>

#include "asset/mesh_state.h"

namespace vitrail {

inline constexpr std::size_t kMostDetailLevels = 30;

/// Fewer triangles over the mesh's own vertices, ordered for the vertex cache.
struct DetailLevel {
  std::vector<std::uint32_t> indices;
  float error = 0;  ///< How far the surface, or what is painted on it, has moved, in model space.
};

/// Whether the mesh is large and steady enough to gain from reordering and simplifying, and small enough to wait for.
[[nodiscard]] bool isWorthPreparing(const MeshState& mesh);
/// The same triangles, ordered for the vertex cache.
[[nodiscard]] std::vector<std::uint32_t> cacheOrder(const MeshState& mesh);
/// Ever coarser versions, with growing errors. They keep the mesh's borders and seams. There may be none.
[[nodiscard]] std::vector<DetailLevel> makeDetailLevels(const MeshState& mesh);

[[nodiscard]] inline const std::vector<DetailLevel>& detailLevelsOf(const MeshState& mesh) {
  return mesh.detailLevels.get<std::vector<DetailLevel>>(mesh.revision(), [&] { return makeDetailLevels(mesh); });
}

}  // namespace vitrail
