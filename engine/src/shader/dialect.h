#pragma once

#include "shader/outline.h"

namespace vitrail {

enum class Stage { vertex, fragment, geometry };

/// WebGL lets a sampler be called `texture`, which is a function in GLSL 330. It gets this name instead.
inline constexpr std::string_view kRenamedTexture = "vt_texture";

/// A whole stage as GLSL 330, from that or from WebGL's dialect. Standard uniforms that it uses without declaring them
/// are declared. Each line keeps its origin.
[[nodiscard]] SourceText wholeStage(const SourceText& text, const GlslOutline& outline, Stage stage);
/// The same for the part of a file of hooks that belongs in a stage.
[[nodiscard]] SourceText hooksInStage(const SourceText& text, const GlslOutline& outline, Stage stage);

}  // namespace vitrail
