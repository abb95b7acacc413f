#pragma once

#include <memory>
#include <utility>

namespace vitrail {

struct Internal;

/// Base of the types that refer to shared data: meshes, textures, materials, shaders, environments, render targets.
/// A copy is cheap and refers to the same data, which lives as long as any copy or any scene that uses it.
/// A default one refers to nothing, and its member functions throw `ErrorCode::invalidArgument`.
/// Any number of threads may read or draw the data at once, while none changes it.
template <class State>
class Shared {
 public:
  [[nodiscard]] explicit operator bool() const { return state_ != nullptr; }
  /// Whether both refer to the same data.
  [[nodiscard]] bool operator==(const Shared&) const = default;

 protected:
  Shared() = default;
  explicit Shared(std::shared_ptr<State> state) : state_(std::move(state)) {}

 private:
  friend struct Internal;

  std::shared_ptr<State> state_;
};

}  // namespace vitrail
