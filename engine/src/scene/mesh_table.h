#pragma once

#include <unordered_map>

#include "asset/mesh_state.h"
#include "scene/hierarchy.h"

namespace vitrail {

/// Numbers the meshes of a scene, and knows which nodes use each. Number 0 is no mesh.
class MeshTable {
 public:
  struct Entry {
    Mesh mesh;
    const MeshState* state = nullptr;
    std::uint32_t userCount = 0;
    Slot firstUser = kNone;
  };

  MeshTable() { entries_.add(); }

  /// Moves a node from the mesh that it had to another, and returns the number of that.
  std::uint32_t exchange(Slot user, std::uint32_t old, const Mesh& mesh);
  const Entry& operator[](std::uint32_t number) const { return entries_[number]; }

  /// Visits each node whose mesh has changed since the last call.
  template <class Visit>
  void forEachChangedUser(const Visit& visit) {
    inbox_->take(changed_);
    for (const std::uint32_t number : changed_) {
      for (Slot user = entries_[number].firstUser; user != kNone; user = users_[user].next) visit(user);
    }
  }

 private:
  struct User {
    Slot next = kNone;
    Slot previous = kNone;
  };

  void leave(Slot user, std::uint32_t number);

  Pool<Entry> entries_;
  std::unordered_map<const MeshState*, std::uint32_t> numbers_;
  std::vector<User> users_;
  std::shared_ptr<Inbox> inbox_ = std::make_shared<Inbox>();
  std::vector<std::uint32_t> changed_;
};

}  // namespace vitrail
