#pragma once

#include <vitrail/asset/label.h>

#include <cstdint>
#include <vector>

#include "core/watched.h"

// NOLINTBEGIN(readability-identifier-naming): they are FreeType's.
struct FT_LibraryRec_;
struct FT_FaceRec_;
// NOLINTEND(readability-identifier-naming)

namespace vitrail {

struct FontState final : Watched {
  static constexpr const char* kKind = "font";

  std::shared_ptr<const std::string> bytes;
  std::string name;
};

/// A letter at one size, in whole pixels.
struct Glyph {
  unsigned index = 0;    ///< In the font; 0 for one that it lacks.
  glm::ivec2 corner{0};  ///< From the pen on the baseline to its top left, with y down.
  glm::ivec2 size{0};
  int advance = 0;
  std::size_t firstByte = 0;  ///< Of its coverage, top row first.
};

/// A font, opened by FreeType for one thread. Nothing is hinted, so that pictures do not depend on FreeType's version.
class FontFace {
 public:
  /// Throws `ErrorCode::unsupported` in a build without FreeType.
  static void requireLibrary();
  /// Throws `ErrorCode::badFile` for what is no font, and `ErrorCode::unsupported` for one without outlines.
  explicit FontFace(const FontState& font);

  /// Appends its coverage to `bytes`. One that is missing or broken is a box.
  [[nodiscard]] Glyph rasterize(char32_t code, float size, std::vector<std::uint8_t>& bytes);

  // In ems.
  [[nodiscard]] float kerning(const Glyph& left, const Glyph& right) const;
  [[nodiscard]] float ascent() const;
  [[nodiscard]] float lineHeight() const;

 private:
  struct Close {
    void operator()(FT_LibraryRec_* library) const;
  };

  std::shared_ptr<const std::string> bytes_;
  std::unique_ptr<FT_LibraryRec_, Close> library_;
  FT_FaceRec_* face_ = nullptr;  ///< The library owns it.
};

}  // namespace vitrail
