#pragma once

#include "asset/mesh/mesh_state.h"
#include "asset/mesh/triangle_tree.h"
#include "core/member_lists.h"

namespace vitrail {

/// The tree over a mesh's triangles. It follows small updates in place, and is built anew when they have added up.
class PickingTree {
 public:
  /// A smaller mesh is quicker to go through whole.
  static constexpr std::size_t kFewestTriangles = 64;

  /// It lasts until the mesh changes.
  [[nodiscard]] static const TriangleTree& of(const MeshState& mesh);

 private:
  explicit PickingTree(const MeshState& mesh) : tree_(mesh.data.positions, mesh.triangleList()) {}
  bool catchUp(const MeshState& mesh, std::uint64_t revision);
  void listCorners(const MeshState& mesh);
  void changeTriangle(const MeshState& mesh, std::uint32_t triangle);

  TriangleTree tree_;
  std::size_t followed_ = 0;  ///< Changed vertices and indices since the tree was built.
  // Both are empty until the first update. Triangle t has corners 3 t to 3 t + 2.
  std::vector<std::uint32_t> vertexByCorner_;
  MemberLists cornersByVertex_;
};

/// An object's box, grown by what rounding may have cost it, so that a search does not pass over its outermost faces.
[[nodiscard]] inline Box paddedForRounding(const Box& box) {
  const glm::vec3 rounding = (glm::abs(box.min) + glm::abs(box.max)) * 1e-6F;
  return {box.min - rounding, box.max + rounding};
}

}  // namespace vitrail
