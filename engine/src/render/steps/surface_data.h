#pragma once

#include "render/steps/section_caps.h"

namespace vitrail {

/// For each pixel: the distance along the view, 1 + the number of the item, and the normal on an octahedron.
[[nodiscard]] inline ScratchShape surfaceDataShape(glm::ivec2 size) {
  return {size, gl::Format::rgba32f, gl::Format::depth24Stencil8};
}

/// Draws a view into an image of that shape at once, and reads it back.
[[nodiscard]] PixelData drawSurfaceData(Recorder& recorder, SectionCaps& caps, const PreparedView& view,
                                        const Output& output, const Scratch& scratch);

}  // namespace vitrail
