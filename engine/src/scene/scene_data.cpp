#include "scene/scene_data.h"

#include <algorithm>

#include "core/undo.h"
#include "core/workers.h"
#include "scene/placement_kernel.h"

namespace vitrail {

void SceneData::makeRoomForNode() {
  const std::size_t rows = hierarchy.size() + 1;
  if (rows <= renderables.size()) return;
  const auto makeRoomIn = [rows](auto&... arrays) { (makeRoom(arrays, rows), ...); };
  makeRoomIn(parents, transforms, renderables, placements);
  const auto cover = [rows](auto&... sets) { (sets.cover(rows), ...); };
  cover(dirty, displaced, moving, posing_, following_, onlyPlaced_);
  meshes.coverUsers(rows + 1);  // The top has a slot too.
  materials.coverUsers(rows + 1);
}

void SceneData::refresh(Workers* workers) {
  const std::scoped_lock lock(refreshing_);
  const auto markDirty = [&](Slot user) { dirty.add(hierarchy.rowOf(user)); };
  meshes.forEachChangedUser(markDirty);
  materials.takeInEdits(markDirty);
  onlyPlaced_.drain([&](Row row) { dirty.add(row); });
  if (dirty.next(0) != BitSet::kEnd) undoOnThrow([&] { updateDirtyRows(workers); }, [&] { startOver(); });
  followReloads();
}

void SceneData::updateDirtyRows(Workers* workers) {
  collectDirtyRows();
  if (changedParents_.size() + changedLeaves_.size() == hierarchy.size()) greatestStretch = 0;
  placeRows(*this, changedParents_);
  forEachRange(workers, changedLeaves_.size(), [&](std::size_t first, std::size_t end) {
    placeRows(*this, std::span(changedLeaves_).subspan(first, end - first));
  });
  updatePoses(workers);
  moving.begin(changedParents_.size() + changedLeaves_.size() > index.size());
  index.expect(changedParents_.size() + changedLeaves_.size());
  for (const Row row : changedParents_) enlist(row);
  for (const Row row : changedLeaves_) enlist(row);
  index.commit();
  displaced.commit();
}

/// All that a refresh writes follows from the nodes, so what one has left half done can be dropped.
void SceneData::startOver() {
  index = {};
  moving.distrust();
  displaced.clear();
  posing_.clear();
  following_.clear();
  for (Row row = 0; row < renderables.size(); ++row) dirty.add(row);
}

void SceneData::collectDirtyRows() {
  changedParents_.clear();
  changedLeaves_.clear();
  earlyChildren_.clear();
  dirty.drain([&](Row row) {
    const Slot slot = hierarchy.slotAt(row);
    if (slot == Hierarchy::kTop) {
      if (index.contains(row)) moving.note(row, true);
      index.erase(row);
      displaced.erase(row);
      return;
    }
    bool isLeaf = true;
    hierarchy.forEachChild(slot, [&](Slot child) {
      const Row childRow = hierarchy.rowOf(child);
      childRow > row ? dirty.add(childRow) : earlyChildren_.push_back(child);
      isLeaf = false;
    });
    (isLeaf ? changedLeaves_ : changedParents_).push_back(row);
    if (renderables[row].isJoint || renderables[row].hasPose) posing_.add(row);
  });
  if (!earlyChildren_.empty()) collectEarlyChildren();
}

/// The order of rows has put these subtrees too early in the lists, or left them out. They go last, depth first.
void SceneData::collectEarlyChildren() {
  BitSet& late = dirty;  // It is empty now, and again at the end.
  for (const Slot root : earlyChildren_) {
    for (Slot slot = root; slot != kNone;) {
      const bool metBefore = late.has(hierarchy.rowOf(slot));
      late.add(hierarchy.rowOf(slot));
      slot = metBefore ? hierarchy.followingSubtree(slot, root) : hierarchy.following(slot, root);
    }
  }
  for (auto* rows : {&changedParents_, &changedLeaves_}) std::erase_if(*rows, [&](Row row) { return late.has(row); });
  for (const Slot root : earlyChildren_) {
    if (late.has(parents[hierarchy.rowOf(root)])) continue;
    for (Slot slot = root; slot != kNone; slot = hierarchy.following(slot, root)) {
      const Row row = hierarchy.rowOf(slot);
      (hierarchy.hasChildren(slot) ? changedParents_ : changedLeaves_).push_back(row);
      if (renderables[row].isJoint || renderables[row].hasPose) posing_.add(row);
    }
  }
  late.clear();
}

Affine SceneData::currentWorldFromNode(Row row) {
  if (const std::scoped_lock lock(refreshing_); placeUpTo(row)) return placements[row].worldFromNode;
  refresh();
  return placements[row].worldFromNode;
}

/// Places the dirty rows up to `last`, or returns false. The next refresh does so again, so it takes on only a few.
bool SceneData::placeUpTo(Row last) {
  constexpr int kMostRows = 64;
  Row row = dirty.next(0);
  if (!hierarchy.parentsComeFirst()) return row == BitSet::kEnd;
  for (int placed = 0; placed < kMostRows && row <= last; ++placed, row = dirty.next(row + 1)) {
    dirty.remove(row);
    onlyPlaced_.add(row);
    const Slot slot = hierarchy.slotAt(row);
    if (slot == Hierarchy::kTop) continue;
    hierarchy.forEachChild(slot, [&](Slot child) { dirty.add(hierarchy.rowOf(child)); });
    placeRows(*this, {&row, 1});
  }
  return row > last;
}

void SceneData::updatePoses(Workers* workers) {
  const auto follow = [&](Pose& pose, std::size_t i, Row joint) {
    pose.worldFromModel[i] = composed(placements[joint].worldFromNode, Affine(pose.skin.jointFromModel[i]));
  };
  posing_.forEach([&](Row row) {
    const Slot slot = hierarchy.slotAt(row);
    if (renderables[row].isJoint) {
      skins.forEachOf(slot, [&](const SkinBindings::Binding& binding) {
        const Row skinned = hierarchy.rowOf(binding.skinned);
        if (posing_.has(skinned)) return;
        follow(*binding.pose, binding.index, row);
        following_.add(skinned);
      });
    }
    if (!renderables[row].hasPose) return;
    Pose& pose = poses.at(slot);
    for (std::size_t i = 0; i < pose.skin.joints.size(); ++i) {
      if (hierarchy.contains(pose.skin.joints[i])) follow(pose, i, hierarchy.rowOf(pose.skin.joints[i]));
    }
    greatestStretch = std::max(greatestStretch, boundPosed(row));
  });
  posing_.clear();
  const std::size_t unposed = changedLeaves_.size();
  following_.drain([&](Row row) { changedLeaves_.push_back(row); });
  const std::span<const Row> followers = std::span(changedLeaves_).subspan(unposed);
  std::mutex stretching;
  const auto bound = [&](std::size_t first, std::size_t end) {
    float stretch = 0;
    for (const Row row : followers.subspan(first, end - first)) stretch = std::max(stretch, boundPosed(row));
    const std::scoped_lock lock(stretching);
    greatestStretch = std::max(greatestStretch, stretch);
  };
  forEachRange(workers, followers.size(), bound, kPosesInRange);
}

float SceneData::boundPosed(Row row) {
  const Pose& pose = poses.at(hierarchy.slotAt(row));
  Placement& placement = placements[row];
  const MeshState* mesh = meshes[renderables[row].mesh].state;
  if (!placement.shown || !mesh || mesh->box.empty()) return 0;
  placement.skinned = pose.skins(*mesh);
  const Box box = transformed(posedBox(*mesh, pose), glm::mat4(worldFromPosed(row)));
  placement.bounds = {box.center(), glm::length(box.size()) / 2, box.size() / 2.0F};
  placement.mirrored = mirrors(placement.skinned ? pose.worldFromModel.front() : placement.worldFromNode);
  placement.drawable = !box.empty() && placement.bounds.finite();
  return placement.drawable ? stretchAt(row) : 0;
}

inline void SceneData::enlist(Row row) {
  const Placement& placement = placements[row];
  if (const bool was = index.contains(row); was || placement.drawable) moving.note(row, was);
  if (placement.drawable) {
    index.put(row, placement.bounds);
    greatestStretch = std::max(greatestStretch, placement.stretch);
  } else {
    index.erase(row);
  }
  if (materials.displacement(renderables[row].material) > 0 || displaced.has(row)) enlistDisplaced(row);
}

void SceneData::enlistDisplaced(Row row) {
  if (const float margin = materials.displacement(renderables[row].material); margin > 0 && placements[row].drawable) {
    displaced.put(row, displacedBounds(*this, row, margin));
  } else {
    displaced.erase(row);
  }
}

/// A shader gains a new action only a few times, so this can afford to look at every row.
void SceneData::followReloads() {
  reloaded_ = materials.takeInReloads() || reloaded_;
  if (!reloaded_) return;
  moving.distrust();
  const auto lock = displaced.lockOutSearches();
  undoOnThrow(
      [&] {
        for (Row row = 0; row < renderables.size(); ++row) enlistDisplaced(row);
        displaced.commit();
      },
      [&] { displaced.clear(); });
  reloaded_ = false;
}

const Affine& SceneData::matrixAt(Row row) const { return matrices.at(hierarchy.slotAt(row)); }

float SceneData::stretchAt(Row row) const {
  if (!placements[row].skinned) return placements[row].stretch;
  float stretch = 0;
  for (const Affine& joint : poseAt(row)->worldFromModel) stretch = std::max(stretch, largestStretch(joint));
  return stretch;
}

}  // namespace vitrail
