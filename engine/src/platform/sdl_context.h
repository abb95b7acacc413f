#pragma once

#include <SDL.h>
#include <vitrail/render/context.h>

#include <mutex>
#include <span>
#include <string>

namespace vitrail {

/// SDL keeps one state for the whole process. Whoever changes it holds this.
[[nodiscard]] std::recursive_mutex& sdlMutex();

/// An SDL window, shown or not, with an OpenGL 3.3 core context.
class SdlContext : public Context {
 public:
  struct Request {
    std::string title;
    glm::ivec2 size;
    int samples;
    bool shown;
  };

  /// Tries each video driver that could do, unless SDL is running already.
  explicit SdlContext(const Request& request);
  ~SdlContext() override;
  SdlContext(const SdlContext&) = delete;
  SdlContext& operator=(const SdlContext&) = delete;
  SdlContext(SdlContext&&) = delete;
  SdlContext& operator=(SdlContext&&) = delete;

  void makeCurrent() override;
  [[nodiscard]] GlFunction findFunction(const char* name) override;
  [[nodiscard]] SDL_Window* window() const { return window_; }

 private:
  /// Returns why it failed, or nothing.
  std::string openWith(const char* driver, const Request& request);
  bool createWindow(const Request& request, int samples);

  SDL_Window* window_ = nullptr;
  SDL_GLContext context_ = nullptr;
};

}  // namespace vitrail
