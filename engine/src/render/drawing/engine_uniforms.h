#pragma once

#include <variant>

#include "geometry/placement.h"
#include "gl/program.h"
#include "render/gpu.h"
#include "visibility/kernels.h"
#include "visibility/view.h"

namespace vitrail {

struct GpuMesh;

/// What uniforms are filled from that stays the same for a whole view.
struct ViewInputs {
  ViewInputs(const Viewpoint& point, glm::ivec2 size) : resolution(size) { lookFrom(point); }
  void lookFrom(const Viewpoint& point);

  const Viewpoint* viewpoint = nullptr;
  glm::vec2 resolution;
  glm::mat4 relativeFromClip{0};  ///< Gives xyz; see shaders/mesh/vertex.glsl.
  glm::vec3 relativeAtClipZero{0};
  float time = 0;
  float exposure = 1;
  glm::vec4 mouse{0};
  std::span<const glm::vec4> clipPlanes;
  const SceneData* scene = nullptr;
  Workers* workers = nullptr;
  const RenderTargetState* target = nullptr;  ///< Whose textures must not be sampled.
  GLuint shadowMaps = 0;
  GLuint poses = 0;
  Texture backdrop;

  // For effects.
  GLuint sceneColor = 0;
  GLuint sceneDepth = 0;
  GLuint previous = 0;
  int frame = 0;
  float timeStep = 0;
};

/// The same for one draw. What a screen-filling draw does not have is null.
struct DrawInputs {
  const ViewInputs& view;
  const ShaderState* shader = nullptr;
  const Variant* variant = nullptr;
  const MaterialOptions* material = nullptr;
  const GpuMesh* mesh = nullptr;
  const DrawItem* item = nullptr;
};

/// A texture that the renderer made for itself.
struct OwnTexture {
  GLuint name;
  GLenum target = GL_TEXTURE_2D;
};

using EngineValue = std::variant<int, float, glm::vec2, glm::vec3, glm::vec4, glm::ivec2, glm::mat3, glm::mat4,
                                 const Texture*, OwnTexture>;

/// A uniform that the engine knows how to fill.
struct EngineUniform {
  std::string_view name;
  GLenum type;
  /// The second argument is the element of an array, or the number that ends the name.
  EngineValue (*value)(const DrawInputs&, std::size_t);
  bool perObject = false;
};

/// Null for a uniform of the user's own. It may set the slot's `element`.
[[nodiscard]] const EngineUniform* findEngineUniform(gl::UniformSlot& slot);

}  // namespace vitrail
