#pragma once

#include <array>
#include <cstddef>
#include <deque>
#include <new>
#include <type_traits>
#include <utility>

namespace vitrail {

/// Functions to call later, in order. Unlike a list of `std::function`, it allocates nothing once it has been as long.
class DeferredCalls {
 public:
  /// `call` is copied and never destroyed, so it must own nothing.
  template <class Call>
  void add(const Call& call) {
    static_assert(std::is_trivially_destructible_v<Call> && sizeof(Call) <= sizeof(Slot::captures));
    if (count_ == slots_.size()) slots_.emplace_back();
    Slot& slot = slots_[count_++];
    new (slot.captures.data()) Call(call);
    slot.run = [](void* captures) { (*std::launder(static_cast<Call*>(captures)))(); };
  }

  /// Leaves it empty, even if a call throws. A call must not add others.
  void run() {
    for (std::size_t i = 0, count = std::exchange(count_, 0); i < count; ++i) slots_[i].run(slots_[i].captures.data());
  }
  void clear() { count_ = 0; }

 private:
  struct Slot {
    alignas(std::max_align_t) std::array<std::byte, 2560> captures;
    void (*run)(void*);
  };

  std::deque<Slot> slots_;
  std::size_t count_ = 0;
};

}  // namespace vitrail
