#pragma once

#include <variant>

#include "gl/program.h"
#include "render/base/output.h"
#include "render/base/prepared_view.h"

namespace vitrail {

/// A texture that is to be sampled as it is stored, whatever its colour space.
struct Undecoded {
  const Texture* texture;
};

using EngineValue =
    std::variant<int, float, glm::vec2, glm::vec3, glm::vec4, glm::mat3, glm::mat4, const Texture*, Undecoded>;

// Where a value comes from, which says how often it changes. `i` is the element of an array, or the number that ends
// the uniform's name.
struct OfStep {};  ///< It is among the `ShaderInputs` of the draw.
using OfView = EngineValue (*)(const PreparedView& view, const Output& output, std::size_t i);
using OfMaterial = EngineValue (*)(const MaterialOptions& material, std::size_t i);
using OfObject = EngineValue (*)(const PreparedView& view, const DrawItem* item);  ///< An effect has no item.

/// A uniform that the engine knows how to fill.
struct EngineUniform {
  std::string_view name;
  gl::Type type;
  std::variant<OfStep, OfView, OfMaterial, OfObject> source{};
  bool followsTime = false;  ///< It changes from one frame to the next by itself.
};

// Each turns an expression of those arguments into a function for a table.
#define VT_OF_VIEW(...)                                                                 \
  +[]([[maybe_unused]] const PreparedView& view, [[maybe_unused]] const Output& output, \
      [[maybe_unused]] std::size_t i) -> EngineValue { return __VA_ARGS__; }
#define VT_OF_MATERIAL(...) \
  +[](const MaterialOptions& material, [[maybe_unused]] std::size_t i) -> EngineValue { return __VA_ARGS__; }
#define VT_OF_OBJECT(...) +[](const PreparedView& view, const DrawItem* item) -> EngineValue { return __VA_ARGS__; }

/// What built-in shaders read of the view.
[[nodiscard]] std::span<const EngineUniform> viewUniforms();
/// Those that only other tools' names lead to.
[[nodiscard]] std::span<const EngineUniform> toolUniforms();

[[nodiscard]] glm::mat4 worldFromModelOf(const PreparedView& view, const DrawItem* item);
[[nodiscard]] glm::vec4 baseColorOf(const PreparedView& view, const DrawItem* item);
/// Takes normals along. Where there is no inverse, the cofactors still give the right directions.
[[nodiscard]] glm::mat3 normalMatrixOf(const glm::mat4& transform);

[[nodiscard]] const EngineUniform* findEngineUniform(std::string_view name, gl::Type type);
/// For a uniform that the engine's own GLSL declares. One that no table has is a step's. It may set the slot's
/// `element`, and the result's name may point into the slot.
[[nodiscard]] EngineUniform engineUniformFor(gl::UniformSlot& slot);

}  // namespace vitrail
