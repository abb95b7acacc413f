#include "platform/headless/egl_context.h"

#include <vitrail/core/error.h>
#include <vitrail/platform/current_context.h>

#include <array>
#include <tuple>

#include "platform/headless/binding.h"
#include "platform/headless/gl_versions.h"

namespace vitrail {
namespace {

/// Tells Vitrail's contexts from a host's on the same display.
thread_local EGLContext lastMadeCurrent = nullptr;

}  // namespace

EglContext::EglContext(const EglDevice& device) : display_(device) {
  try {
    create();
    makeCurrent();
  } catch (...) {
    destroy();
    throw;
  }
}

EglContext::~EglContext() { destroy(); }

void EglContext::create() {
  // clang-format off
  constexpr auto kConfig = std::to_array<EGLint>({
      EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
      EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
      EGL_RED_SIZE, 8, EGL_GREEN_SIZE, 8, EGL_BLUE_SIZE, 8,
      EGL_DEPTH_SIZE, 24, EGL_STENCIL_SIZE, 8,
      EGL_NONE});
  auto attributes = std::to_array<EGLint>({
      EGL_CONTEXT_MAJOR_VERSION, 0, EGL_CONTEXT_MINOR_VERSION, 0,
      EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
      EGL_CONTEXT_FLAGS_KHR, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR,
      EGL_NONE});
  // clang-format on
  constexpr auto kSurface = std::to_array<EGLint>({EGL_WIDTH, kSurfaceSide, EGL_HEIGHT, kSurfaceSide, EGL_NONE});

  EGLConfig config = nullptr;
  EGLint count = 0;
  egl_.chooseConfig(display_.handle(), kConfig.data(), &config, 1, &count);
  if (count == 0) throw Error(ErrorCode::context, "it has no OpenGL with depth and stencil");
  surface_ = egl_.createPbufferSurface(display_.handle(), config, kSurface.data());
  if (!surface_) throw Error(ErrorCode::context, eglFailure("eglCreatePbufferSurface"));

  // The thread's choice of API decides what a host's next context is, so it is put back.
  const EGLenum hostsApi = egl_.queryApi();
  egl_.bindApi(EGL_OPENGL_API);
  for (const auto& version : kGlVersions) {
    std::tie(attributes[1], attributes[3]) = version;
    context_ = egl_.createContext(display_.handle(), config, nullptr, attributes.data());
    if (context_) break;
  }
  const std::string failure = context_ ? "" : eglFailure("eglCreateContext");
  egl_.bindApi(hostsApi);
  if (!context_) throw Error(ErrorCode::context, failure);
}

void EglContext::destroy() {
  watchForHost();
  if (context_ && egl_.getCurrentContext() == context_) egl_.makeCurrent(display_.handle(), nullptr, nullptr, nullptr);
  if (context_) egl_.destroyContext(display_.handle(), context_);
  if (surface_) egl_.destroySurface(display_.handle(), surface_);
}

void EglContext::watchForHost() {
  if (egl_.getCurrentDisplay() == display_.handle() && egl_.getCurrentContext() != lastMadeCurrent)
    display_.leaveOpen();
}

void EglContext::makeCurrent() {
  if (egl_.getCurrentContext() == context_) return;
  watchForHost();
  const Binding before = Binding::current();
  releaseCurrentContext();
  if (egl_.makeCurrent(display_.handle(), surface_, surface_, context_) == EGL_FALSE) {
    const std::string failure = eglFailure("eglMakeCurrent");
    before.restore();
    throw Error(ErrorCode::context,
                "cannot make the OpenGL context current, as when another thread has it: " + failure);
  }
  lastMadeCurrent = context_;
}

GlFunction EglContext::findFunction(const char* name) { return egl_.getProcAddress(name); }

}  // namespace vitrail
