#pragma once

#include <span>
#include <string_view>
#include <utility>

namespace vitrail {

/// A path below shaders/, and the text of that file.
using EmbeddedShader = std::pair<std::string_view, std::string_view>;

/// The build makes this from the files in shaders/.
[[nodiscard]] std::span<const EmbeddedShader> embeddedShaders();

}  // namespace vitrail
