#include "gl/device.h"

#include <string>

#include "core/internal.h"

namespace vitrail::gl {

Device::Device(const std::function<Function(const char*)>& findFunction, bool useExtensions) {
  require(static_cast<bool>(findFunction), "a host context needs a function that finds GL functions");
  auto find = findFunction;
  const int version = gladLoadGLContextUserPtr(
      &api_, [](void* user, const char* name) { return (*static_cast<decltype(find)*>(user))(name); }, &find);
  if (version == 0) throw Error(ErrorCode::context, "no OpenGL context is current on this thread");
  if (const std::string name = reinterpret_cast<const char*>(api_.GetString(GL_VERSION));
      api_.VERSION_3_3 == 0 || name.starts_with("OpenGL ES")) {
    throw Error(ErrorCode::context, "Vitrail needs OpenGL 3.3, but the context has " + name);
  }
  api_.compatibilityProfile = (api_.integer(GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_COMPATIBILITY_PROFILE_BIT) != 0;
  capabilities_ = queryCapabilities(api_, useExtensions);
  // Some drivers compile in the background only once they are asked to. This number leaves them the choice of threads.
  if (capabilities_.parallelCompiles) api_.MaxShaderCompilerThreadsKHR(0xFFFFFFFF);
}

GLuint Device::create(Kind kind, GLenum shaderType) {
  GLuint name = 0;
  switch (kind) {
    case Kind::buffer:
      api_.GenBuffers(1, &name);
      break;
    case Kind::texture:
      api_.GenTextures(1, &name);
      break;
    case Kind::sampler:
      api_.GenSamplers(1, &name);
      break;
    case Kind::vertexArray:
      api_.GenVertexArrays(1, &name);
      break;
    case Kind::framebuffer:
      api_.GenFramebuffers(1, &name);
      break;
    case Kind::renderbuffer:
      api_.GenRenderbuffers(1, &name);
      break;
    case Kind::shader:
      name = api_.CreateShader(shaderType);
      break;
    case Kind::program:
      name = api_.CreateProgram();
      break;
  }
  if (name == 0)
    throw Error(ErrorCode::context, "the OpenGL context makes no more objects: it is lost, or not current");
  return name;
}

void Device::destroy(Kind kind, GLuint name) {
  const bool isShared = kind != Kind::vertexArray && kind != Kind::framebuffer;
  if (reach < (isShared ? Reach::shared : Reach::all)) return;
  state_.forgetBindings();  // The name may come back.
  switch (kind) {
    case Kind::buffer:
      api_.DeleteBuffers(1, &name);
      break;
    case Kind::texture:
      api_.DeleteTextures(1, &name);
      break;
    case Kind::sampler:
      api_.DeleteSamplers(1, &name);
      break;
    case Kind::vertexArray:
      api_.DeleteVertexArrays(1, &name);
      break;
    case Kind::framebuffer:
      api_.DeleteFramebuffers(1, &name);
      break;
    case Kind::renderbuffer:
      api_.DeleteRenderbuffers(1, &name);
      break;
    case Kind::shader:
      api_.DeleteShader(name);
      break;
    case Kind::program:
      api_.DeleteProgram(name);
      break;
  }
}

void Device::label(Kind kind, GLuint name, std::string_view text) const {
  constexpr std::array<GLenum, 8> kKinds{GL_BUFFER,      GL_TEXTURE,      GL_SAMPLER, GL_VERTEX_ARRAY,
                                         GL_FRAMEBUFFER, GL_RENDERBUFFER, GL_SHADER,  GL_PROGRAM};
  text = text.substr(0, 255);  // What every driver takes.
  if (capabilities_.debugOutput)
    api_.ObjectLabel(kKinds[static_cast<std::size_t>(kind)], name, static_cast<GLsizei>(text.size()), text.data());
}

Fence::Fence(const Device& device) : sync_(device.api().FenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0), {&device}) {}

bool Fence::passed() const {
  return !sync_ || sync_.get_deleter().device->api().ClientWaitSync(sync_.get(), 0, 0) != GL_TIMEOUT_EXPIRED;
}

void Fence::Deleter::operator()(GLsync sync) const {
  if (device->reach != Reach::none) device->api().DeleteSync(sync);
}

}  // namespace vitrail::gl
