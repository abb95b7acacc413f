#include "platform/headless/binding.h"

#include <vitrail/platform/current_context.h>

namespace vitrail {
namespace {

void releaseNativeContext() {
  const NativeBinding bound = NativeBinding::current();
  if (bound.egl.context) systemEgl()->makeCurrent(bound.egl.display, nullptr, nullptr, nullptr);
  if (bound.glx.context) systemGlx()->makeContextCurrent(bound.glx.display, 0, 0, nullptr);
}

}  // namespace

NativeBinding NativeBinding::current() {
  NativeBinding bound;
  if (const Egl* egl = systemEgl(); egl && egl->getCurrentContext()) {
    bound.egl = {egl->getCurrentDisplay(), egl->getCurrentSurface(EGL_DRAW), egl->getCurrentSurface(EGL_READ),
                 egl->getCurrentContext()};
  } else if (const Glx* glx = systemGlx(); glx && glx->getCurrentContext()) {
    bound.glx = {glx->getCurrentDisplay(), glx->getCurrentDrawable(), glx->getCurrentReadDrawable(),
                 glx->getCurrentContext()};
  }
  return bound;
}

Binding Binding::current() {
  const auto lock = installedToolkit().lock();
  return {NativeBinding::current(), installedToolkit().current()};
}

void Binding::restore() const {
  const auto lock = installedToolkit().lock();
  if (const Binding now = current(); now.native == native && now.believed.context == believed.context) return;
  releaseCurrentContext();
  if (believed.context) installedToolkit().makeCurrent(believed);
  if (NativeBinding::current() == native) return;
  releaseNativeContext();
  const auto& [egl, glx] = native;
  if (egl.context) systemEgl()->makeCurrent(egl.display, egl.draw, egl.read, egl.context);
  if (glx.context) systemGlx()->makeContextCurrent(glx.display, glx.draw, glx.read, glx.context);
}

void releaseCurrentContext() {
  const auto lock = installedToolkit().lock();
  releaseNativeContext();  // First, since SDL cannot let go while a context of the other interface is current.
  if (installedToolkit().current().context) installedToolkit().makeCurrent({});
}

}  // namespace vitrail
