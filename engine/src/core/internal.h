#pragma once

#include <vitrail/core/error.h>
#include <vitrail/core/handle.h>
#include <vitrail/core/log.h>
#include <vitrail/core/shared.h>

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace vitrail {

/// The engine's way past the private parts of public types.
struct Internal {
  template <class State>
  static const std::shared_ptr<State>& pointer(const Shared<State>& shared) {
    return shared.state_;
  }

  template <class Public, class State>
  static Public wrap(std::shared_ptr<State> state) {
    Public shared;
    static_cast<Shared<State>&>(shared).state_ = std::move(state);
    return shared;
  }

  /// What a move-only owner, such as a scene, keeps behind its pointer.
  template <class Owner>
  static auto& implementation(const Owner& owner) {
    if (!owner.impl_) throw Error(ErrorCode::invalidArgument, "this object has been moved from");
    return *owner.impl_;
  }

  template <class Tag>
  static constexpr Handle<Tag> handle(std::uint32_t slot, std::uint32_t generation) {
    Handle<Tag> result;
    result.slot_ = slot;
    result.generation_ = generation;
    return result;
  }

  template <class Tag>
  static constexpr std::uint32_t slot(Handle<Tag> handle) {
    return handle.slot_;
  }

  template <class Tag>
  static constexpr std::uint32_t generation(Handle<Tag> handle) {
    return handle.generation_;
  }
};

/// The data behind a mesh, texture or the like. Throws for an empty one.
template <class State>
State& stateOf(const Shared<State>& shared) {
  if (!shared) throw Error(ErrorCode::invalidArgument, std::string("this ") + State::kKind + " refers to nothing");
  return *Internal::pointer(shared);
}

/// Throws `ErrorCode::invalidArgument` unless `condition` holds.
inline void require(bool condition, const char* message) {
  if (!condition) throw Error(ErrorCode::invalidArgument, message);
}

inline void report(const LogCallback& log, Severity severity, std::string_view message) {
  if (log) log(severity, message);
}

}  // namespace vitrail
