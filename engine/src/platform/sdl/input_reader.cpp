#include "platform/sdl/input_reader.h"

#include <algorithm>
#include <array>
#include <glm/geometric.hpp>
#include <optional>
#include <utility>

namespace vitrail {
namespace {

std::optional<Button> buttonOf(SDL_Scancode key) {
  struct Run {
    SDL_Scancode first;
    SDL_Scancode last;
    Button button;
  };
  const auto only = [](SDL_Scancode code, Button button) { return Run{code, code, button}; };
  const std::array runs{Run{SDL_SCANCODE_A, SDL_SCANCODE_Z, Button::a},
                        Run{SDL_SCANCODE_1, SDL_SCANCODE_9, Button::digit1},
                        Run{SDL_SCANCODE_F1, SDL_SCANCODE_F12, Button::f1},
                        Run{SDL_SCANCODE_MINUS, SDL_SCANCODE_RIGHTBRACKET, Button::minus},
                        Run{SDL_SCANCODE_COMMA, SDL_SCANCODE_PERIOD, Button::comma},
                        only(SDL_SCANCODE_0, Button::digit0),
                        only(SDL_SCANCODE_LEFT, Button::left),
                        only(SDL_SCANCODE_RIGHT, Button::right),
                        only(SDL_SCANCODE_UP, Button::up),
                        only(SDL_SCANCODE_DOWN, Button::down),
                        only(SDL_SCANCODE_PAGEUP, Button::pageUp),
                        only(SDL_SCANCODE_PAGEDOWN, Button::pageDown),
                        only(SDL_SCANCODE_HOME, Button::home),
                        only(SDL_SCANCODE_END, Button::end),
                        only(SDL_SCANCODE_SPACE, Button::space),
                        only(SDL_SCANCODE_RETURN, Button::enter),
                        only(SDL_SCANCODE_ESCAPE, Button::escape),
                        only(SDL_SCANCODE_TAB, Button::tab),
                        only(SDL_SCANCODE_BACKSPACE, Button::backspace),
                        only(SDL_SCANCODE_DELETE, Button::del),
                        only(SDL_SCANCODE_LSHIFT, Button::shift),
                        only(SDL_SCANCODE_RSHIFT, Button::shift),
                        only(SDL_SCANCODE_LCTRL, Button::control),
                        only(SDL_SCANCODE_RCTRL, Button::control),
                        only(SDL_SCANCODE_LALT, Button::alt),
                        only(SDL_SCANCODE_RALT, Button::alt)};
  for (const auto& [first, last, button] : runs) {
    if (key >= first && key <= last) return static_cast<Button>(static_cast<int>(button) + (key - first));
  }
  return std::nullopt;
}

bool hasMouseButton(const Buttons& buttons) {
  return buttons.has(Button::mouseLeft) || buttons.has(Button::mouseMiddle) || buttons.has(Button::mouseRight);
}

}  // namespace

void InputReader::read(const SDL_Event& event) {
  switch (event.type) {
    case SDL_MOUSEMOTION:
      input_.cursor = {event.motion.x, event.motion.y};
      input_.motion += glm::vec2(event.motion.xrel, event.motion.yrel);
      if (hasMouseButton(down_)) dragged_ += glm::vec2(event.motion.xrel, event.motion.yrel);
      travel_ += glm::length(glm::vec2(event.motion.xrel, event.motion.yrel));
      break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
      input_.cursor = {event.button.x, event.button.y};
      if (event.button.button <= SDL_BUTTON_RIGHT)
        change(static_cast<Button>(event.button.button - SDL_BUTTON_LEFT), event.type == SDL_MOUSEBUTTONDOWN);
      break;
    case SDL_MOUSEWHEEL:
      input_.wheel += event.wheel.preciseY;
      break;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
      if (const auto button = buttonOf(event.key.keysym.scancode); button && event.key.repeat == 0)
        change(*button, event.type == SDL_KEYDOWN);
      break;
    case SDL_DROPFILE:
      input_.droppedFiles.emplace_back(reinterpret_cast<const char8_t*>(event.drop.file));
      break;
    default:
      break;
  }
}

void InputReader::change(Button button, bool down) {
  if (button <= Button::mouseRight) {
    constexpr float kShortestDrag = 4;
    if (down) travel_ = 0;
    if (!down && down_.has(button) && travel_ < kShortestDrag) input_.clicked.set(button, true);
  }
  down_.set(button, down);
  if (!down) return;
  input_.held.set(button, true);
  input_.pressed.set(button, true);
}

Input InputReader::takeFrame() {
  // In a slow frame, the way to where a drag starts must not count as part of it.
  if (hasMouseButton(input_.held)) input_.motion = dragged_;
  dragged_ = glm::vec2(0);
  return std::exchange(input_, {.cursor = input_.cursor, .held = down_});
}

}  // namespace vitrail
