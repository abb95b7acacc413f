#pragma once

#include <SDL.h>
#include <vitrail/render/context.h>

#include <string>

#include "platform/headless/binding.h"

namespace vitrail {

/// An SDL window, shown or not, with an OpenGL 3.3 core context that is current once made.
class SdlContext : public Context {
 public:
  struct Request {
    std::string title;
    glm::ivec2 size;
    int samples;
    bool shown;
  };

  /// Starts SDL's video, or joins whoever has. Throws `ErrorCode::context`.
  explicit SdlContext(const Request& request);
  ~SdlContext() override;
  SdlContext(const SdlContext&) = delete;
  SdlContext& operator=(const SdlContext&) = delete;
  SdlContext(SdlContext&&) = delete;
  SdlContext& operator=(SdlContext&&) = delete;

  void makeCurrent() override;
  [[nodiscard]] std::function<void()> rememberCurrent() override { return restorerOfCurrentBinding(); }
  [[nodiscard]] GlFunction findFunction(const char* name) override;
  [[nodiscard]] glm::ivec2 pixelSize() const override;
  [[nodiscard]] int offscreenSamples() const override { return 0; }
  [[nodiscard]] bool minimized() const { return (SDL_GetWindowFlags(window()) & SDL_WINDOW_MINIMIZED) != 0; }
  /// Null once a host has shut SDL down, which destroys every window.
  [[nodiscard]] SDL_Window* window() const;

 private:
  /// Returns why it failed, or nothing.
  std::string open(const Request& request, bool withEgl);
  bool createWindow(const Request& request, int samples);

  SDL_Window* window_ = nullptr;
  Uint32 windowId_ = 0;
  SDL_GLContext context_ = nullptr;
  NativeBinding native_;
};

}  // namespace vitrail
