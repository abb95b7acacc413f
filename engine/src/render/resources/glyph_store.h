#pragma once

#include "asset/font_face.h"
#include "core/side_table.h"
#include "gl/texture.h"
#include "render/base/gpu.h"

namespace vitrail {

/// Letters, each drawn at the very size at which it is shown. They are only ever fetched by the texel, so they lie one
/// after another in a table of bytes, and need no packing.
class GlyphStore {
 public:
  struct Typeface {
    std::optional<FontFace> face;
    std::unordered_map<std::uint64_t, Glyph> glyphs;  ///< By size and code.
    std::uint64_t generation = 0;
  };

  explicit GlyphStore(Gpu& gpu) : gpu_(gpu) {}

  /// Before the labels of a pass. It starts over once the table has grown well beyond what one pass has needed.
  void begin();
  [[nodiscard]] Typeface& typefaceOf(const Font& font);
  [[nodiscard]] const Glyph& glyphOf(Typeface& typeface, char32_t code, float size);
  /// After them.
  [[nodiscard]] gl::TextureRef upload();
  void sweep() { typefaces_.sweep(); }

 private:
  [[nodiscard]] int tableWidth() const { return std::min(gpu_.capabilities().largestTexture, 4096); }

  Gpu& gpu_;
  Font systemFont_;
  SideTable<FontState, Typeface> typefaces_;
  std::vector<std::uint8_t> bytes_;
  std::size_t uploadedBytes_ = 0;
  std::size_t firstPassBytes_ = 0;
  std::uint64_t generation_ = 0;
  gl::Texture table_;
};

}  // namespace vitrail
