#pragma once

#include <vitrail/render/context.h>

#include "platform/headless/egl_display.h"

namespace vitrail {

/// An OpenGL 3.3 core context on an EGL device, current once made.
class EglContext final : public Context {
 public:
  /// Throws `ErrorCode::context`.
  explicit EglContext(const EglDevice& device);
  ~EglContext() override;
  EglContext(const EglContext&) = delete;
  EglContext& operator=(const EglContext&) = delete;
  EglContext(EglContext&&) = delete;
  EglContext& operator=(EglContext&&) = delete;

  void makeCurrent() override;
  [[nodiscard]] GlFunction findFunction(const char* name) override;
  [[nodiscard]] glm::ivec2 pixelSize() const override { return {kSurfaceSide, kSurfaceSide}; }
  [[nodiscard]] int offscreenSamples() const override { return 0; }

 private:
  /// The surface is only there to keep framebuffer 0 complete.
  static constexpr int kSurfaceSide = 16;

  void create();
  void destroy();
  void watchForHost();

  const Egl& egl_ = *systemEgl();
  EglDisplay display_;
  EGLSurface surface_ = nullptr;
  EGLContext context_ = nullptr;
};

}  // namespace vitrail
