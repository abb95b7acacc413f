#pragma once

#include "render/drawing/recorder.h"

namespace vitrail {

/// Fills the cuts in closed meshes. What a plane keeps of one, flattened onto that plane, covers the cut once more with
/// one winding than with the other, and all else equally often. So each object is drawn flat twice: to count that in
/// the stencil buffer, and to shade where the count is not zero.
///
/// The caps in one plane would fight for depth. So they only test it, the smallest last, and the plane's depth is then
/// written once wherever any of them shows. It lies a little behind the plane, so that what is drawn in the plane
/// shows.
class SectionCaps {
 public:
  explicit SectionCaps(Recorder& recorder) : recorder_(recorder) {}

  [[nodiscard]] static bool wanted(const Pass& pass) { return pass.caps && !pass.clipPlanes.empty(); }
  /// The depth format for an image of a step's own that they are drawn into.
  [[nodiscard]] static gl::Format depthFormatFor(const Pass& pass) {
    return wanted(pass) ? gl::Format::depth24Stencil8 : gl::Format::depth24;
  }

  /// The caps that write depth. Blended caps that lie within those are drawn too, since they will not show later.
  void recordSolid(const PreparedView& view, Queue queues, const Output& output, const ShaderInputs& inputs = {}) {
    record(view, queues, output, inputs, false);
  }
  /// After the blended surfaces, all of which lie behind them.
  void recordBlended(const PreparedView& view, Queue queues, const Output& output, const ShaderInputs& inputs) {
    record(view, queues & Queue::translucent, output, inputs, true);
  }

 private:
  void record(const PreparedView& view, Queue queues, const Output& output, const ShaderInputs& inputs, bool last);
  void findObjectsCutBy(const glm::vec4& plane, const PreparedView& view, Queue queues);

  Recorder& recorder_;
  std::vector<DrawBatch> cut_;  ///< One for each object, the largest first.
};

}  // namespace vitrail
