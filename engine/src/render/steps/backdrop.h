#pragma once

#include "render/steps/background.h"
#include "render/steps/surfaces.h"

namespace vitrail {

/// A transmissive surface shows what is behind it as light, before tone mapping, so that is drawn a second time for it:
/// the background, the opaque surfaces, and those parts of blended ones that lie behind it. The parts in front go over
/// it later, and would count twice.
[[nodiscard]] StepImage recordBackdrop(Recorder& recorder, Surfaces& surfaces, const PreparedView& view,
                                       const Output& output, const ShaderInputs& lighting,
                                       const TransparencyLayers::Peeled& layers, EarlierImage& earlier);

}  // namespace vitrail
