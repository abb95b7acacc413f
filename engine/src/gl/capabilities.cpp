#include "gl/capabilities.h"

#include <algorithm>
#include <string_view>

namespace vitrail::gl {

Capabilities queryCapabilities(const Api& gl, bool useExtensions) {
  const auto textOf = [&](GLenum name) { return reinterpret_cast<const char*>(gl.GetString(name)); };
  const std::string_view renderer = textOf(GL_RENDERER);
  Capabilities found{
      .renderer = std::string(renderer),
      .vendor = textOf(GL_VENDOR),
      .version = textOf(GL_VERSION),
      .glslVersion = 100 * gl.integer(GL_MAJOR_VERSION) + 10 * gl.integer(GL_MINOR_VERSION),
      .software = renderer.find("llvmpipe") != std::string_view::npos || renderer.starts_with("softpipe"),
      .baseInstance = useExtensions && gl.ARB_base_instance != 0,
      .parallelCompiles = useExtensions && gl.KHR_parallel_shader_compile != 0,
      .debugOutput = useExtensions && gl.KHR_debug != 0,
      .largestTexture = std::min(gl.integer(GL_MAX_TEXTURE_SIZE), gl.integer(GL_MAX_RENDERBUFFER_SIZE)),
      .largestCube = gl.integer(GL_MAX_CUBE_MAP_TEXTURE_SIZE),
      .largestBufferTexture = gl.integer(GL_MAX_TEXTURE_BUFFER_SIZE),
      .fragmentTextures = gl.integer(GL_MAX_TEXTURE_IMAGE_UNITS),
      .mostSamples = gl.integer(GL_MAX_SAMPLES),
      .mostTextureSamples =
          std::min(gl.integer(GL_MAX_DEPTH_TEXTURE_SAMPLES), gl.integer(GL_MAX_COLOR_TEXTURE_SAMPLES)),
      // The answer is only a lower bound: zink and softpipe say 4. Direct3D 10 has all such hardware snap to 8.
      .subpixelBits = std::max(gl.integer(GL_SUBPIXEL_BITS), 8)};
  gl.GetIntegerv(GL_MAX_VIEWPORT_DIMS, &found.largestViewport.x);
  if (useExtensions && gl.EXT_texture_filter_anisotropic != 0)
    gl.GetFloatv(GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT, &found.mostAnisotropy);
  return found;
}

}  // namespace vitrail::gl
