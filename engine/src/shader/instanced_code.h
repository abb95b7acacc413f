#pragma once

#include <vitrail/asset/material.h>

#include "shader/user_text.h"

// The GLSL side of asset/instanced_uniforms.h: a hook's uniform becomes a variable that is read from a table.
namespace vitrail {

/// A bit for each of the first of a text's `uniforms`.
using UniformSet = std::uint32_t;
inline constexpr std::size_t kMostInstancedUniforms = 32;

/// Sets `DeclaredUniform::canBeInstanced`, where the hooks would mean the same with a variable in its place.
void findInstanceableUniforms(UserText& hooks);

/// The uniforms of a text that the material's packed values are for. None if any of those cannot be instanced. For each
/// that is, `slots` gets the texel at which its value starts.
[[nodiscard]] std::optional<UniformSet> instancedUniformsOf(const UserText& user, const MaterialOptions& material,
                                                            std::span<int> slots = {});

/// The hooks with those uniforms as variables, and with `vtLoadUniforms(instance)` to fill them.
[[nodiscard]] UserText withInstancedUniforms(UserText hooks, UniformSet instanced);

}  // namespace vitrail
