#pragma once

#include "render/drawing/recorder.h"

namespace vitrail {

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
