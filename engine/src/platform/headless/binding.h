#pragma once

#include <functional>

#include "platform/headless/system_gl.h"
#include "platform/headless/toolkit.h"

namespace vitrail {

/// A context with its surfaces, as EGL or GLX has it current on a thread. It owns nothing.
struct VITRAIL_API NativeBinding {
  template <class Surface>
  struct Handles {
    void* display = nullptr;
    Surface draw{};
    Surface read{};
    void* context = nullptr;
    bool operator==(const Handles&) const = default;
  };

  /// Empty if there is none, or if the system has neither interface.
  [[nodiscard]] static NativeBinding current();
  [[nodiscard]] bool empty() const { return !egl.context && !glx.context; }
  bool operator==(const NativeBinding&) const = default;

  Handles<EGLSurface> egl;
  Handles<Glx::Drawable> glx;
};

/// What is current on a thread, and what the toolkit believes to be. SDL skips a switch to the context that it last
/// made current, so the two part as soon as anyone goes around it.
struct VITRAIL_API Binding {
  [[nodiscard]] static Binding current();
  /// Makes it current again, if it no longer is. Its context must still exist.
  void restore() const;

  NativeBinding native;
  Toolkit::Current believed{};
};

/// For `Context::rememberCurrent`.
[[nodiscard]] inline std::function<void()> restorerOfCurrentBinding() {
  const Binding binding = Binding::current();
  if (binding.native.empty()) return {};
  return [binding] { binding.restore(); };
}

}  // namespace vitrail
