#pragma once

#include <vitrail/render/context.h>

#include <mutex>

namespace vitrail {

/// What `Headless` needs to know of a library that opens windows, and what it can borrow from one. vitrail::platform
/// installs SDL's. Without one, `Headless` has EGL alone.
class Toolkit {
 public:
  /// A window and a context, as the toolkit names them.
  struct Current {
    void* window = nullptr;
    void* context = nullptr;
  };

  Toolkit(const Toolkit&) = delete;
  Toolkit& operator=(const Toolkit&) = delete;
  Toolkit(Toolkit&&) = delete;
  Toolkit& operator=(Toolkit&&) = delete;

  /// Held around every other call.
  [[nodiscard]] virtual std::unique_lock<std::recursive_mutex> lock() const = 0;
  /// What the toolkit believes to be current on this thread.
  [[nodiscard]] virtual Current current() const = 0;
  virtual void makeCurrent(Current wanted) const = 0;
  /// Whether the program has started it on X11, where it makes its contexts with GLX.
  [[nodiscard]] virtual bool runsOnX11() const = 0;
  /// A context in a hidden window. Throws `ErrorCode::context`.
  [[nodiscard]] virtual std::unique_ptr<Context> openHiddenContext() const = 0;

 protected:
  Toolkit() = default;
  ~Toolkit() = default;
};

/// The toolkit must last as long as the program.
VITRAIL_API void installToolkit(const Toolkit& toolkit);
/// One that has no windows, until another is installed.
[[nodiscard]] const Toolkit& installedToolkit();

}  // namespace vitrail
