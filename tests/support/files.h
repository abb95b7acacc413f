#pragma once

#include <vitrail/asset/image.h>

#include <filesystem>
#include <glm/ext/vector_uint4_sized.hpp>
#include <span>
#include <string>
#include <string_view>

namespace vitrail::test {

/// A new, empty folder that is removed with all in it.
class TempFolder {
 public:
  TempFolder();
  ~TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;
  TempFolder(TempFolder&&) = delete;
  TempFolder& operator=(TempFolder&&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }
  /// Makes any folders on the way, and returns the path.
  std::filesystem::path write(const std::filesystem::path& name, std::string_view bytes);
  /// A PNG of one pixel.
  std::filesystem::path writePixel(const std::filesystem::path& name, glm::u8vec4 color);

 private:
  std::filesystem::path path_;
};

[[nodiscard]] std::string contentsOf(const std::filesystem::path& file);
/// ASCII text as UTF-16, with a byte-order mark.
[[nodiscard]] std::string asUtf16(std::string_view text, bool bigEndian = false);

template <class Number>
std::string bytesOf(std::initializer_list<Number> numbers) {
  return {reinterpret_cast<const char*>(numbers.begin()), numbers.size() * sizeof(Number)};
}

struct Outcome {
  int exitCode = 0;
  std::string out;
  std::string errors;
};

/// Runs a shell command in the folder, with the project's programs on the path.
Outcome runIn(const TempFolder& folder, const std::string& command);

}  // namespace vitrail::test
