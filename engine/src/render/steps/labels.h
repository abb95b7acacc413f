#pragma once

#include "render/drawing/recorder.h"

namespace vitrail {

/// Draws the labels of a scene and a pass, as one quad a letter: in one call those that test depth, and in another the
/// rest.
class LabelDrawer {
 public:
  LabelDrawer(Gpu& gpu, GlyphStore& glyphs, Recorder& recorder) : gpu_(gpu), glyphs_(glyphs), recorder_(recorder) {}

  void record(const PreparedView& view, const Output& output);

 private:
  struct PlacedLabel {
    const Label* label;
    glm::vec2 place;  ///< In pixels from the top left of the viewport.
    float ndcDepth;
    std::tuple<bool, float, Slot> order;
  };
  struct Letter {
    const Glyph* glyph;
    float x;
  };
  struct Line {
    std::size_t end;  ///< Of its letters.
    float width;
  };

  void placeAtNodes(const PreparedView& view);
  void breakLines(std::string_view text, GlyphStore::Typeface& typeface, float size);
  void addQuads(const PlacedLabel& placed, const PreparedView& view);

  Gpu& gpu_;
  GlyphStore& glyphs_;
  Recorder& recorder_;
  std::vector<PlacedLabel> placed_;
  std::vector<Letter> letters_;
  std::vector<Line> lines_;
  std::vector<glm::vec4> texels_;  ///< shaders/screen/labels.vert has their layout.
  gl::Texture table_;
};

}  // namespace vitrail
