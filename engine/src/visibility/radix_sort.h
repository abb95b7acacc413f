#pragma once

#include <vector>

#include "visibility/kernels.h"

namespace vitrail {

/// Sorts by key, and keeps the order of equal keys. `scratch` only saves allocations.
void sortByKey(std::vector<DrawItem>& items, std::vector<DrawItem>& scratch);

}  // namespace vitrail
