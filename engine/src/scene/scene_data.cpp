#include "scene/scene_data.h"

#include "core/workers.h"
#include "geometry/checks.h"

namespace vitrail {

void SceneData::refresh(Workers* workers) {
  const std::scoped_lock lock(refreshing_);
  meshes.forEachChangedUser([&](Slot user) { dirty.add(hierarchy.rowOf(user)); });
  if (materials.refresh()) {
    for (Row row = 0; row < looks.size(); ++row)
      userShaded.set(row, placements[row].drawable && materials.hasUserShader(looks[row].material));
  }
  placeDirtyRows();
  poseSkins();
  forEachRange(workers, changed_.size(), [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) bound(changed_[i]);
  });
  for (const Row row : changed_) {
    const Placement& placement = placements[row];
    if (placement.drawable) {
      index.put(row, placement.bounds);
    } else {
      index.erase(row);
    }
    const bool hasUserShader = placement.drawable && materials.hasUserShader(looks[row].material);
    if (hasUserShader != userShaded.has(row)) userShaded.set(row, hasUserShader);
  }
  index.commit();
}

void SceneData::placeDirtyRows() {
  changed_.clear();
  moved_.cover(looks.size());
  dirty.drain([&](Row row) {
    const Slot slot = hierarchy.slotAt(row);
    if (slot == Hierarchy::kTop) return;
    const Look& look = looks[row];
    Placement& placement = placements[row];
    const Affine local = look.hasMatrix ? matrices.at(slot) : affineOf(transforms[row]);
    const Row parent = parents[row];
    placement.worldFromNode = parent == kNone ? local : composed(placements[parent].worldFromNode, local);
    placement.shown = look.visible && (parent == kNone || placements[parent].shown);
    hierarchy.forEachChild(slot, [&](Slot child) { dirty.add(hierarchy.rowOf(child)); });
    changed_.push_back(row);
    if (look.isJoint || look.hasPose) moved_.add(row);
  });
}

void SceneData::poseSkins() {
  if (moved_.next(0) == BitSet::kEnd) return;
  const std::size_t placedCount = changed_.size();
  for (auto& [slot, pose] : poses) {
    const Row row = hierarchy.rowOf(slot);
    bool jointMoved = false;
    for (std::size_t i = 0; i < pose.skin.joints.size(); ++i) {
      if (!hierarchy.contains(pose.skin.joints[i])) continue;
      const Row joint = hierarchy.rowOf(pose.skin.joints[i]);
      if (!moved_.has(joint) && !moved_.has(row)) continue;
      pose.worldFromModel[i] = composed(placements[joint].worldFromNode, Affine(pose.skin.jointFromModel[i]));
      jointMoved = true;
    }
    if (jointMoved && !moved_.has(row)) changed_.push_back(row);
  }
  std::sort(changed_.begin() + static_cast<std::ptrdiff_t>(placedCount), changed_.end());
  moved_.drain([](Row) {});
}

void SceneData::bound(Row row) {
  Placement& placement = placements[row];
  const MeshState* mesh = meshes[looks[row].mesh].state;
  placement.drawable = placement.shown && mesh && !mesh->box.empty();
  if (!placement.drawable) return;

  Sphere sphere = mesh->sphere;
  glm::vec3 half = mesh->box.max - sphere.center;
  const Pose* pose = poseAt(row);
  placement.skinned = pose && pose->skins(*mesh);
  if (pose) {
    const Box box = posedBox(*mesh, *pose);
    half = box.size() * 0.5F;
    sphere = {box.center(), glm::length(half)};
  }
  const Affine& world = worldFromPosed(row);
  placement.bounds = {placed(world, sphere.center), sphere.radius * largestStretch(world),
                      glm::abs(world[0]) * half.x + glm::abs(world[1]) * half.y + glm::abs(world[2]) * half.z};
  placement.mirrored = mirrors(placement.skinned ? pose->worldFromModel.front() : world);
  placement.drawable = isFinite(glm::abs(placement.bounds.center) + placement.bounds.half + placement.bounds.radius);
}

float SceneData::stretchAt(Row row) const {
  if (!placements[row].skinned) return largestStretch(placements[row].worldFromNode);
  float stretch = 0;
  for (const Affine& joint : poseAt(row)->worldFromModel) stretch = std::max(stretch, largestStretch(joint));
  return stretch;
}

}  // namespace vitrail
