#pragma once

#include <vitrail/asset/material.h>

#include <algorithm>
#include <cstring>
#include <span>

#include "asset/shader_state.h"

// The numbers that a material gives to a hook's uniforms travel with each instance, so that materials which differ only
// in those share a draw call. They are packed in the order of their names, each from the start of a texel of four
// words.
namespace vitrail {

/// How many texels a value takes. 0 for one that stays a plain uniform, and so keeps materials apart: a texture, a
/// list, an element or a member, and any value for a raw shader.
[[nodiscard]] inline std::size_t texelCountOf(const MaterialOptions& material,
                                              const UniformValues::value_type& uniform) {
  const auto& [name, value] = uniform;
  if (stateOf(orDefault(material.shader)).kind == ShaderKind::raw || name.find_first_of("[.") != std::string::npos)
    return 0;
  return std::visit(
      []<class Value>(const Value&) {
        return std::is_trivially_copyable_v<Value> ? (sizeof(Value) + 15) / 16 : std::size_t{0};
      },
      value);
}

[[nodiscard]] inline std::size_t texelCountOf(const MaterialOptions& material) {
  std::size_t count = 0;
  for (const auto& uniform : material.uniforms) count += texelCountOf(material, uniform);
  return count;
}

inline void packUniforms(const MaterialOptions& material, std::span<glm::uvec4> texels) {
  std::ranges::fill(texels, glm::uvec4(0));
  const auto pack = [&]<class Value>(const Value& value) {
    if constexpr (std::is_same_v<Value, Color>) {
      texels[0] = glm::floatBitsToUint(value.linear());
    } else if constexpr (std::is_same_v<Value, bool>) {
      texels[0].x = value ? 1 : 0;
    } else if constexpr (std::is_trivially_copyable_v<Value>) {
      std::memcpy(&texels[0].x, &value, sizeof value);
    }
  };
  for (const auto& uniform : material.uniforms) {
    const std::size_t count = texelCountOf(material, uniform);
    if (count > 0) std::visit(pack, uniform.second);
    texels = texels.subspan(count);
  }
}

}  // namespace vitrail
