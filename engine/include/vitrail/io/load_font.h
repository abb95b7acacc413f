#pragma once

#include <vitrail/asset/label.h>
#include <vitrail/core/export.h>
#include <vitrail/core/limits.h>
#include <vitrail/io/memory_file.h>

#include <filesystem>

namespace vitrail {

/// Reads a font with outlines, such as TrueType or OpenType; of a collection, the first.
[[nodiscard]] VITRAIL_API Font loadFont(const std::filesystem::path& file, const Limits& limits = {});
[[nodiscard]] VITRAIL_API Font loadFontFromMemory(const MemoryFile& file, const Limits& limits = {});

}  // namespace vitrail
