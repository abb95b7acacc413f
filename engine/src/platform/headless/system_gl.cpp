#include "platform/headless/system_gl.h"

#include <optional>

#if __has_include(<dlfcn.h>)
#include <dlfcn.h>
#endif

namespace vitrail {
namespace {

/// A system without `dlopen` has neither library.
class SharedLibrary {
 public:
#if __has_include(<dlfcn.h>)
  explicit SharedLibrary(const char* name) : handle_(dlopen(name, RTLD_NOW | RTLD_LOCAL)) {}

  template <class Function>
  bool find(Function*& function, const char* name) const {
    function = handle_ ? reinterpret_cast<Function*>(dlsym(handle_, name)) : nullptr;
    return function != nullptr;
  }

 private:
  void* handle_;
#else
  explicit SharedLibrary(const char*) {}
  bool find(const auto&, const char*) const { return false; }
#endif
};

std::optional<Egl> loadEgl() {
  const SharedLibrary library("libEGL.so.1");
  Egl egl{};
  const bool isWhole =
      library.find(egl.bindApi, "eglBindAPI") && library.find(egl.chooseConfig, "eglChooseConfig") &&
      library.find(egl.createContext, "eglCreateContext") &&
      library.find(egl.createPbufferSurface, "eglCreatePbufferSurface") &&
      library.find(egl.destroyContext, "eglDestroyContext") && library.find(egl.destroySurface, "eglDestroySurface") &&
      library.find(egl.getCurrentContext, "eglGetCurrentContext") &&
      library.find(egl.getCurrentDisplay, "eglGetCurrentDisplay") &&
      library.find(egl.getCurrentSurface, "eglGetCurrentSurface") && library.find(egl.getError, "eglGetError") &&
      library.find(egl.getPlatformDisplay, "eglGetPlatformDisplay") &&
      library.find(egl.getProcAddress, "eglGetProcAddress") && library.find(egl.initialize, "eglInitialize") &&
      library.find(egl.makeCurrent, "eglMakeCurrent") && library.find(egl.queryApi, "eglQueryAPI") &&
      library.find(egl.queryString, "eglQueryString") && library.find(egl.terminate, "eglTerminate");
  return isWhole ? std::optional(egl) : std::nullopt;
}

std::optional<Glx> loadGlx() {
  for (const char* name : {"libGLX.so.0", "libGL.so.1"}) {
    const SharedLibrary library(name);
    Glx glx{};
    if (library.find(glx.getCurrentContext, "glXGetCurrentContext") &&
        library.find(glx.getCurrentDisplay, "glXGetCurrentDisplay") &&
        library.find(glx.getCurrentDrawable, "glXGetCurrentDrawable") &&
        library.find(glx.getCurrentReadDrawable, "glXGetCurrentReadDrawable") &&
        library.find(glx.makeContextCurrent, "glXMakeContextCurrent")) {
      return glx;
    }
  }
  return std::nullopt;
}

}  // namespace

const Egl* systemEgl() {
  static const std::optional<Egl> kEgl = loadEgl();
  return kEgl ? &*kEgl : nullptr;
}

const Glx* systemGlx() {
  static const std::optional<Glx> kGlx = loadGlx();
  return kGlx ? &*kGlx : nullptr;
}

}  // namespace vitrail
