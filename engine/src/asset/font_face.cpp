#include "asset/font_face.h"

#include <vitrail/core/error.h>

#include <algorithm>
#include <cmath>

#include "core/optional_library.h"

#ifdef VITRAIL_WITH_FREETYPE
#include <freetype/freetype.h>
#include <freetype/ftoutln.h>
#endif

namespace vitrail {

#ifdef VITRAIL_WITH_FREETYPE

namespace {

int wholePixels(float pixels) { return static_cast<int>(std::lround(pixels)); }

Glyph hollowBox(float size, std::vector<std::uint8_t>& bytes) {
  const int stroke = std::max(wholePixels(size / 16), 1);
  const glm::ivec2 box(std::max(wholePixels(0.5F * size), 3), std::max(wholePixels(0.75F * size), 3));
  const Glyph glyph{0, {stroke, -box.y}, box, box.x + 2 * stroke, bytes.size()};
  for (int y = 0; y < box.y; ++y) {
    for (int x = 0; x < box.x; ++x) bytes.push_back(std::min({x, y, box.x - 1 - x, box.y - 1 - y}) < stroke ? 255 : 0);
  }
  return glyph;
}

/// A broken font may claim a letter of any size.
bool isOfSaneSize(const FT_GlyphSlotRec& slot, float size) {
  FT_BBox box{};
  FT_Outline_Get_CBox(&slot.outline, &box);
  const auto most = static_cast<FT_Pos>(64 * 4 * (size + 1));
  return std::max({-box.xMin, -box.yMin, box.xMax, box.yMax, slot.advance.x / 4, -slot.advance.x}) <= most;
}

}  // namespace

void FontFace::requireLibrary() {}

void FontFace::Close::operator()(FT_LibraryRec_* library) const { FT_Done_FreeType(library); }

FontFace::FontFace(const FontState& font) : bytes_(font.bytes) {
  FT_Library library = nullptr;
  if (FT_Init_FreeType(&library) != 0) throw std::bad_alloc();
  library_.reset(library);
  if (FT_New_Memory_Face(library, reinterpret_cast<const FT_Byte*>(bytes_->data()),
                         static_cast<FT_Long>(bytes_->size()), 0, &face_) != 0)
    throw Error(ErrorCode::badFile, font.name + ": this is not a font, or it is broken or cut short");
  if (!FT_IS_SCALABLE(face_) || face_->units_per_EM == 0)
    throw Error(ErrorCode::unsupported, font.name + ": this font has only bitmaps, and no outlines");
  // FreeType takes a Unicode map by itself, and no other.
  if (!face_->charmap && FT_Select_Charmap(face_, FT_ENCODING_MS_SYMBOL) != 0)
    throw Error(ErrorCode::unsupported, font.name + ": this font has no map from Unicode to its letters");
}

Glyph FontFace::rasterize(char32_t code, float size, std::vector<std::uint8_t>& bytes) {
  constexpr char32_t kFirstSymbol = 0xF000;
  FT_UInt index = FT_Get_Char_Index(face_, code);
  if (index == 0 && face_->charmap->encoding == FT_ENCODING_MS_SYMBOL)
    index = FT_Get_Char_Index(face_, kFirstSymbol + code);
  FT_GlyphSlotRec& slot = *face_->glyph;
  if (index == 0 || FT_Set_Char_Size(face_, 0, wholePixels(64 * size), 72, 72) != 0 ||
      FT_Load_Glyph(face_, index, FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP) != 0 ||
      slot.format != FT_GLYPH_FORMAT_OUTLINE || !isOfSaneSize(slot, size) ||
      FT_Render_Glyph(&slot, FT_RENDER_MODE_NORMAL) != 0)
    return hollowBox(size, bytes);
  const FT_Bitmap& bitmap = slot.bitmap;
  const Glyph glyph{index,
                    {slot.bitmap_left, -slot.bitmap_top},
                    {bitmap.width, bitmap.rows},
                    wholePixels(static_cast<float>(slot.advance.x) / 64),
                    bytes.size()};
  for (std::ptrdiff_t y = 0; bitmap.buffer && y < glyph.size.y; ++y)
    bytes.insert(bytes.end(), bitmap.buffer + y * bitmap.pitch, bitmap.buffer + y * bitmap.pitch + bitmap.width);
  return glyph;
}

float FontFace::kerning(const Glyph& left, const Glyph& right) const {
  FT_Vector kerning{};
  if (FT_HAS_KERNING(face_)) FT_Get_Kerning(face_, left.index, right.index, FT_KERNING_UNSCALED, &kerning);
  return std::clamp(static_cast<float>(kerning.x) / static_cast<float>(face_->units_per_EM), -4.0F, 4.0F);
}

float FontFace::ascent() const { return static_cast<float>(face_->ascender) / static_cast<float>(face_->units_per_EM); }
float FontFace::lineHeight() const {
  return static_cast<float>(face_->height) / static_cast<float>(face_->units_per_EM);
}

#else

void FontFace::requireLibrary() {
  throw Error(ErrorCode::unsupported, "labels cannot be drawn: " + lacksLibrary("FreeType", "FREETYPE"));
}

// No face can be opened, so nothing reaches the other members.
FontFace::FontFace(const FontState&) { requireLibrary(); }
void FontFace::Close::operator()(FT_LibraryRec_*) const {}
Glyph FontFace::rasterize(char32_t, float, std::vector<std::uint8_t>&) {
  static_cast<void>(face_);
  return {};
}
float FontFace::kerning(const Glyph&, const Glyph&) const { return 0; }
float FontFace::ascent() const { return 0; }
float FontFace::lineHeight() const { return 0; }

#endif

}  // namespace vitrail
