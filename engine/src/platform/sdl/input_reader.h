#pragma once

#include <SDL.h>
#include <vitrail/control/input.h>

namespace vitrail {

/// Turns SDL's events into one `Input` a frame.
class InputReader {
 public:
  void read(const SDL_Event& event);
  /// What was read since the call before. The caller fills in the time and the window's size.
  [[nodiscard]] Input takeFrame();

 private:
  void change(Button button, bool down);

  Input input_;
  Buttons down_;
  glm::vec2 dragged_{0};  ///< The part of the motion that was made with a mouse button down.
  float travel_ = 0;      ///< Of the mouse, since a button of it last went down.
};

}  // namespace vitrail
