#include "render/resources/glyph_store.h"

#include <bit>

#include "io/system_font.h"

namespace vitrail {

void GlyphStore::begin() {
  constexpr std::size_t kSpareBytes = 4U << 20U;
  if (bytes_.size() <= firstPassBytes_ + kSpareBytes) return;
  bytes_.clear();
  uploadedBytes_ = firstPassBytes_ = 0;
  ++generation_;
}

GlyphStore::Typeface& GlyphStore::typefaceOf(const Font& font) {
  if (!font && !systemFont_) systemFont_ = loadSystemFont();
  const std::shared_ptr<FontState>& state = Internal::pointer(font ? font : systemFont_);
  Typeface& typeface = typefaces_[state];
  if (!typeface.face) typeface.face.emplace(*state);
  if (std::exchange(typeface.generation, generation_) != generation_) typeface.glyphs.clear();
  return typeface;
}

const Glyph& GlyphStore::glyphOf(Typeface& typeface, char32_t code, float size) {
  const std::uint64_t key = std::uint64_t{std::bit_cast<std::uint32_t>(size)} << 32U | code;
  if (const auto found = typeface.glyphs.find(key); found != typeface.glyphs.end()) return found->second;
  if (std::cmp_greater(bytes_.size(), std::int64_t{tableWidth()} * gpu_.capabilities().largestTexture))
    throw Error(ErrorCode::limitExceeded, "the letters of a pass's labels take more than the driver's largest texture");
  return typeface.glyphs.emplace(key, typeface.face.value().rasterize(code, size, bytes_)).first->second;
}

gl::TextureRef GlyphStore::upload() {
  if (bytes_.size() == uploadedBytes_) return table_.ref();
  if (!table_) table_ = gl::Texture(gpu_.device);
  table_.writeTable(bytes_, tableWidth());
  if (uploadedBytes_ == 0) firstPassBytes_ = bytes_.size();
  gpu_.stats.uploadedBytes += uploadedBytes_ = bytes_.size();
  return table_.ref();
}

}  // namespace vitrail
