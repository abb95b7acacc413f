#pragma once

#include <vitrail/asset/model.h>
#include <vitrail/core/export.h>
#include <vitrail/core/limits.h>
#include <vitrail/core/log.h>
#include <vitrail/io/memory_file.h>

#include <filesystem>
#include <functional>

namespace vitrail {

struct LoadOptions {
  LogCallback log{};  ///< Hears of what was missing or skipped, such as a texture.
  /// Called now and then on the loading thread with the share done, in [0, 1]. Returning false cancels the load.
  std::function<bool(float)> progress{};
  /// If set, textures, buffers and material files must lie inside this folder, with symbolic links resolved.
  std::filesystem::path root{};
  std::optional<std::size_t> scene{};  ///< Which of a glTF file's scenes to read, if not its default one.
  Limits limits{};
  unsigned threads = 0;  ///< 0 uses every core; 1 starts no thread.
  /// If set, it supplies textures, buffers and material files in place of the disk, or none for a path that it lacks.
  /// A path has forward slashes, starts as the model's does, and never starts with "..". It runs on the loading thread.
  std::function<std::optional<std::vector<std::byte>>(const std::string& path)> companions{};
  bool strict = false;  ///< Throws for a flaw or a missing companion, where it would warn and keep what is sound.
};

/// Reads glTF, GLB, OBJ, STL or PLY, recognised by content. It needs no GL context and may run on any thread.
[[nodiscard]] VITRAIL_API Model loadModel(const std::filesystem::path& file, const LoadOptions& options = {});
/// The same, but it never reads the disk: other files come from `LoadOptions::companions`, or are missing.
[[nodiscard]] VITRAIL_API Model loadModelFromMemory(const MemoryFile& file, const LoadOptions& options = {});

}  // namespace vitrail
