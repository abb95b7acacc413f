#pragma once

#include <vitrail/core/export.h>
#include <vitrail/core/glm_settings.h>

#include <functional>
#include <glm/vec2.hpp>
#include <memory>
#include <utility>

namespace vitrail {

struct Internal;

using GlFunction = void (*)();

/// An OpenGL context that is Vitrail's to use as it likes. `Window` and `Headless` each provide one.
class VITRAIL_API Context {
 public:
  Context() = default;
  virtual ~Context() = default;
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  Context(Context&&) = delete;
  Context& operator=(Context&&) = delete;

  /// Cheap if it is current already. Throws `ErrorCode::context`.
  virtual void makeCurrent() = 0;
  [[nodiscard]] virtual GlFunction findFunction(const char* name) = 0;
  /// The size in pixels of what a pass with no target draws into. May be zero, as for a minimized window.
  [[nodiscard]] virtual glm::ivec2 pixelSize() const = 0;
  /// 0 if that is framebuffer 0. Otherwise the renderer makes a framebuffer with this many samples a pixel.
  [[nodiscard]] virtual int offscreenSamples() const = 0;
  /// Returns what brings back the context that is current now, or nothing. A renderer's destructor calls it.
  [[nodiscard]] virtual std::function<void()> rememberCurrent() { return {}; }
};

/// Base of what owns a context. It may be destroyed before its renderers, which then throw when used.
class VITRAIL_API Canvas {
 public:
  Canvas(const Canvas&) = delete;
  Canvas& operator=(const Canvas&) = delete;

 protected:
  explicit Canvas(std::shared_ptr<Context> context) : impl_(std::move(context)) {}
  ~Canvas() = default;
  Canvas(Canvas&&) noexcept = default;
  Canvas& operator=(Canvas&&) noexcept = default;

 private:
  friend struct Internal;
  friend class Renderer;

  std::shared_ptr<Context> impl_;
};

}  // namespace vitrail
