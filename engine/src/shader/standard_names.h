#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace vitrail {

struct StandardUniform {
  std::string_view type;
  std::string_view name;
  std::string_view array{};
  std::string_view aliasOf{};

  [[nodiscard]] constexpr std::string_view engineName() const { return aliasOf.empty() ? name : aliasOf; }
};

/// The uniforms that the engine sets for a user's shader, in render/programs. Those of Shadertoy are aliases.
inline constexpr auto kStandardUniforms = std::to_array<StandardUniform>({
    {"mat4", "u_mvp"},
    {"mat4", "u_model"},
    {"mat4", "u_model_view"},
    {"mat3", "u_normal_matrix"},
    {"mat4", "u_view"},
    {"mat4", "u_projection"},
    {"vec3", "u_eye"},
    {"float", "u_time"},
    {"vec2", "u_resolution"},
    {"vec4", "u_base_color"},
    {"sampler2D", "u_scene_color"},
    {"sampler2D", "u_scene_depth"},
    {"sampler2D", "u_previous"},
    {"vec3", "iResolution", "", "vt_resolution"},
    {"float", "iTime", "", "u_time"},
    {"float", "iTimeDelta", "", "vt_timeStep"},
    {"int", "iFrame", "", "vt_effectFrame"},
    {"float", "iFrameRate", "", "vt_frameRate"},
    {"vec4", "iMouse", "", "vt_mouse"},
    {"vec4", "iDate", "", "vt_date"},
    {"vec3", "iChannelResolution", "[4]", "vt_resolution"},
    {"float", "iChannelTime", "[4]", "u_time"},
    {"sampler2D", "iChannel0", "", "u_scene_color"},
    {"sampler2D", "iChannel1", "", "u_scene_depth"},
    {"sampler2D", "iChannel2", "", "u_previous"},
    {"sampler2D", "iChannel3", "", "vt_nothing"},
});

/// Whether the engine's value is the one to use, unless the user sets another. A name of the table with another type
/// is the user's own.
constexpr bool isStandardUniform(std::string_view type, std::string_view name) {
  return std::ranges::any_of(kStandardUniforms,
                             [&](const StandardUniform& own) { return own.name == name && own.type == type; });
}

constexpr bool isStandardName(std::string_view name) {
  return std::ranges::count(kStandardUniforms, name, &StandardUniform::name) > 0;
}

}  // namespace vitrail
