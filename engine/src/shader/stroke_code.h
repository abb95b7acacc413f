#pragma once

#include "shader/user_text.h"

namespace vitrail {

/// The attributes that the vertex stage of wide lines and round points fetches from a table, in the order of its
/// uniforms `vt_attributeSlot0` and so on. `user` is null without hooks.
[[nodiscard]] std::vector<std::string> fetchedAttributesOf(const UserText* user);

/// Appends what follows the engine's declarations in a stage: the user's part, which gets the mesh's own numbers of
/// vertices and primitives. In the vertex stage its attributes become plain variables, and the functions that
/// shaders/mesh/strokes.glsl calls follow. Throws for a varying that cannot be interpolated.
void appendStrokeCode(SourceText& text, Stage stage, const UserText* user);

}  // namespace vitrail
