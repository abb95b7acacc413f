#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace vitrail {

/// The path as UTF-8 that is safe to print.
[[nodiscard]] std::string shown(const std::filesystem::path& file);
[[nodiscard]] std::filesystem::path pathFromUtf8(std::string_view text);

/// The whole of a regular file. Throws `fileAccess`, or `limitExceeded` before any memory is taken.
[[nodiscard]] std::string readFile(const std::filesystem::path& file, std::uint64_t mostBytes);
/// Writes beside the file and renames, so that a failure leaves what was there.
void writeFile(const std::filesystem::path& file, std::string_view bytes);

/// Notices when a file is saved with other contents, however the editor goes about it.
class FileWatch {
 public:
  /// `contents` is what was just read from the file; none if it is missing.
  FileWatch(const std::filesystem::path& file, std::optional<std::string_view> contents, std::uint64_t mostBytes);

  /// True once for each save, when the writer seems to have finished. A file that is gone has not changed yet.
  [[nodiscard]] bool changed();
  [[nodiscard]] const std::filesystem::path& file() const { return file_; }

 private:
  struct Stamp {
    std::filesystem::file_time_type time;
    std::uintmax_t size = 0;
    bool operator==(const Stamp&) const = default;
  };

  std::filesystem::path file_;
  std::uint64_t mostBytes_;
  std::optional<std::size_t> hash_;
  std::optional<Stamp> trusted_;  ///< While the file has this stamp, it still has the contents of `hash_`.
};

}  // namespace vitrail
