#pragma once

#include "render/drawing/recorder.h"

namespace vitrail {

/// Draws deep layers of alpha-tested surfaces, such as foliage, where the driver shades hidden fragments too. No
/// occlusion culling knows where they are solid. So they are drawn from front to back in parts, the depth buffer is
/// read between those, and the triangles behind it are left out.
class DepthFeedback {
 public:
  /// Returns whether it pays for the view's masked queue.
  [[nodiscard]] bool plan(const Gpu& gpu, const PreparedView& view, const Output& output);
  /// Draws the masked queue of the view that was planned last.
  void record(Recorder& recorder, const PreparedView& view, const Output& output, const ShaderInputs& inputs);

 private:
  std::vector<DrawBatch> parts_;
};

}  // namespace vitrail
