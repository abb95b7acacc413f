#pragma once

#include <map>

#include "support/drawing.h"

namespace vitrail::test {

/// Has a function of OpenGL tell what it is called with.
template <auto GladGLContext::* Member, class = std::remove_reference_t<decltype(GladGLContext().*Member)>>
struct Spy;
template <auto GladGLContext::* Member, class Result, class... Arguments>
struct Spy<Member, Result (*)(Arguments...)> {
  static inline Result (*real)(Arguments...) = nullptr;
  static inline std::vector<std::tuple<Arguments...>> calls;

  static GlFunction onto(GlFunction function) {
    real = reinterpret_cast<decltype(real)>(function);
    return reinterpret_cast<GlFunction>(+[](Arguments... arguments) {
      calls.emplace_back(arguments...);
      return real(arguments...);
    });
  }
};

/// From the name of a function to its spy's `onto`.
using Spies = std::map<std::string_view, GlFunction (*)(GlFunction)>;

/// The same context, for a renderer that is to be spied on.
[[nodiscard]] inline HostContext spiedOn(HostContext host, const Spies& spies) {
  host.findFunction = [find = host.findFunction, spies](const char* name) {
    return spies.contains(name) ? spies.at(name)(find(name)) : find(name);
  };
  return host;
}

}  // namespace vitrail::test
