#pragma once

#include <string>
#include <vector>

#include "platform/headless/system_gl.h"

namespace vitrail {

/// A way to a driver that needs no window system.
struct EglDevice {
  std::string name;
  EGLenum platform;
  void* handle;
  bool software = false;
};

/// With GPUs first; none without EGL.
[[nodiscard]] std::vector<EglDevice> eglDevices();
/// Says that `call` has failed, and why. Any later call of EGL resets the reason.
[[nodiscard]] std::string eglFailure(const char* call);

/// One use of a device's display.
///
/// EGL gives everyone who asks alike the same display, and counts no users: `eglTerminate` ends it for all. Yet only
/// that stops a driver's threads, and has it read its settings from the environment again. So Vitrail asks in a way of
/// its own, and terminates the display after the last use unless there is a sign that a host has it too.
class EglDisplay {
 public:
  /// Throws `ErrorCode::context`.
  explicit EglDisplay(const EglDevice& device);
  ~EglDisplay();
  EglDisplay(const EglDisplay&) = delete;
  EglDisplay& operator=(const EglDisplay&) = delete;
  EglDisplay(EglDisplay&&) = delete;
  EglDisplay& operator=(EglDisplay&&) = delete;

  [[nodiscard]] EGLDisplay handle() const { return handle_; }
  /// For when a host's context has been seen on it.
  void leaveOpen();

 private:
  EGLDisplay handle_;
};

}  // namespace vitrail
