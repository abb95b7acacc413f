#include <vitrail/platform/headless.h>

#include <algorithm>
#include <thread>

#include "core/internal.h"
#include "platform/headless/binding.h"
#include "platform/headless/egl_context.h"

namespace vitrail {
namespace {

const std::thread::id kMainThread = std::this_thread::get_id();

glm::ivec2 checkedPictureSize(glm::ivec2 size) {
  require(size.x > 0 && size.y > 0, "a headless picture needs at least one pixel");
  return size;
}

/// A context of either kind, whose renderers draw into framebuffers of their own.
class HeadlessContext final : public Context {
 public:
  HeadlessContext(std::unique_ptr<Context> context, const HeadlessOptions& chosen)
      : options(chosen), context_(std::move(context)) {
    constexpr unsigned kGlRenderer = 0x1F01;
    using GetString = const char*(EGLAPIENTRY*)(unsigned);
    const char* name = reinterpret_cast<GetString>(context_->findFunction("glGetString"))(kGlRenderer);
    driverName = name ? name : "";
  }

  void makeCurrent() override { context_->makeCurrent(); }
  [[nodiscard]] GlFunction findFunction(const char* name) override { return context_->findFunction(name); }
  [[nodiscard]] glm::ivec2 pixelSize() const override { return options.size; }
  [[nodiscard]] int offscreenSamples() const override { return options.samples; }
  [[nodiscard]] std::function<void()> rememberCurrent() override { return restorerOfCurrentBinding(); }

  HeadlessOptions options;
  std::string driverName;

 private:
  std::unique_ptr<Context> context_;
};

/// Whether the program has a GLX context on this thread, or has started SDL here to make one. It could not make that
/// current over a context of EGL.
bool threadUsesGlx() {
  const auto lock = installedToolkit().lock();
  if (const NativeBinding bound = NativeBinding::current(); !bound.empty()) return bound.glx.context != nullptr;
  return std::this_thread::get_id() == kMainThread && installedToolkit().runsOnX11();
}

std::unique_ptr<Context> openHiddenContext() {
  std::unique_ptr<Context> context;
  std::string tried;
  const auto tryHiddenWindow = [&] {
    try {
      context = installedToolkit().openHiddenContext();
    } catch (const Error& error) {
      tried += std::string("\n  ") + error.what();
    }
  };
  const auto tryEglDevices = [&] {
    std::vector<EglDevice> devices = eglDevices();
    for (std::size_t i = 0; i < devices.size(); ++i)
      devices[i].name.insert(0, "EGL device " + std::to_string(i) + ": ");
    if (systemEgl()) devices.push_back({"EGL's surfaceless platform", EGL_PLATFORM_SURFACELESS_MESA, nullptr});
    if (!systemEgl()) tried += "\n  EGL: the system has none of version 1.5";
    for (const EglDevice& device : devices) {
      try {
        context = std::make_unique<EglContext>(device);
        return;
      } catch (const Error& error) {
        tried += "\n  " + device.name + ": " + error.what();
      }
    }
  };
  const bool prefersWindow = threadUsesGlx();
  if (prefersWindow) tryHiddenWindow();
  if (!context) tryEglDevices();
  if (!context && !prefersWindow) tryHiddenWindow();
  if (!context) throw Error(ErrorCode::context, "cannot make a headless context with OpenGL 3.3. Tried:" + tried);
  return context;
}

std::unique_ptr<Context> openDevice(std::size_t index) {
  const std::vector<EglDevice> devices = eglDevices();
  const std::string subject = "device " + std::to_string(index);
  if (index >= devices.size())
    throw Error(ErrorCode::context, "there is no " + subject + ": EGL has " + std::to_string(devices.size()));
  try {
    return std::make_unique<EglContext>(devices[index]);
  } catch (const Error& error) {
    throw Error(error.code(), subject + ", " + devices[index].name + ": " + error.what());
  }
}

std::shared_ptr<Context> openHeadless(const HeadlessOptions& options) {
  checkedPictureSize(options.size);
  require(options.samples >= 1, "a picture needs at least one sample a pixel");
  return std::make_shared<HeadlessContext>(options.device ? openDevice(*options.device) : openHiddenContext(), options);
}

}  // namespace

Headless::Headless(const HeadlessOptions& options) : Canvas(openHeadless(options)) {}

std::vector<HeadlessDevice> Headless::devices() {
  std::vector<HeadlessDevice> devices;
  std::ranges::transform(eglDevices(), std::back_inserter(devices),
                         [](const EglDevice& own) { return HeadlessDevice{own.name, own.software}; });
  return devices;
}

std::string Headless::driverName() const {
  return static_cast<HeadlessContext&>(Internal::implementation<Canvas>(*this)).driverName;
}

void Headless::resize(glm::ivec2 size) {
  static_cast<HeadlessContext&>(Internal::implementation<Canvas>(*this)).options.size = checkedPictureSize(size);
}

}  // namespace vitrail
