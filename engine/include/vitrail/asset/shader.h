#pragma once

#include <vitrail/asset/color.h>
#include <vitrail/asset/texture.h>
#include <vitrail/core/export.h>
#include <vitrail/core/shared.h>

#include <functional>
#include <glm/mat2x2.hpp>
#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace vitrail {

/// The built-in shaders.
enum class Shading {
  pbr,        ///< The metallic-roughness model of glTF.
  lambert,    ///< Diffuse light only, worked out at the vertices where that is enough.
  unlit,      ///< The base colour as given.
  normals,    ///< The world-space normal, as 0.5 + 0.5 n.
  depth,      ///< White at the near plane to black at the far plane, in proportion to distance.
  wireframe,  ///< The edges of triangles, in the base colour.
};

/// A `Color` sets a vec3 or a vec4, in linear space. A list of floats sets an array of floats, vectors or matrices.
using UniformValue = std::variant<bool, int, unsigned, float, glm::vec2, glm::vec3, glm::vec4, glm::ivec2, glm::ivec3,
                                  glm::ivec4, glm::mat2, glm::mat3, glm::mat4, Color, Texture, std::vector<float>>;
using UniformValues = std::map<std::string, UniformValue, std::less<>>;

/// One of a shader's own uniforms, with what a user interface needs to show it.
struct Uniform {
  std::string name{};
  /// Of the declared type, and never a `Color`: what was set, or else the initialiser if it is plain numbers, or zero.
  UniformValue value{};
  std::optional<glm::vec2> range{};  ///< From a comment such as `// range 0..10` on its line.
  bool isColor = false;              ///< A vec3 or vec4 whose name or comment says color, colour or tint.
  bool isAutomatic = false;          ///< Unless it is set, it has the value that another tool gives that name.
};

/// What an effect reads, as far as its text shows.
struct ShaderNeeds {
  bool picture = false;  ///< The picture so far, under any name but that of a channel.
  bool keyboard = false;
};

struct ShaderState;

/// A built-in shader, or one of your own from `loadShader` and its kin.
class VITRAIL_API Shader : public Shared<ShaderState> {
 public:
  Shader() = default;
  Shader(Shading builtIn);  // NOLINT(google-explicit-constructor): so that `.shader = Shading::unlit` works.

  /// Sets one of the shader's own uniforms for every use of it. The value survives reloads.
  /// A value of the wrong type throws; a name that the source does not declare is a warning when it is drawn.
  void set(const std::string& uniform, const UniformValue& value);
  /// In the order of their declarations. Those that the engine sets, and structs, are left out.
  [[nodiscard]] std::vector<Uniform> uniforms() const;
  [[nodiscard]] ShaderNeeds needs() const;
};

}  // namespace vitrail
