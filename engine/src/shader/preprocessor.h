#pragma once

#include <vitrail/shader/load_shader.h>

#include "core/file.h"
#include "shader/source_text.h"

namespace vitrail {

/// One stage's GLSL with its includes in place. What must come first in a stage is set aside.
struct Expansion {
  std::string name;
  SourceText text;
  SourceText version;     ///< The `#version` line, if it asks for more than desktop GLSL 330.
  SourceText extensions;  ///< The `#extension` lines that mean something on the desktop.
};

/// `watches` gets every file that was looked for, even if the call throws, so that mending any of them is noticed.
/// A file that is included twice counts once.
[[nodiscard]] Expansion expandFile(const std::filesystem::path& file, const ShaderOptions& options,
                                   std::vector<FileWatch>& watches);
[[nodiscard]] Expansion expandString(const Glsl& glsl, const ShaderOptions& options, std::vector<FileWatch>& watches);
/// One of the files in shaders/.
[[nodiscard]] SourceText expandEmbedded(std::string_view name);

}  // namespace vitrail
