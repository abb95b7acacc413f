#pragma once

#include <glad/gl.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <utility>

namespace vitrail::gl {

/// The functions of one context, and what it can do.
struct Device : GladGLContext {
  using Function = void (*)();

  /// The context must be current. Throws `ErrorCode::context` if it offers less than OpenGL 3.3.
  Device(const std::function<Function(const char*)>& findFunction, bool useExtensions);
  ~Device() = default;
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  Device(Device&&) = delete;
  Device& operator=(Device&&) = delete;

  [[nodiscard]] GLint integer(GLenum name) const {
    GLint value = 0;
    GetIntegerv(name, &value);
    return value;
  }

  bool alive = true;  ///< False once the context is gone, and its objects with it.
  bool baseInstance = false;
  bool compatibilityProfile = false;
  bool rasterizesOnCpu = false;
  int largestTexture = 0;
  int mostSamples = 0;
  float mostAnisotropy = 1;
};

enum class Kind { buffer, texture, vertexArray, framebuffer, renderbuffer, shader, program };

[[nodiscard]] GLuint createObject(const Device& device, Kind kind, GLenum shaderType);
void deleteObject(const Device& device, Kind kind, GLuint name);

/// Owns one GL object. The device must outlive it.
template <Kind OwnKind>
class Object {
 public:
  Object() = default;
  explicit Object(const Device& device, GLenum shaderType = 0)
      : device_(&device), name_(createObject(device, OwnKind, shaderType)) {}
  ~Object() {
    if (name_ != 0 && device_->alive) deleteObject(*device_, OwnKind, name_);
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

 private:
  const Device* device_ = nullptr;
  GLuint name_ = 0;
};

using Buffer = Object<Kind::buffer>;
using Texture = Object<Kind::texture>;
using VertexArray = Object<Kind::vertexArray>;
using Framebuffer = Object<Kind::framebuffer>;
using Renderbuffer = Object<Kind::renderbuffer>;

/// Marks the place in the stream of commands at which it was made. The device must outlive it.
class Fence {
 public:
  Fence() = default;
  explicit Fence(const Device& device) : sync_(device.FenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0), {&device}) {}

  /// Whether the GPU has come that far. A default one has always been passed.
  [[nodiscard]] bool passed() const {
    return !sync_ || sync_.get_deleter().device->ClientWaitSync(sync_.get(), 0, 0) != GL_TIMEOUT_EXPIRED;
  }

 private:
  struct Deleter {
    const Device* device;
    void operator()(GLsync sync) const {
      if (device->alive) device->DeleteSync(sync);
    }
  };
  std::unique_ptr<std::remove_pointer_t<GLsync>, Deleter> sync_{nullptr, {nullptr}};
};

/// OpenGL takes offsets into buffers as pointers.
inline void* atOffset(std::size_t bytes) {
  return reinterpret_cast<void*>(bytes);  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace vitrail::gl
