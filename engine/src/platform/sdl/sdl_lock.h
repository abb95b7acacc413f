#pragma once

#include <SDL.h>

#include <memory>
#include <mutex>

namespace vitrail {

/// SDL keeps one state for the whole process. Whoever uses it holds this.
[[nodiscard]] inline std::unique_lock<std::recursive_mutex> lockSdl() {
  // SDL keeps the current context and the last error for each thread, and frees them only on threads that it started.
  static thread_local const std::unique_ptr<const char, void (*)(const char*)> kCleaner(
      "", [](const char*) { SDL_TLSCleanup(); });
  static std::recursive_mutex mutex;
  return std::unique_lock(mutex);
}

}  // namespace vitrail
