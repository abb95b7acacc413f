#pragma once

#include <algorithm>
#include <array>
#include <glm/vec4.hpp>
#include <string_view>

namespace vitrail {

/// Those whose meaning the engine knows.
inline constexpr auto kStandardAttributes = std::to_array<std::string_view>(
    {"a_position", "a_normal", "a_tangent", "a_uv", "a_uv1", "a_color", "a_joints", "a_weights", "vt_moreUvs"});

constexpr bool isStandardAttribute(std::string_view name) { return std::ranges::count(kStandardAttributes, name) > 0; }

/// What a shader reads of an attribute that its mesh lacks.
inline glm::vec4 missingAttributeValue(std::string_view name) {
  if (name == "a_normal") return {0, 0, 1, 0};
  if (name == "a_tangent") return {1, 0, 0, 1};
  return name == "a_color" ? glm::vec4(1) : glm::vec4(0, 0, 0, 1);
}

}  // namespace vitrail
