#pragma once

#include "scene/scene_data.h"

namespace vitrail {

/// Works out the placement of each row, in SIMD, from its parent's, which must be up to date or come earlier in `rows`.
/// The bounds are those of the mesh without any pose.
void placeRows(SceneData& scene, std::span<const Row> rows);

}  // namespace vitrail
