#pragma once

#include <glm/vec2.hpp>
#include <string>

#include "gl/api.h"

namespace vitrail::gl {

/// What a context offers and where its limits lie, asked once.
struct Capabilities {
  std::string renderer;
  std::string vendor;
  std::string version;
  int glslVersion = 330;
  bool software = false;  ///< It transforms and rasterizes on the processor.
  bool baseInstance = false;
  bool parallelCompiles = false;
  bool debugOutput = false;
  int largestTexture = 0;  ///< Pixels along a side; also of a renderbuffer.
  int largestCube = 0;
  glm::ivec2 largestViewport{0};
  int largestBufferTexture = 0;  ///< In texels.
  int fragmentTextures = 16;
  int mostSamples = 0;
  int mostTextureSamples = 0;  ///< For colour and depth alike.
  int subpixelBits = 8;
  float mostAnisotropy = 1;
};

/// Without `useExtensions`, it reports only what OpenGL 3.3 core has.
[[nodiscard]] Capabilities queryCapabilities(const Api& gl, bool useExtensions);

}  // namespace vitrail::gl
