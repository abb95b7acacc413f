#pragma once

#include <vitrail/asset/color.h>
#include <vitrail/asset/texture.h>
#include <vitrail/core/shared.h>

#include <functional>
#include <glm/mat2x2.hpp>
#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <map>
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

struct ShaderState;

/// A built-in shader, or one of your own from `loadShader` and its kin.
class Shader : public Shared<ShaderState> {
 public:
  Shader() = default;
  Shader(Shading builtIn);  // NOLINT(google-explicit-constructor): so that `.shader = Shading::unlit` works.

  /// Sets one of the shader's own uniforms for every use of it. The value survives reloads.
  /// A value of the wrong type throws; a name that the source does not declare is a warning.
  void set(const std::string& uniform, const UniformValue& value);
};

}  // namespace vitrail
