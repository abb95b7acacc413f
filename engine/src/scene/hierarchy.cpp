#include "scene/hierarchy.h"

#include <random>

namespace vitrail {

// Each scene counts generations from a random start, so that it refuses the handles of another.
Hierarchy::Hierarchy() : firstGeneration_(std::random_device()()), lastGeneration_(firstGeneration_) { links_.add(); }

void Hierarchy::refuse(Node node) {
  throw Error(ErrorCode::staleHandle,
              node ? "the node was removed, or belongs to another scene" : "the handle names no node");
}

Slot Hierarchy::add(Slot parent) {
  if (++lastGeneration_ == 0) ++lastGeneration_;
  const Slot slot = links_.add({.generation = lastGeneration_});
  link(slot, parent);
  takeRow(slot);
  ++size_;
  return slot;
}

void Hierarchy::remove(Slot slot) {
  unlink(slot);
  freeRow(links_[slot].row);
  links_.release(slot);
  --size_;
}

void Hierarchy::reattach(Slot slot, Slot parent) {
  unlink(slot);
  link(slot, parent);
}

void Hierarchy::moveAfterParent(Slot slot) {
  const Slot parent = links_[slot].parent;
  if (parent == kTop || links_[parent].row < links_[slot].row) return;
  freeRow(links_[slot].row);
  takeRow(slot);
}

Slot Hierarchy::following(Slot slot, Slot root) const {
  if (links_[slot].firstChild != kNone) return links_[slot].firstChild;
  while (slot != root && links_[slot].next == kNone) slot = links_[slot].parent;
  return slot == root ? kNone : links_[slot].next;
}

void Hierarchy::link(Slot slot, Slot parent) {
  Links& own = links_[slot];
  own.parent = parent;
  own.next = kNone;
  Slot& first = links_[parent].firstChild;
  if (first == kNone) {
    first = slot;
  } else {
    own.previous = links_[first].previous;
    links_[own.previous].next = slot;
  }
  links_[first].previous = slot;
}

void Hierarchy::unlink(Slot slot) {
  const Links own = links_[slot];
  Slot& first = links_[own.parent].firstChild;
  links_[own.next == kNone ? first : own.next].previous = own.previous;
  (first == slot ? first : links_[own.previous].next) = own.next;
}

void Hierarchy::takeRow(Slot slot) {
  const Slot parent = links_[slot].parent;
  Row row = slots_.size() == size_ ? BitSet::kEnd : freeRows_.next(parent == kTop ? 0 : links_[parent].row + 1);
  if (row == BitSet::kEnd) {
    row = static_cast<Row>(slots_.size());
    slots_.push_back(slot);
    freeRows_.cover(slots_.size());
  } else {
    freeRows_.remove(row);
    slots_[row] = slot;
  }
  links_[slot].row = row;
}

void Hierarchy::freeRow(Row row) {
  slots_[row] = kTop;
  freeRows_.add(row);
}

}  // namespace vitrail
