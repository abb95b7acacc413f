#include "gl/device.h"

#include <algorithm>
#include <string>

#include "core/internal.h"

namespace vitrail::gl {

Device::Device(const std::function<Function(const char*)>& findFunction, bool useExtensions) : GladGLContext{} {
  require(static_cast<bool>(findFunction), "a host context needs a function that finds GL functions");
  auto find = findFunction;
  const int version = gladLoadGLContextUserPtr(
      this, [](void* user, const char* name) { return (*static_cast<decltype(find)*>(user))(name); }, &find);
  if (version == 0) throw Error(ErrorCode::context, "no OpenGL context is current on this thread");
  if (const std::string name = reinterpret_cast<const char*>(GetString(GL_VERSION));
      VERSION_3_3 == 0 || name.starts_with("OpenGL ES")) {
    throw Error(ErrorCode::context, "Vitrail needs OpenGL 3.3, but the context has " + name);
  }
  baseInstance = useExtensions && ARB_base_instance != 0;
  compatibilityProfile = (integer(GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_COMPATIBILITY_PROFILE_BIT) != 0;
  rasterizesOnCpu = std::string_view(reinterpret_cast<const char*>(GetString(GL_RENDERER))).starts_with("llvmpipe");
  largestTexture = std::min(integer(GL_MAX_TEXTURE_SIZE), integer(GL_MAX_RENDERBUFFER_SIZE));
  mostSamples = integer(GL_MAX_SAMPLES);
  if (useExtensions && EXT_texture_filter_anisotropic != 0)
    GetFloatv(GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT, &mostAnisotropy);
}

GLuint createObject(const Device& device, Kind kind, GLenum shaderType) {
  GLuint name = 0;
  switch (kind) {
    case Kind::buffer:
      device.GenBuffers(1, &name);
      break;
    case Kind::texture:
      device.GenTextures(1, &name);
      break;
    case Kind::vertexArray:
      device.GenVertexArrays(1, &name);
      break;
    case Kind::framebuffer:
      device.GenFramebuffers(1, &name);
      break;
    case Kind::renderbuffer:
      device.GenRenderbuffers(1, &name);
      break;
    case Kind::shader:
      name = device.CreateShader(shaderType);
      break;
    case Kind::program:
      name = device.CreateProgram();
      break;
  }
  if (name == 0)
    throw Error(ErrorCode::context, "the OpenGL context makes no more objects: it is lost, or not current");
  return name;
}

void deleteObject(const Device& device, Kind kind, GLuint name) {
  switch (kind) {
    case Kind::buffer:
      device.DeleteBuffers(1, &name);
      break;
    case Kind::texture:
      device.DeleteTextures(1, &name);
      break;
    case Kind::vertexArray:
      device.DeleteVertexArrays(1, &name);
      break;
    case Kind::framebuffer:
      device.DeleteFramebuffers(1, &name);
      break;
    case Kind::renderbuffer:
      device.DeleteRenderbuffers(1, &name);
      break;
    case Kind::shader:
      device.DeleteShader(name);
      break;
    case Kind::program:
      device.DeleteProgram(name);
      break;
  }
}

}  // namespace vitrail::gl
