#pragma once

#include "render/steps/depth_feedback.h"
#include "render/steps/depth_first.h"
#include "render/steps/section_caps.h"
#include "render/steps/transparency_layers.h"

namespace vitrail {

/// Draws some queues of a view, with their caps: depth first where that pays, and blended surfaces by layers if there
/// are any.
class Surfaces {
 public:
  Surfaces(Recorder& recorder, SectionCaps& caps) : recorder_(recorder), caps_(caps) {}

  void record(const PreparedView& view, Queue queues, const Output& output, const ShaderInputs& inputs,
              const TransparencyLayers::Peeled& layers) {
    // An order that the user has chosen may mix blended surfaces with the others, and is kept where it can be.
    const bool blendsLast = layers.step || view.sort == SortOrder::automatic;
    depthFirst_.record(recorder_, view, output);
    if (overlap(queues, Queue::masked) && feedback_.plan(recorder_.gpu(), view, output)) {
      recorder_.drawSurfaces(view, queues & Queue::solid, output, inputs);
      feedback_.record(recorder_, view, output, inputs);
      recorder_.drawSurfaces(view, queues & Queue::solidGlass, output, inputs);
    } else {
      recorder_.drawSurfaces(view, blendsLast ? queues & Queue::writingDepth : queues, output, inputs);
    }
    caps_.recordSolid(view, queues, output, inputs);
    if (layers.step) {
      layers.step->recordSurfaces(view, queues & Queue::translucent, output, inputs);
    } else if (blendsLast) {
      recorder_.drawSurfaces(view, queues & Queue::translucent, output, inputs);
    }
    caps_.recordBlended(view, queues, output, inputs);
  }

 private:
  Recorder& recorder_;
  SectionCaps& caps_;
  DepthFirst depthFirst_;
  DepthFeedback feedback_;
};

}  // namespace vitrail
