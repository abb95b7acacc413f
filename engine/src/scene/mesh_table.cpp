#include "scene/mesh_table.h"

namespace vitrail {

std::uint32_t MeshTable::exchange(Slot user, std::uint32_t old, const Mesh& mesh) {
  if (entries_[old].mesh == mesh) return old;
  if (old != 0) leave(user, old);
  if (!mesh) return 0;

  const MeshState* state = &stateOf(mesh);
  const auto [found, isNew] = numbers_.try_emplace(state);
  if (isNew) {
    found->second = entries_.add({mesh, state});
    state->watch(inbox_, found->second);
  }
  Entry& entry = entries_[found->second];
  if (user >= users_.size()) users_.resize(std::size_t{user} + 1);
  users_[user] = {.next = entry.firstUser};
  if (entry.firstUser != kNone) users_[entry.firstUser].previous = user;
  entry.firstUser = user;
  ++entry.userCount;
  return found->second;
}

void MeshTable::leave(Slot user, std::uint32_t number) {
  Entry& entry = entries_[number];
  const auto [next, previous] = users_[user];
  if (next != kNone) users_[next].previous = previous;
  (previous == kNone ? entry.firstUser : users_[previous].next) = next;
  if (--entry.userCount > 0) return;
  entry.state->unwatch(*inbox_, number);
  numbers_.erase(entry.state);
  entries_.release(number);
}

}  // namespace vitrail
