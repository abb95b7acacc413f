#pragma once

#include "viewer/options.h"

namespace viewer {

/// What `-o` does. It goes on past a bad model when each has a picture of its own, and returns whether all were saved.
[[nodiscard]] bool savePictures(const Options& options);

}  // namespace viewer
