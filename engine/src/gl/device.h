#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <utility>

#include "gl/capabilities.h"
#include "gl/state_cache.h"

namespace vitrail::gl {

enum class Kind { buffer, texture, sampler, vertexArray, framebuffer, renderbuffer, shader, program };

/// Which of a device's objects the current context can name.
enum class Reach {
  none,
  shared,  ///< It only shares objects with the device's, which leaves out vertex arrays and framebuffers.
  all,
};

/// One context: its functions, its limits, its state, and the lives of its objects.
class Device {
 public:
  using Function = void (*)();

  /// The context must be current. Throws `ErrorCode::context` if it offers less than OpenGL 3.3.
  Device(const std::function<Function(const char*)>& findFunction, bool useExtensions);
  ~Device() = default;
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  Device(Device&&) = delete;
  Device& operator=(Device&&) = delete;

  [[nodiscard]] const Api& api() const { return api_; }
  [[nodiscard]] const Capabilities& capabilities() const { return capabilities_; }
  [[nodiscard]] StateCache& state() { return state_; }

  [[nodiscard]] GLuint create(Kind kind, GLenum shaderType);
  /// An object that is out of reach is left to its context.
  void destroy(Kind kind, GLuint name);

  /// For graphics debuggers, where the driver takes it. The object must have been bound.
  void label(Kind kind, GLuint name, std::string_view text) const;

  void flush() const { api_.Flush(); }
  void finish() const { api_.Finish(); }

  Reach reach = Reach::all;
  std::uint64_t draws = 0;
  bool allocated = false;  ///< Set by whatever takes memory from the driver, which may then have raised an error.

 private:
  Api api_{};
  Capabilities capabilities_;
  StateCache state_{api_};
};

/// Owns one GL object. The device must outlive it.
template <Kind OwnKind>
class Object {
 public:
  Object() = default;
  explicit Object(Device& device, GLenum shaderType = 0)
      : device_(&device), name_(device.create(OwnKind, shaderType)) {}
  ~Object() {
    if (name_ != 0) device_->destroy(OwnKind, name_);
  }
  Object(Object&& other) noexcept : device_(other.device_), name_(std::exchange(other.name_, 0)) {}
  Object& operator=(Object&& other) noexcept {
    std::swap(device_, other.device_);
    std::swap(name_, other.name_);
    return *this;
  }
  Object(const Object&) = delete;
  Object& operator=(const Object&) = delete;

  [[nodiscard]] GLuint name() const { return name_; }
  [[nodiscard]] explicit operator bool() const { return name_ != 0; }
  void label(std::string_view text) const { device_->label(OwnKind, name_, text); }

 protected:
  [[nodiscard]] Device& device() const { return *device_; }
  [[nodiscard]] const Api& api() const { return device_->api(); }

 private:
  Device* device_ = nullptr;
  GLuint name_ = 0;
};

/// Names the calls that are made while it lives, for graphics debuggers.
class DebugGroup {
 public:
  DebugGroup(const Device& device, const char* name)
      : api_(device.capabilities().debugOutput ? &device.api() : nullptr) {
    if (api_) api_->PushDebugGroup(GL_DEBUG_SOURCE_THIRD_PARTY, 0, -1, name);
  }
  ~DebugGroup() {
    if (api_) api_->PopDebugGroup();
  }
  DebugGroup(const DebugGroup&) = delete;
  DebugGroup& operator=(const DebugGroup&) = delete;
  DebugGroup(DebugGroup&&) = delete;
  DebugGroup& operator=(DebugGroup&&) = delete;

 private:
  const Api* api_;
};

/// Marks the place in the stream of commands at which it was made. The device must outlive it.
class Fence {
 public:
  Fence() = default;
  explicit Fence(const Device& device);

  /// Whether the GPU has come that far. A default one has always been passed.
  [[nodiscard]] bool passed() const;

 private:
  struct Deleter {
    const Device* device;
    void operator()(GLsync sync) const;
  };
  std::unique_ptr<std::remove_pointer_t<GLsync>, Deleter> sync_{nullptr, {nullptr}};
};

}  // namespace vitrail::gl
