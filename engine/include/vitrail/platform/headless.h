#pragma once

#include <vitrail/core/export.h>
#include <vitrail/platform/current_context.h>
#include <vitrail/render/context.h>

#include <optional>
#include <string>
#include <vector>

namespace vitrail {

struct HeadlessOptions {
  glm::ivec2 size{1280, 720};  ///< In pixels.
  int samples = 4;             ///< For anti-aliasing; 1 turns it off.
  /// An index into `Headless::devices()`, and then nothing else is tried. By default, the first that works.
  std::optional<std::size_t> device{};
};

struct HeadlessDevice {
  std::string name{};
  bool software = false;
};

/// An OpenGL context that needs no display. Each of its renderers has a picture of its own to draw into.
class VITRAIL_API Headless : public Canvas {
 public:
  /// Its context is current afterwards. Throws `ErrorCode::context`, with all that was tried.
  explicit Headless(const HeadlessOptions& options = {});

  /// Those of EGL, with GPUs first. None on a system without it.
  [[nodiscard]] static std::vector<HeadlessDevice> devices();
  /// The name of the driver that it got. `Renderer::driver` has more.
  [[nodiscard]] std::string driverName() const;

  /// Drops the picture if the size changes.
  void resize(glm::ivec2 size);
};

}  // namespace vitrail
