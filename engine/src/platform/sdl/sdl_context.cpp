#include "platform/sdl/sdl_context.h"

#include <vitrail/core/error.h>
#include <vitrail/platform/current_context.h>

#include <bit>

#include "platform/headless/gl_versions.h"
#include "platform/sdl/sdl_lock.h"

namespace vitrail {
namespace {

constexpr const char* kContextKey = "vitrail.context";

/// SDL reads its hint for each window, and so it must stay until the video stops. Guarded by SDL's lock.
bool hasForcedEgl = false;

bool hasScreen(std::string_view driver) { return driver != "offscreen" && driver != "dummy" && driver != "evdev"; }

void forgetEglOnceVideoStops() {
  if (!hasForcedEgl || SDL_WasInit(SDL_INIT_VIDEO) != 0) return;
  SDL_ResetHint(SDL_HINT_VIDEO_X11_FORCE_EGL);
  hasForcedEgl = false;
}

/// Starts SDL's video, or adds a user to it.
bool startVideo(bool withEgl) {
  forgetEglOnceVideoStops();
  if (withEgl) hasForcedEgl = SDL_SetHintWithPriority(SDL_HINT_VIDEO_X11_FORCE_EGL, "1", SDL_HINT_DEFAULT) == SDL_TRUE;
  SDL_SetHintWithPriority(SDL_HINT_NO_SIGNAL_HANDLERS, "1", SDL_HINT_DEFAULT);  // Ctrl-C is the program's business.
  // SDL's defaults suit a full-screen game: they keep the screen from locking, and turn the compositor off.
  SDL_SetHintWithPriority(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1", SDL_HINT_DEFAULT);
  SDL_SetHintWithPriority(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0", SDL_HINT_DEFAULT);
  const bool started = SDL_InitSubSystem(SDL_INIT_VIDEO) == 0;
  forgetEglOnceVideoStops();
  return started;
}

void stopVideo() {
  SDL_QuitSubSystem(SDL_INIT_VIDEO);
  forgetEglOnceVideoStops();
}

/// The next count to try when a display refuses this one: a power of two, and last of all 1.
int fewerSamples(int samples) { return static_cast<int>(std::bit_floor(static_cast<unsigned>(samples - 1))); }

}  // namespace

SdlContext::SdlContext(const Request& request) {
  detail::useSdl();
  const auto lock = lockSdl();
  const Binding before = Binding::current();
  releaseCurrentContext();
  // Whoever has an EGL context could not make it current again over one of GLX, which SDL would choose on X11.
  const bool withEgl =
      before.native.egl.context && SDL_WasInit(SDL_INIT_VIDEO) == 0 && !SDL_GetHint(SDL_HINT_VIDEO_X11_FORCE_EGL);
  std::string failure = open(request, withEgl);
  if (!failure.empty() && withEgl) failure = open(request, false);
  if (!failure.empty()) {
    before.restore();
    throw Error(ErrorCode::context, "SDL's default video driver: " + failure);
  }
  windowId_ = SDL_GetWindowID(window_);
  SDL_SetWindowData(window_, kContextKey, this);
  native_ = NativeBinding::current();
}

std::string SdlContext::open(const Request& request, bool withEgl) {
  const bool wasRunning = SDL_WasInit(SDL_INIT_VIDEO) != 0;
  if (!startVideo(withEgl)) return SDL_GetError();
  // Not even for a hidden window: SDL's offscreen driver terminates the EGL display that a host would use.
  std::string failure = wasRunning ? "the program has started SDL without a display" : "there is no display";
  if (hasScreen(SDL_GetCurrentVideoDriver())) {
    for (int samples = request.samples; samples >= 1; samples = fewerSamples(samples)) {
      if (createWindow(request, samples > 1 ? samples : 0)) return {};
    }
    failure = std::string(SDL_GetCurrentVideoDriver()) + ": " + SDL_GetError();
  }
  stopVideo();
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
  for (const auto& [major, minor] : kGlVersions) {
    if (!window_ || context_) break;
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, major);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, minor);
    context_ = SDL_GL_CreateContext(window_);
  }
  if (window_ && !context_) SDL_DestroyWindow(window_);
  return context_ != nullptr;
}

SdlContext::~SdlContext() {
  const auto lock = lockSdl();
  if (!window()) return;
  // SDL releases whatever is current when it believes that to be this window's context.
  Binding others = Binding::current();
  const bool isInUse = others.native.egl.draw == native_.egl.draw && others.native.glx.draw == native_.glx.draw;
  const bool seemsInUse = others.believed.window == window_;
  if (seemsInUse) others = {others.native};
  if (isInUse) others.native = {};
  if (seemsInUse || (isInUse && !native_.empty())) releaseCurrentContext();
  SDL_GL_DeleteContext(context_);
  SDL_DestroyWindow(window_);
  others.restore();
  stopVideo();
}

SDL_Window* SdlContext::window() const {
  const auto lock = lockSdl();
  SDL_Window* found = SDL_WasInit(SDL_INIT_VIDEO) != 0 ? SDL_GetWindowFromID(windowId_) : nullptr;
  return found && SDL_GetWindowData(found, kContextKey) == this ? found : nullptr;  // Ids start again with SDL.
}

void SdlContext::makeCurrent() {
  const auto lock = lockSdl();
  if (!window()) throw Error(ErrorCode::context, "the OpenGL context is gone, since the program has shut SDL down");
  const Binding before = Binding::current();
  // Without EGL or GLX to ask, SDL's belief has to do, since letting go of a context would flush it in every call.
  if (before.believed.context == context_ && before.native == native_) return;
  releaseCurrentContext();
  if (SDL_GL_MakeCurrent(window_, context_) != 0) {
    const std::string failure = SDL_GetError();
    before.restore();
    throw Error(ErrorCode::context,
                "cannot make the OpenGL context current, as when another thread has it: " + failure);
  }
  native_ = NativeBinding::current();
}

glm::ivec2 SdlContext::pixelSize() const {
  glm::ivec2 size(0);
  if (!minimized()) SDL_GL_GetDrawableSize(window(), &size.x, &size.y);
  return size;
}

GlFunction SdlContext::findFunction(const char* name) {
  const auto lock = lockSdl();
  return reinterpret_cast<GlFunction>(SDL_GL_GetProcAddress(name));
}

}  // namespace vitrail
