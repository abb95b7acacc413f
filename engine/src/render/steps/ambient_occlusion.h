#pragma once

#include "render/steps/section_caps.h"

namespace vitrail {

/// Finds how much of the environment the opaque surfaces on screen hide from each other, and from the ground.
[[nodiscard]] StepImage recordAmbientOcclusion(Recorder& recorder, SectionCaps& caps, const PreparedView& view,
                                               const Output& output);

}  // namespace vitrail
