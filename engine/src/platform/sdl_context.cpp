#include "platform/sdl_context.h"

#include <vitrail/core/error.h>

#include <vector>

namespace vitrail {
namespace {

/// SDL keeps the current context and the last error for each thread, and frees them only on threads that it started.
void cleanUpWhenThreadEnds() {
  static thread_local const std::unique_ptr<const char, void (*)(const char*)> kCleaner(
      "", [](const char*) { SDL_TLSCleanup(); });
}

bool hasScreen(std::string_view driver) { return driver != "offscreen" && driver != "dummy" && driver != "evdev"; }

/// A null name leaves the choice to SDL.
std::vector<const char*> driversToTry(bool shown) {
  if (shown || SDL_WasInit(SDL_INIT_VIDEO) != 0) return {nullptr};
  return {"offscreen", nullptr};
}

/// Starts SDL's video, or adds a user to it, and leaves the process's hints as they were.
bool startVideo(const char* driver) {
  const char* hint = SDL_GetHint(SDL_HINT_VIDEODRIVER);
  const std::string earlier = hint ? hint : "";
  if (driver) SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, driver, SDL_HINT_OVERRIDE);
  SDL_SetHintWithPriority(SDL_HINT_NO_SIGNAL_HANDLERS, "1", SDL_HINT_DEFAULT);  // Ctrl-C is the program's business.
  const bool started = SDL_InitSubSystem(SDL_INIT_VIDEO) == 0;
  if (driver) SDL_ResetHint(SDL_HINT_VIDEODRIVER);
  if (driver && !earlier.empty()) SDL_SetHint(SDL_HINT_VIDEODRIVER, earlier.c_str());
  return started;
}

}  // namespace

std::recursive_mutex& sdlMutex() {
  static std::recursive_mutex mutex;
  return mutex;
}

SdlContext::SdlContext(const Request& request) {
  const std::scoped_lock lock(sdlMutex());
  cleanUpWhenThreadEnds();
  std::string tried;
  for (const char* driver : driversToTry(request.shown)) {
    const std::string failure = openWith(driver, request);
    if (failure.empty()) return;
    tried += std::string("\n  SDL's ") + (driver ? driver : "default") + " video driver: " + failure;
  }
  throw Error(ErrorCode::context,
              std::string(request.shown ? "cannot open a window" : "cannot make a headless context") +
                  " with OpenGL 3.3. Tried:" + tried);
}

std::string SdlContext::openWith(const char* driver, const Request& request) {
  const bool wasRunning = SDL_WasInit(SDL_INIT_VIDEO) != 0;
  if (!startVideo(driver)) return SDL_GetError();
  std::string failure;
  if (request.shown && !hasScreen(SDL_GetCurrentVideoDriver())) {
    failure =
        wasRunning ? "SDL is running without a display; make the window before any Headless" : "there is no display";
  } else if ((request.samples > 1 && createWindow(request, request.samples)) || createWindow(request, 0)) {
    return {};
  } else {
    failure = std::string(SDL_GetCurrentVideoDriver()) + ": " + SDL_GetError();
  }
  SDL_QuitSubSystem(SDL_INIT_VIDEO);
  return failure;
}

bool SdlContext::createWindow(const Request& request, int samples) {
  SDL_GL_ResetAttributes();
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_FLAGS, SDL_GL_CONTEXT_FORWARD_COMPATIBLE_FLAG);
  for (const SDL_GLattr channel : {SDL_GL_RED_SIZE, SDL_GL_GREEN_SIZE, SDL_GL_BLUE_SIZE, SDL_GL_STENCIL_SIZE})
    SDL_GL_SetAttribute(channel, 8);
  SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
  SDL_GL_SetAttribute(SDL_GL_MULTISAMPLEBUFFERS, samples > 0 ? 1 : 0);
  SDL_GL_SetAttribute(SDL_GL_MULTISAMPLESAMPLES, samples);
  const Uint32 flags =
      SDL_WINDOW_OPENGL | (request.shown ? SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI : Uint32{SDL_WINDOW_HIDDEN});
  window_ = SDL_CreateWindow(request.title.c_str(), SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED, request.size.x,
                             request.size.y, flags);
  context_ = window_ ? SDL_GL_CreateContext(window_) : nullptr;
  if (window_ && !context_) SDL_DestroyWindow(window_);
  return context_ != nullptr;
}

SdlContext::~SdlContext() {
  const std::scoped_lock lock(sdlMutex());
  SDL_GL_DeleteContext(context_);
  SDL_DestroyWindow(window_);
  SDL_QuitSubSystem(SDL_INIT_VIDEO);
}

void SdlContext::makeCurrent() {
  const std::scoped_lock lock(sdlMutex());
  if (SDL_GL_MakeCurrent(window_, context_) != 0) {
    throw Error(
        ErrorCode::context,
        std::string("cannot make the OpenGL context current, as when another thread has it: ") + SDL_GetError());
  }
}

GlFunction SdlContext::findFunction(const char* name) {
  const std::scoped_lock lock(sdlMutex());
  return reinterpret_cast<GlFunction>(SDL_GL_GetProcAddress(name));
}

}  // namespace vitrail
