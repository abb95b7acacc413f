#include "render/steps/labels.h"

#include <algorithm>

#include "core/text.h"
#include "geometry/checks.h"
#include "render/resources/pass_state.h"

namespace vitrail {
namespace {

constexpr std::size_t kTexelsInQuad = 3;

float shareBefore(Align align) { return static_cast<float>(align) / 2; }

}  // namespace

void LabelDrawer::record(const PreparedView& view, const Output& output) {
  if (!view.pass.writeColor || (view.scene.labels.empty() && view.pass.labels.empty())) return;
  placeAtNodes(view);
  for (const Label& label : view.pass.labels) placed_.push_back({&label, label.offset, 0, {true, 0, 0}});
  texels_.clear();
  glyphs_.begin();
  std::size_t testedTexels = 0;
  for (const PlacedLabel& placed : placed_) {
    addQuads(placed, view);
    if (!std::get<bool>(placed.order)) testedTexels = texels_.size();
  }
  if (texels_.empty()) return;
  const std::size_t testedVertices = testedTexels / kTexelsInQuad * 6;
  const std::size_t vertices = texels_.size() / kTexelsInQuad * 6;
  if (!table_) table_ = gl::Texture(gpu_.device);
  table_.writeTable(texels_, 1024);
  const ShaderInputs inputs = ShaderInputs{{"vt_coverage", glyphs_.upload()}, {"vt_quads", table_.ref()}}.with(
      output.encoding.colorSpaceFeatures());
  const Output over = overlayOutputOf(output, kBlendOver);
  Output tested = over;
  tested.state.depthRange = output.state.depthRange;
  tested.state.depthCompare = view.nearerOrEqual(output.state.depthRange);
  if (testedVertices > 0) recorder_.drawScreen("screen/labels.frag", &view, tested, inputs, {0, testedVertices});
  if (vertices > testedVertices)
    recorder_.drawScreen("screen/labels.frag", &view, over, inputs, {testedVertices, vertices - testedVertices});
}

void LabelDrawer::placeAtNodes(const PreparedView& view) {
  const Viewpoint& from = view.viewpoint;
  placed_.clear();
  for (const auto& [slot, label] : view.scene.labels) {
    const Row row = view.scene.hierarchy.rowOf(slot);
    if (!view.scene.placements[row].shown || (view.scene.renderables[row].layers & view.layers) == 0) continue;
    const glm::vec3 origin = view.scene.placements[row].worldFromNode[3];
    const auto cutsAway = [&](glm::vec4 plane) {
      return glm::dot(plane, glm::vec4(origin, 1)) < -1e-5F * std::abs(plane.w);
    };
    const glm::vec4 clip = from.clipFromRelative * glm::vec4(origin - from.eye, 1);
    if (!isFinite(clip) || clip.w <= 0 || std::ranges::any_of(view.pass.clipPlanes, cutsAway)) continue;
    // Planes that were fitted to the meshes take no labels away.
    const float away = (from.reversedDepth ? -clip.z : clip.z) / clip.w;
    if ((view.givenPlanes.x && away < -1.000001F) || (view.givenPlanes.y && away > 1.000001F)) continue;
    // The depth is that of a point some pixels nearer, so that a surface which the label lies on does not hide it.
    const glm::vec3 toEye = unitOr(glm::vec3(from.towardsEye) - (origin - from.eye) * from.towardsEye.w, {0, 0, 1});
    const glm::vec4 nearer = clip + from.clipFromRelative * glm::vec4(toEye * (clip.w / view.pixelsPerUnit()), 0);
    const glm::vec2 place = (glm::vec2(clip.x, -clip.y) / clip.w + 1.0F) * glm::vec2(view.size) / 2.0F;
    placed_.push_back({&label,
                       place + label.offset,
                       std::clamp(nearer.z / nearer.w, -0.9999999F, 0.9999999F),
                       {!label.depthTest, -glm::dot(from.distanceAxis(), origin - from.eye), slot}});
  }
  std::ranges::sort(placed_, {}, &PlacedLabel::order);
}

void LabelDrawer::breakLines(std::string_view text, GlyphStore::Typeface& typeface, float size) {
  letters_.clear();
  lines_.assign(1, {0, 0});
  const Glyph* last = nullptr;
  while (!text.empty()) {
    const char32_t code = takeCodePoint(text);
    if (code == '\n') {
      lines_.push_back({letters_.size(), 0});
      last = nullptr;
    } else if (code != '\r') {
      const Glyph& glyph = glyphs_.glyphOf(typeface, code == '\t' ? ' ' : code, size);
      Line& line = lines_.back();
      if (last) line.width += std::round(typeface.face.value().kerning(*last, glyph) * size);
      letters_.push_back({last = &glyph, line.width});
      line = {letters_.size(), line.width + static_cast<float>(glyph.advance * (code == '\t' ? 4 : 1))};
    }
  }
}

void LabelDrawer::addQuads(const PlacedLabel& placed, const PreparedView& view) {
  const Label& label = *placed.label;
  if (label.text.empty()) return;
  const float size = std::max(std::round(label.size * 4) / 4, 1.0F);  // So that a size that glides meets few letters.
  GlyphStore::Typeface& typeface = glyphs_.typefaceOf(label.font);
  breakLines(label.text, typeface, size);
  const FontFace& face = typeface.face.value();
  const float lineHeight = std::round(face.lineHeight() * size);
  const glm::vec2 block(std::ranges::max(lines_, {}, &Line::width).width,
                        lineHeight * static_cast<float>(lines_.size()));
  const glm::vec2 corner =
      glm::floor(placed.place - block * glm::vec2(shareBefore(label.alignX), shareBefore(label.alignY)) + 0.5F);

  const auto add = [&](glm::vec2 place, glm::vec2 extent, std::optional<std::size_t> firstByte, const Color& color) {
    const glm::vec2 visible = glm::min(place + extent, glm::vec2(view.size)) - glm::max(place, 0.0F);
    if (!(visible.x > 0 && visible.y > 0 && color.a > 0)) return;
    const glm::vec2 start = firstByte ? glm::vec2(*firstByte & 0xFFFFU, *firstByte >> 16U) : glm::vec2(-1, 0);
    texels_.insert(texels_.end(), {{place, extent}, {start, placed.ndcDepth, 0}, {color.r, color.g, color.b, color.a}});
  };
  const glm::vec2 padding(std::round(size / 4), std::round(size / 16));
  add(corner - padding, block + 2.0F * padding, std::nullopt, label.background);
  glm::vec2 pen(0, corner.y + std::round(face.ascent() * size));
  std::size_t next = 0;
  for (const Line& line : lines_) {
    pen.x = corner.x + std::round((block.x - line.width) * shareBefore(label.alignX));
    for (; next < line.end; ++next) {
      const auto [glyph, x] = letters_[next];
      add(pen + glm::vec2(glyph->corner) + glm::vec2(x, 0), glyph->size, glyph->firstByte, label.color);
    }
    pen.y += lineHeight;
  }
}

}  // namespace vitrail
