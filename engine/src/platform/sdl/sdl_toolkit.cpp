#include <vitrail/platform/current_context.h>

#include "platform/headless/toolkit.h"
#include "platform/sdl/sdl_context.h"
#include "platform/sdl/sdl_lock.h"

namespace vitrail {
namespace {

class SdlToolkit final : public Toolkit {
 public:
  [[nodiscard]] std::unique_lock<std::recursive_mutex> lock() const override { return lockSdl(); }
  [[nodiscard]] Current current() const override {
    return SDL_WasInit(SDL_INIT_VIDEO) == 0 ? Current()
                                            : Current{SDL_GL_GetCurrentWindow(), SDL_GL_GetCurrentContext()};
  }
  void makeCurrent(Current wanted) const override {
    SDL_GL_MakeCurrent(static_cast<SDL_Window*>(wanted.window), wanted.context);
  }
  [[nodiscard]] bool runsOnX11() const override {
    return SDL_WasInit(SDL_INIT_VIDEO) != 0 && std::string_view(SDL_GetCurrentVideoDriver()) == "x11";
  }
  [[nodiscard]] std::unique_ptr<Context> openHiddenContext() const override {
    return std::make_unique<SdlContext>(SdlContext::Request{"Vitrail", {16, 16}, 1, false});
  }
};

constexpr SdlToolkit kSdlToolkit;

}  // namespace

bool detail::useSdl() noexcept {
  installToolkit(kSdlToolkit);
  return true;
}

}  // namespace vitrail
