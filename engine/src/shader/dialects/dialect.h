#pragma once

#include "shader/shader_reader.h"

namespace vitrail {

/// Another tool's name for one of the engine's uniforms, which are in render/programs.
struct ToolName {
  std::string_view type;
  std::string_view name;
  std::string_view engineName;
  Use use = Use::any;
  bool implicit = false;  ///< The tool declares it.
  bool opaque = false;    ///< The tool shows no alpha, so an effect that takes this value is opaque.
};

/// GLSL for a varying: over the viewport from `uv`, and on a mesh from the standard names and `worldNormal`.
struct ToolVarying {
  std::string_view name;
  std::string_view inEffect;
  std::string_view onMesh;
};

/// What an effect's file holds.
struct EffectSource {
  const ShaderFile& file;
  const Expansion& code;
  const GlslOutline& outline;
};

/// The ways of one tool. None may change a shader that works without it.
struct Dialect {
  std::vector<ToolName> uniforms{};
  std::vector<std::pair<std::string_view, std::string_view>> attributes{};  ///< Its names for standard ones.
  std::vector<ToolVarying> varyings{};
  /// Lines that the tool puts before a stage.
  std::string (*declare)(const GlslOutline& outline, Stage stage, Use use) = nullptr;
  // Each takes over an effect, or returns false: before it is read as GLSL, and after.
  bool (*readProject)(ShaderReader& reader, const ShaderFile& file) = nullptr;
  bool (*readEffect)(ShaderReader& reader, const EffectSource& source) = nullptr;
  /// Adds to a shader for meshes, from its fragment stage.
  void (*extendMeshShader)(ShaderReader& reader, const EffectSource& source) = nullptr;
};

// Each is one file, and has a line in dialect.cpp.
[[nodiscard]] Dialect shadertoyDialect();
[[nodiscard]] Dialect vsCodeDialect();
[[nodiscard]] Dialect isfDialect();
[[nodiscard]] Dialect glslViewerDialect();
[[nodiscard]] Dialect sandboxDialect();
[[nodiscard]] Dialect bonzomaticDialect();
[[nodiscard]] Dialect raylibDialect();
[[nodiscard]] Dialect learnOpenGlDialect();
[[nodiscard]] Dialect threeDialect();

void readEffect(ShaderReader& reader, const ShaderCode& code);
/// From stages in their order, or from a fragment stage alone.
void readMeshShader(ShaderReader& reader, const std::vector<ShaderCode>& codes);

/// What the tools mean by a uniform's name, the likeliest first. `declared` are the shader's uniforms.
[[nodiscard]] std::vector<ToolName> meaningsOf(std::string_view uniform, Use use,
                                               std::span<const DeclaredUniform> declared);
[[nodiscard]] std::vector<std::string_view> toolUniformNames(Use use);
// Each is empty for a name that no tool has.
[[nodiscard]] std::string_view meaningOfAttribute(std::string_view name);
[[nodiscard]] std::string_view varyingValue(std::string_view name, Use use);
[[nodiscard]] std::string implicitDeclarations(const GlslOutline& outline, Stage stage, Use use);

}  // namespace vitrail
