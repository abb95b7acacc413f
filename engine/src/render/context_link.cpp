#include "render/context_link.h"

#include <random>

#if __has_include(<dlfcn.h>)
#include <dlfcn.h>
#endif

namespace vitrail {
namespace {

void GLAD_API_PTR hearDebugOutput(GLenum /*source*/, GLenum type, GLuint /*id*/, GLenum severity, GLsizei /*length*/,
                                  const GLchar* message, const void* gpu) {
  Severity level = severity == GL_DEBUG_SEVERITY_NOTIFICATION || type == GL_DEBUG_TYPE_PERFORMANCE ? Severity::info
                                                                                                   : Severity::warning;
  if (type == GL_DEBUG_TYPE_ERROR) level = Severity::error;
  report(static_cast<const Gpu*>(gpu)->options.log, level, std::string("OpenGL: ") + message);
}

}  // namespace

void keepLibraryLoaded([[maybe_unused]] const gl::Device& gl) {
#if __has_include(<dlfcn.h>)
  Dl_info library{};
  if (dladdr(reinterpret_cast<void*>(gl.GetString), &library) == 0) return;
  if (void* handle = dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE)) dlclose(handle);
#endif
}

ContextLink::ContextLink(Gpu& gpu, const std::shared_ptr<Context>& context)
    : gpu_(gpu), isHosts_(!context), canvas_(context) {
  if (!isHosts_) return;
  keepLibraryLoaded(gpu.gl);
  marker_ = gl::Object<gl::Kind::shader>(gpu.gl, GL_VERTEX_SHADER);
  std::random_device random;
  markerText_ = "// Vitrail " + std::to_string(random()) + " " + std::to_string(random());
  const char* text = markerText_.c_str();
  gpu.gl.ShaderSource(marker_.name(), 1, &text, nullptr);
}

bool ContextLink::reach() const {
  const gl::Device& gl = gpu_.gl;
  if (isHosts_) {
    if (!gl.GetString(GL_VERSION) || gl.IsShader(marker_.name()) == 0) return false;
    std::array<GLchar, 64> text{};
    gl.GetShaderSource(marker_.name(), static_cast<GLsizei>(text.size()), nullptr, text.data());
    return markerText_ == text.data();
  }
  const std::shared_ptr<Context> context = canvas_.lock();
  if (context) context->makeCurrent();
  return context != nullptr;
}

ContextLink::Visit::Visit(const ContextLink& link) : gpu_(link.gpu_) {
  if (!link.reach()) {
    throw Error(ErrorCode::context, link.isHosts_
                                        ? "the context that this renderer was made in is not current, or is lost"
                                        : "the window or headless context of this renderer is gone");
  }
  const gl::Device& gl = gpu_.gl;
  if (link.isHosts_) host_.emplace(gl);
  // A host's debug output and error flags are the host's to read.
  hearsDebugOutput_ = !link.isHosts_ && gpu_.options.log && gpu_.options.useExtensions && gl.KHR_debug != 0;
  if (hearsDebugOutput_) {
    gl.DebugMessageCallback(hearDebugOutput, &gpu_);
    gl.DebugMessageControl(GL_DEBUG_SOURCE_SHADER_COMPILER, GL_DONT_CARE, GL_DONT_CARE, 0, nullptr,
                           GL_FALSE);  // Those are thrown.
    gl.Enable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    gl.Enable(GL_DEBUG_OUTPUT);
  }
  gpu_.state.reset();
}

ContextLink::Visit::~Visit() {
  const gl::Device& gl = gpu_.gl;
  if (host_) return;
  gpu_.state.bindFramebuffer(0);  // Whoever draws next on a window, such as a user interface, expects to find it.
  if (hearsDebugOutput_) {
    gl.DebugMessageCallback(nullptr, nullptr);
  } else if (const GLenum error = gpu_.options.log ? gl.GetError() : GL_NO_ERROR; error != GL_NO_ERROR) {
    report(gpu_.options.log, Severity::error, "OpenGL: error " + std::to_string(error));
  }
}

}  // namespace vitrail
