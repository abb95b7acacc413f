#pragma once

#include <vector>

#include "asset/mesh_state.h"
#include "scene/spatial_index.h"

namespace vitrail {

/// A convex polygon or a convex solid of a mesh, in model space. Either covers the screen without the cracks that
/// triangles leave when each is drawn only where it covers a whole cell.
struct OccluderPiece {
  static constexpr std::size_t kMostFaces = 64;
  static constexpr std::size_t kMostEdges = 512;

  /// Runs counter-clockwise around `face`. Each edge of a solid is listed for both of its faces.
  struct Edge {
    glm::vec3 from;
    glm::vec3 to;
    std::uint32_t face;
    std::uint32_t otherFace;  ///< `kNone` on a polygon.
  };

  std::vector<glm::dvec4> faces;  ///< Planes that are positive in front.
  std::vector<Edge> edges;
  double area = 0;
};

/// The largest pieces of a mesh, largest first. None for one that is too dense to be worth looking at.
[[nodiscard]] std::vector<OccluderPiece> makeOccluder(const MeshState& mesh);

}  // namespace vitrail
