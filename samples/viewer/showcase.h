#pragma once

#include <vitrail/asset/model.h>

namespace viewer {

/// The built-in scene: materials, shadows and motion. Its first camera is the best place to see it from.
[[nodiscard]] vitrail::Model makeShowcase();

}  // namespace viewer
