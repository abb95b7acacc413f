#include "platform/headless/egl_display.h"

#include <vitrail/core/error.h>

#include <array>
#include <map>
#include <mutex>
#include <span>
#include <sstream>

namespace vitrail {
namespace {

struct OpenDisplays {
  struct Use {
    int count = 0;
    bool byHostToo = false;
  };

  std::mutex mutex;
  std::map<EGLDisplay, Use> uses;
};

OpenDisplays& openDisplays() {
  static auto* const kDisplays = new OpenDisplays;  // Never destroyed, since a global may own a Headless.
  return *kDisplays;
}

}  // namespace

std::vector<EglDevice> eglDevices() {
  const Egl* egl = systemEgl();
  if (!egl) return {};
  const std::scoped_lock lock(openDisplays().mutex);
  std::array<EGLDeviceEXT, 64> handles{};
  EGLint count = 0;
  const auto query = reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(egl->getProcAddress("eglQueryDevicesEXT"));
  if (!query || query(static_cast<EGLint>(handles.size()), handles.data(), &count) == EGL_FALSE) count = 0;
  const auto queryText =
      reinterpret_cast<PFNEGLQUERYDEVICESTRINGEXTPROC>(egl->getProcAddress("eglQueryDeviceStringEXT"));
  std::vector<EglDevice> gpus;
  std::vector<EglDevice> others;
  for (EGLDeviceEXT handle : std::span(handles).first(static_cast<std::size_t>(count))) {
    const auto textOf = [&](EGLint name) {
      const char* text = queryText ? queryText(handle, name) : nullptr;
      return std::string(text ? text : "");
    };
    const auto has = [extensions = textOf(EGL_EXTENSIONS)](const char* name) {
      return extensions.find(name) != std::string::npos;
    };
    constexpr EGLint kRendererName = 0x335F;
    const bool software = has("EGL_MESA_device_software");
    std::string name = has("EGL_EXT_device_query_name") ? textOf(kRendererName) : "";
    if (name.empty() && has("EGL_EXT_device_drm")) name = textOf(EGL_DRM_DEVICE_FILE_EXT);
    if (name.empty()) name = software ? "Mesa's software device" : "a device with no name";
    (software ? others : gpus).push_back({name, EGL_PLATFORM_DEVICE_EXT, handle, software});
  }
  gpus.insert(gpus.end(), others.begin(), others.end());
  return gpus;
}

std::string eglFailure(const char* call) {
  std::ostringstream message;
  message << call << " fails with error 0x" << std::hex << systemEgl()->getError();
  return message.str();
}

EglDisplay::EglDisplay(const EglDevice& device) {
  const Egl& egl = *systemEgl();
  auto& [mutex, uses] = openDisplays();
  const std::scoped_lock lock(mutex);
  // Mesa has one display for no list of attributes, which is what programs pass, and another for an empty list.
  EGLDisplay usual = egl.getPlatformDisplay(device.platform, device.handle, nullptr);
  constexpr EGLAttrib kEmptyList = EGL_NONE;
  handle_ = egl.getPlatformDisplay(device.platform, device.handle, &kEmptyList);
  if (!handle_) throw Error(ErrorCode::context, eglFailure("eglGetPlatformDisplay"));
  OpenDisplays::Use& use = uses[handle_];
  if (use.count == 0) use.byHostToo = handle_ == usual || egl.queryString(handle_, EGL_VERSION) != nullptr;
  if (egl.initialize(handle_, nullptr, nullptr) == EGL_FALSE)
    throw Error(ErrorCode::context, eglFailure("eglInitialize"));
  ++use.count;
}

EglDisplay::~EglDisplay() {
  auto& [mutex, uses] = openDisplays();
  const std::scoped_lock lock(mutex);
  OpenDisplays::Use& use = uses[handle_];
  if (--use.count == 0 && !use.byHostToo) systemEgl()->terminate(handle_);
}

void EglDisplay::leaveOpen() {
  auto& [mutex, uses] = openDisplays();
  const std::scoped_lock lock(mutex);
  uses[handle_].byHostToo = true;
}

}  // namespace vitrail
