#pragma once

#include "asset/shader_state.h"
#include "shader/effect_plan.h"
#include "shader/glsl/declared_uniforms.h"
#include "shader/glsl/translation.h"

namespace vitrail {

/// One version of a user's shader, ready to be put together with the engine's parts.
struct UserText {
  struct Part {
    Stage stage;
    SourceText version;
    SourceText extensions;
    SourceText body;
    std::vector<std::string> unfed{};  ///< See `Translation`.
  };
  struct EffectProgram {
    Part vertex;
    Part fragment;
    std::size_t vertices = 3;
    unsigned openChannels = 0;  ///< A bit for each that it uses without a type: a picture, a cube map or a volume.
  };

  std::string name;
  std::vector<Part> parts;  ///< Of what draws meshes.
  std::vector<EffectProgram> effectPrograms;
  std::function<EffectPlan(const EffectPlace&)> planFor;  ///< Empty if it is no effect, and brings none.
  std::vector<DeclaredUniform> uniforms;
  UniformValues values;    ///< That the file itself gives, such as its pictures.
  UniformValues standIns;  ///< For what the user should set. Each is used with a warning.
  std::vector<std::string> warnings;
  ShaderNeeds needs;
  ShaderActions actions = kAnyAction;
  std::string loadsUniforms;   ///< See `withInstancedUniforms`.
  bool hidesUniforms = false;  ///< Macros may declare some that `uniforms` lacks.
  bool hasVertexHook = false;
  bool hasSurfaceHook = false;
  bool hasShadeHook = false;
};

}  // namespace vitrail
