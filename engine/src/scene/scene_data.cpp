#include "scene/scene_data.h"

#include <algorithm>

#include "core/workers.h"
#include "scene/placement_kernel.h"

namespace vitrail {

void SceneData::refresh(Workers* workers) {
  const std::scoped_lock lock(refreshing_);
  meshes.forEachChangedUser([&](Slot user) { dirty.add(hierarchy.rowOf(user)); });
  if (materials.refresh()) {
    for (Row row = 0; row < looks.size(); ++row)
      userShaded.set(row, placements[row].drawable && materials.hasUserShader(looks[row].material));
  }
  collectDirtyRows();
  placeRows(*this, changedParents_);
  forEachRange(workers, changedLeaves_.size(), [&](std::size_t first, std::size_t end) {
    placeRows(*this, std::span(changedLeaves_).subspan(first, end - first));
  });
  if (posing_.next(0) != BitSet::kEnd) updatePoses();
  index.expect(changedParents_.size() + changedLeaves_.size());
  for (const Row row : changedParents_) enlist(row);
  for (const Row row : changedLeaves_) enlist(row);
  index.commit();
}

void SceneData::collectDirtyRows() {
  changedParents_.clear();
  changedLeaves_.clear();
  posing_.cover(looks.size());
  dirty.drain([&](Row row) {
    const Slot slot = hierarchy.slotAt(row);
    if (slot == Hierarchy::kTop) return;
    bool isLeaf = true;
    hierarchy.forEachChild(slot, [&](Slot child) {
      dirty.add(hierarchy.rowOf(child));
      isLeaf = false;
    });
    (isLeaf ? changedLeaves_ : changedParents_).push_back(row);
    if (looks[row].isJoint || looks[row].hasPose) posing_.add(row);
  });
}

void SceneData::updatePoses() {
  for (auto& [slot, pose] : poses) {
    const Row row = hierarchy.rowOf(slot);
    bool changed = posing_.has(row);
    for (std::size_t i = 0; i < pose.skin.joints.size(); ++i) {
      if (!hierarchy.contains(pose.skin.joints[i])) continue;
      const Row joint = hierarchy.rowOf(pose.skin.joints[i]);
      if (!posing_.has(joint) && !posing_.has(row)) continue;
      pose.worldFromModel[i] = composed(placements[joint].worldFromNode, Affine(pose.skin.jointFromModel[i]));
      changed = true;
    }
    if (changed) boundPosed(row, pose);
    if (changed && !posing_.has(row)) changedLeaves_.push_back(row);
  }
  posing_.drain([](Row) {});
}

void SceneData::boundPosed(Row row, const Pose& pose) {
  Placement& placement = placements[row];
  const MeshState* mesh = meshes[looks[row].mesh].state;
  if (!placement.shown || !mesh || mesh->box.empty()) return;
  placement.skinned = pose.skins(*mesh);
  const Box box = transformed(posedBox(*mesh, pose), glm::mat4(worldFromPosed(row)));
  placement.bounds = {box.center(), glm::length(box.size()) / 2, box.size() / 2.0F};
  placement.mirrored = mirrors(placement.skinned ? pose.worldFromModel.front() : placement.worldFromNode);
  placement.drawable = !box.empty() && placement.bounds.finite();
}

inline void SceneData::enlist(Row row) {
  const Placement& placement = placements[row];
  if (placement.drawable) {
    index.put(row, placement.bounds);
  } else {
    index.erase(row);
  }
  const bool hasUserShader = placement.drawable && materials.hasUserShader(looks[row].material);
  if (hasUserShader != userShaded.has(row)) userShaded.set(row, hasUserShader);
}

const Affine& SceneData::matrixAt(Row row) const { return matrices.at(hierarchy.slotAt(row)); }

float SceneData::stretchAt(Row row) const {
  if (!placements[row].skinned) return placements[row].stretch;
  float stretch = 0;
  for (const Affine& joint : poseAt(row)->worldFromModel) stretch = std::max(stretch, largestStretch(joint));
  return stretch;
}

}  // namespace vitrail
