#pragma once

#include <map>
#include <mutex>
#include <unordered_map>

#include "scene/hierarchy.h"
#include "scene/material_table.h"
#include "scene/mesh_table.h"
#include "scene/pose.h"

namespace vitrail {

class Workers;

/// What a node draws.
struct Look {
  std::uint32_t mesh = 0;
  std::uint32_t material = 0;
  Layers layers = 1;
  bool visible = true;
  bool hasMatrix = false;
  bool hasPose = false;
  bool isJoint = false;
};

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
struct SceneData {
  Hierarchy hierarchy;
  FlatArray<Row> parents;
  FlatArray<Transform> transforms;
  FlatArray<Look> looks;
  FlatArray<Placement> placements;

  std::unordered_map<Slot, std::string> names;
  std::unordered_map<Slot, Affine> matrices;
  std::unordered_map<Slot, Lens> lenses;
  std::unordered_map<Slot, Pose> poses;
  std::unordered_map<Slot, std::vector<PlacedNode>> models;
  std::map<Slot, Light> lights;  ///< Ordered, so that light adds up the same way on every run.

  MeshTable meshes;
  MaterialTable materials;
  Environment environment = Environment::studio();
  float environmentIntensity = 1;

  SpatialIndex index;  ///< Of the drawable rows.
  BitSet userShaded;   ///< The drawable rows whose shader may move vertices beyond their bounds.
  BitSet dirty;

  /// Brings placements, poses, styles and the index up to date, at a cost in proportion to what has changed.
  /// Several threads may call it at once.
  void refresh(Workers* workers = nullptr);

  [[nodiscard]] const MeshState& meshAt(Row row) const { return *meshes[looks[row].mesh].state; }
  [[nodiscard]] const Pose* poseAt(Row row) const {
    return looks[row].hasPose ? &poses.at(hierarchy.slotAt(row)) : nullptr;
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
  void collectDirtyRows();
  void updatePoses();
  void boundPosed(Row row, const Pose& pose);
  void enlist(Row row);

  std::mutex refreshing_;
  std::vector<Row> changedParents_;
  std::vector<Row> changedLeaves_;  ///< Nothing depends on these, so threads can share them.
  BitSet posing_;                   ///< The changed rows that are joints or have a pose.
};

struct Scene::Impl : SceneData {};

}  // namespace vitrail
