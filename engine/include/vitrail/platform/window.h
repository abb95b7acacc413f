#pragma once

#include <vitrail/control/input.h>
#include <vitrail/core/export.h>
#include <vitrail/render/context.h>

#include <functional>
#include <optional>
#include <string>

struct SDL_Window;
union SDL_Event;

namespace vitrail {

struct WindowOptions {
  std::string title = "Vitrail";
  glm::ivec2 size{1280, 720};  ///< In window units.
  int samples = 4;  ///< For anti-aliasing, or the most that the display has if that is fewer; 1 turns it off.
  bool vsync = true;
};

/// A resizable window with an OpenGL context. Use it from the main thread.
class VITRAIL_API Window : public Canvas {
 public:
  /// Its context is current afterwards. Throws `ErrorCode::context`, with all that was tried, as when there is no
  /// display.
  explicit Window(const WindowOptions& options = {});

  /// Shows what was drawn since the call before, and returns what the user did meanwhile. None once it is closed.
  [[nodiscard]] std::optional<Input> nextFrame();
  /// Shows what was drawn, and sleeps until the user does something, or until `wakes`, which it asks ten times a
  /// second, returns true. That time does not count in the next `Input::seconds`.
  void waitForInput(const std::function<bool()>& wakes = {});
  void close();
  void setTitle(const std::string& title);
  /// What viewports are measured in. On a dense screen it is larger than `Input::windowSize`.
  [[nodiscard]] glm::ivec2 pixelSize() const;

  // For libraries that work with SDL2 themselves, such as Dear ImGui.
  [[nodiscard]] SDL_Window* sdlWindow() const;
  /// `listener` hears each event of this window during `nextFrame`.
  void setEventListener(std::function<void(const SDL_Event&)> listener);
};

}  // namespace vitrail
