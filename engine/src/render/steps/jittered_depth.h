#pragma once

#include "render/steps/section_caps.h"

// The depth that a pre-pass has left is that of the pixels' centres, which the jittered views of a refinement would
// fight with. So each of them draws that depth again, wherever it was their own surfaces that left it.
namespace vitrail {

/// Finds those pixels. The result is empty unless the view follows a depth pass.
[[nodiscard]] StepImage recordOwnDepthMask(Recorder& recorder, SectionCaps& caps, const PreparedView& center,
                                           const Destination& destination);
/// Into an output that holds a copy of the destination's depth.
void recordJitteredDepth(Recorder& recorder, SectionCaps& caps, const PreparedView& jittered, const Output& output,
                         const StepImage& mask);

}  // namespace vitrail
