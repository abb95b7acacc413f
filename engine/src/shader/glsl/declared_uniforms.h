#pragma once

#include <vitrail/asset/shader.h>

#include "shader/glsl/glsl_outline.h"

namespace vitrail {

/// A uniform as the source has it, whether or not the compiler keeps it.
struct DeclaredUniform {
  Uniform uniform;
  std::string type;
  Origin origin;
  bool isArray = false;
  bool hasPlainType = false;  ///< One that `UniformValue` can hold, and so not a struct.
  bool isStandard = false;
  bool hasInitializer = false;
  bool canBeInstanced = false;
};

/// Appends those that `uniforms` does not have yet.
void findUniforms(const SourceText& text, const GlslOutline& outline, std::vector<DeclaredUniform>& uniforms);
/// Whether a macro may declare or rename a uniform, so that the list of declarations cannot be trusted to be whole.
[[nodiscard]] bool hidesUniforms(const GlslOutline& outline);

/// Empty if the value can set the uniform, and else a message that says why not.
[[nodiscard]] std::string misfitOf(const DeclaredUniform& declared, const UniformValue& value);
/// The declaration for a name such as `tint`, `lights[2]` or `fog.color`, or null.
[[nodiscard]] const DeclaredUniform* findDeclaration(std::span<const DeclaredUniform> uniforms, std::string_view name);
/// The name that is fewest edits away, or empty if there are none.
[[nodiscard]] std::string_view nearestName(std::span<const DeclaredUniform> uniforms, std::string_view name);

}  // namespace vitrail
