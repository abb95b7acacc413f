#pragma once

#include <vitrail/asset/image.h>

namespace vitrail {

inline constexpr int kAlbedoTableSide = 32;

/// How much of a uniform light the lobes of shaders/pbr/lobes.glsl reflect. GGX reflects f0 * R + f90 * G, and
/// sheen B. The root of the cosine between normal and eye runs from 0 at the centre of the left column to 1 at that of
/// the right one, and roughness likewise from the bottom row to the top one.
[[nodiscard]] FloatImage makeAlbedoTable();

}  // namespace vitrail
