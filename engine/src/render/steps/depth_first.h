#pragma once

#include "render/drawing/recorder.h"

namespace vitrail {

/// A guess at the pixels that an object covers, from its box.
[[nodiscard]] double pixelsOf(const ObjectBounds& bounds, const View& view, double pixelsPerUnit);

/// Draws the depth of solid objects before anything is shaded, where that costs less than shading what they hide.
/// It is pushed back a little, so that the surfaces then pass their own test, and win or lose ties as they would have.
class DepthFirst {
 public:
  void record(Recorder& recorder, const PreparedView& view, Output output);

 private:
  [[nodiscard]] bool pays(const PreparedView& view) const;

  std::vector<DrawBatch> batches_;
};

}  // namespace vitrail
