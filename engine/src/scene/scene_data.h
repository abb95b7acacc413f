#pragma once

#include <map>
#include <mutex>
#include <unordered_map>
#include <utility>

#include "scene/animation/pose.h"
#include "scene/animation/skin_bindings.h"
#include "scene/tables/displaced_rows.h"
#include "scene/tables/hierarchy.h"
#include "scene/tables/material_table.h"
#include "scene/tables/mesh_table.h"
#include "scene/tables/moving_rows.h"
#include "scene/tables/name_table.h"

namespace vitrail {

class Workers;

/// What a node draws.
struct Renderable {
  std::uint32_t mesh = 0;
  std::uint32_t material = 0;
  Layers layers = 1;
  bool visible = true;
  bool hasMatrix = false;
  bool hasPose = false;
  bool isJoint : 1 = false;
  bool castsShadows : 1 = true;
  bool receivesShadows : 1 = true;
};
static_assert(sizeof(Renderable) == 16);

/// What `refresh` works out for a node. The flags share its cache lines, since drawing reads them together.
struct Placement {
  Affine worldFromNode{1};
  ObjectBounds bounds;
  float stretch = 1;      ///< No length grows by more than this under `worldFromNode`.
  bool shown = false;     ///< It and all above it are visible.
  bool drawable = false;  ///< Shown, with a mesh that has finite bounds.
  bool mirrored = false;  ///< As drawn, which for a skin is not `flips`.
  bool flips = false;     ///< Whether `worldFromNode` mirrors.
  bool skinned = false;   ///< Its pose takes the vertices to world space, without `worldFromNode`.
};

/// The insides of a `Scene`: arrays by row for what every node has, and maps by slot for what few have.
/// A matrix or a pose in a map counts only if the row's `Renderable` says so, which lets a change make room for it
/// first.
struct SceneData {
  Hierarchy hierarchy;
  FlatArray<Row> parents;
  FlatArray<Transform> transforms;
  FlatArray<Renderable> renderables;
  FlatArray<Placement> placements;

  NameTable names;
  std::unordered_map<Slot, Affine> matrices;
  std::unordered_map<Slot, Lens> lenses;
  std::unordered_map<Slot, Pose> poses;
  std::unordered_map<Slot, std::vector<PlacedNode>> models;
  std::map<Slot, Light> lights;  ///< Ordered, so that light adds up the same way on every run.

  std::map<Slot, Label> labels;
  // What nodes have of their own while their `Renderable` holds an override.
  std::map<Slot, Layers> ownLayers;
  std::map<Slot, Material> ownMaterials;
  SkinBindings skins;
  MeshTable meshes;
  MaterialTable materials;
  Environment environment = Environment::studio();
  float environmentIntensity = 1;
  glm::quat worldFromEnvironment{1, 0, 0, 0};

  SpatialIndex index;  ///< Of the drawable rows.
  DisplacedRows displaced;
  MovingRows moving{meshes.numbering()};
  float greatestStretch = 0;  ///< At least the `stretchAt` of each drawable row.
  BitSet dirty;

  /// Makes room for one more node.
  void makeRoomForNode();
  /// Brings placements, poses, styles and the index up to date, at a cost in proportion to what has changed.
  /// Several threads may call it at once. After a throw, the next call makes up for it.
  void refresh(Workers* workers = nullptr);
  /// Refreshes as little as it can, so that a read after each of many edits does not pay for all below each.
  [[nodiscard]] Affine currentWorldFromNode(Row row);

  /// Marks a node as changed, and drops the matrix that it may have had in place of its transform.
  [[nodiscard]] Transform& changeTransform(Slot slot) {
    const Row row = hierarchy.rowOf(slot);
    dirty.add(row);
    if (std::exchange(renderables[row].hasMatrix, false)) matrices.erase(slot);
    return transforms[row];
  }

  [[nodiscard]] const MeshState& meshAt(Row row) const { return *meshes[renderables[row].mesh].state; }
  [[nodiscard]] const Pose* poseAt(Row row) const {
    return renderables[row].hasPose ? &poses.at(hierarchy.slotAt(row)) : nullptr;
  }
  /// From the space that the row's vertices are in once they are posed.
  [[nodiscard]] const Affine& worldFromPosed(Row row) const {
    static const Affine kIdentity(1);
    return placements[row].skinned ? kIdentity : placements[row].worldFromNode;
  }
  /// For a row that `hasMatrix`.
  [[nodiscard]] const Affine& matrixAt(Row row) const;
  /// The most that a length in the row's model space can grow on its way to world space.
  [[nodiscard]] float stretchAt(Row row) const;

 private:
  void updateDirtyRows(Workers* workers);
  void startOver();
  void collectDirtyRows();
  void collectEarlyChildren();
  bool placeUpTo(Row last);
  void updatePoses(Workers* workers);
  /// Returns the row's `stretchAt`, or 0 if it is not drawable. Threads may call it for different rows at once.
  float boundPosed(Row row);
  void enlist(Row row);
  void enlistDisplaced(Row row);
  void followReloads();

  std::mutex refreshing_;
  std::vector<Row> changedParents_;  ///< Each after its own parent.
  std::vector<Row> changedLeaves_;   ///< Nothing depends on these, so threads can share them.
  std::vector<Slot> earlyChildren_;  ///< Those of changed parents in higher rows.
  BitSet posing_;                    ///< The changed rows that are joints or have a pose.
  BitSet following_;                 ///< The unchanged rows whose skin has a changed joint.
  BitSet onlyPlaced_;                ///< Dirty rows whose `worldFromNode` is right already.
  bool reloaded_ = false;            ///< `displaced` has yet to follow a shader that was reloaded.
};

/// The bounds of a row, grown by a shader's margin.
[[nodiscard]] inline ObjectBounds displacedBounds(const SceneData& scene, Row row, float margin) {
  ObjectBounds bounds = scene.placements[row].bounds;
  if (margin > 0) {
    const float reach = margin * scene.stretchAt(row);
    bounds.radius += reach;
    bounds.half += reach;
  }
  return bounds;
}

struct Scene::Impl : SceneData {};

}  // namespace vitrail
