#pragma once

#include "asset/shader_state.h"
#include "shader/glsl/glsl_outline.h"

namespace vitrail {

/// What a file of hooks may do. An action is left out only if the tokens prove that it never happens.
[[nodiscard]] ShaderActions possibleActionsOf(const GlslOutline& outline);

}  // namespace vitrail
