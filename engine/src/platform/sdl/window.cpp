#include <vitrail/platform/window.h>

#include <algorithm>
#include <glm/common.hpp>
#include <utility>
#include <vector>

#include "core/internal.h"
#include "core/stopwatch.h"
#include "platform/sdl/input_reader.h"
#include "platform/sdl/sdl_context.h"
#include "platform/sdl/sdl_lock.h"

namespace vitrail {
namespace {

constexpr const char* kOwnerKey = "vitrail";

/// Zero for an event that is for no window in particular.
Uint32 windowOf(const SDL_Event& event) {
  if (event.type >= SDL_DROPFILE && event.type <= SDL_DROPCOMPLETE) return event.drop.windowID;
  const bool isInput = (event.type >= SDL_KEYDOWN && event.type <= SDL_TEXTINPUT) ||
                       (event.type >= SDL_MOUSEMOTION && event.type <= SDL_MOUSEWHEEL);
  return isInput || event.type == SDL_WINDOWEVENT ? event.window.windowID : 0;  // They all have it in the same place.
}

void freeEvent(const SDL_Event& event) {
  if (event.type == SDL_DROPFILE || event.type == SDL_DROPTEXT) SDL_free(event.drop.file);
}

class WindowContext final : public SdlContext {
 public:
  explicit WindowContext(const WindowOptions& options)
      : SdlContext({options.title, options.size, options.samples, true}) {
    SDL_SetWindowData(window(), kOwnerKey, this);
    SDL_GL_SetSwapInterval(options.vsync ? 1 : 0);
  }
  ~WindowContext() override { std::ranges::for_each(events_, freeEvent); }
  WindowContext(const WindowContext&) = delete;
  WindowContext& operator=(const WindowContext&) = delete;
  WindowContext(WindowContext&&) = delete;
  WindowContext& operator=(WindowContext&&) = delete;

  std::optional<Input> nextFrame() {
    makeCurrent();
    const bool isFirst = !std::exchange(started_, true);
    if (!std::exchange(shown_, false) && !isFirst && !closed) SDL_GL_SwapWindow(window());
    constexpr Uint32 kRestMs = 30;  // Nothing else paces a window that is not shown.
    if (minimized()) SDL_Delay(kRestMs);
    collectEvents();
    for (const SDL_Event& event : events_) {
      if (listener) listener(event);
      closed = closed || event.type == SDL_QUIT ||
               (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_CLOSE);
      reader_.read(event);
    }
    std::ranges::for_each(events_, freeEvent);
    events_.clear();
    if (closed) return std::nullopt;

    Input input = reader_.takeFrame();
    const double milliseconds = clock_.lap();
    input.seconds = isFirst ? 0 : static_cast<float>(milliseconds / 1000);
    glm::ivec2 size(0);
    SDL_GetWindowSize(window(), &size.x, &size.y);
    input.windowSize = glm::max(size, 1);
    return input;
  }

  void waitForInput(const std::function<bool()>& wakes) {
    makeCurrent();
    if (!std::exchange(shown_, true) && started_ && !closed) SDL_GL_SwapWindow(window());
    constexpr int kRestMs = 100;
    for (collectEvents(); events_.empty() && !closed && !(wakes && wakes()); collectEvents())
      SDL_WaitEventTimeout(nullptr, kRestMs);
    clock_.lap();
  }

  bool closed = false;
  std::function<void(const SDL_Event&)> listener;

 private:
  /// SDL has one queue for all windows, so each event is handed to the window that it is for.
  void collectEvents() {
    const auto lock = lockSdl();
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
      SDL_Window* target = SDL_GetWindowFromID(windowOf(event));
      auto* owner = target ? static_cast<WindowContext*>(SDL_GetWindowData(target, kOwnerKey)) : this;
      if (owner) {
        owner->events_.push_back(event);
      } else {
        freeEvent(event);
      }
    }
  }

  std::vector<SDL_Event> events_;
  InputReader reader_;
  Stopwatch clock_;
  bool started_ = false;
  bool shown_ = false;  ///< The frame that was drawn last.
};

WindowContext& contextOf(const Canvas& window) { return static_cast<WindowContext&>(Internal::implementation(window)); }

std::shared_ptr<WindowContext> openWindow(const WindowOptions& options) {
  require(options.size.x > 0 && options.size.y > 0 && options.samples >= 1,
          "a window needs a size, and at least one sample a pixel");
  try {
    return std::make_shared<WindowContext>(options);
  } catch (const Error& error) {
    throw Error(ErrorCode::context, std::string("cannot open a window with OpenGL 3.3. Tried:\n  ") + error.what());
  }
}

}  // namespace

Window::Window(const WindowOptions& options) : Canvas(openWindow(options)) {}

std::optional<Input> Window::nextFrame() { return contextOf(*this).nextFrame(); }
void Window::waitForInput(const std::function<bool()>& wakes) { contextOf(*this).waitForInput(wakes); }
void Window::close() { contextOf(*this).closed = true; }
void Window::setTitle(const std::string& title) { SDL_SetWindowTitle(sdlWindow(), title.c_str()); }
glm::ivec2 Window::pixelSize() const { return contextOf(*this).pixelSize(); }
SDL_Window* Window::sdlWindow() const { return contextOf(*this).window(); }
void Window::setEventListener(std::function<void(const SDL_Event&)> listener) {
  contextOf(*this).listener = std::move(listener);
}

}  // namespace vitrail
