#pragma once

#include <memory>
#include <unordered_map>

#include "core/pool.h"
#include "core/watched.h"

namespace vitrail {

/// A renderer's own `Copy` for each shared object that it has met, kept for as long as that object lives.
template <class State, class Copy>
class GpuCache {
 public:
  /// A default one the first time. The reference lasts until the object is gone.
  Copy& operator[](const std::shared_ptr<State>& state) {
    const auto [found, isNew] = indices_.try_emplace(state.get());
    if (isNew) {
      found->second = entries_.add({state, state.get(), std::make_unique<Copy>()});
      state->watch(inbox_, found->second);
    }
    return *entries_[found->second].copy;
  }

  [[nodiscard]] const Copy* find(const State* state) const {
    const auto found = indices_.find(state);
    return found == indices_.end() ? nullptr : entries_[found->second].copy.get();
  }

  /// Frees the copies of the objects that are gone.
  void sweep() {
    inbox_->take(posted_);
    for (const std::uint32_t index : posted_) {
      if (!entries_[index].copy || !entries_[index].owner.expired()) continue;
      indices_.erase(entries_[index].address);
      entries_.release(index);
    }
  }

 private:
  struct Entry {
    std::weak_ptr<State> owner;  ///< States come from `make_shared`, so this also keeps the address from being reused.
    const State* address = nullptr;
    std::unique_ptr<Copy> copy;
  };

  Pool<Entry> entries_;
  std::unordered_map<const State*, std::uint32_t> indices_;
  std::shared_ptr<Inbox> inbox_ = std::make_shared<Inbox>();
  std::vector<std::uint32_t> posted_;
};

}  // namespace vitrail
