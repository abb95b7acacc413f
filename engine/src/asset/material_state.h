#pragma once

#include <vitrail/asset/material.h>

#include "core/watched.h"

namespace vitrail {

struct MaterialState final : Watched {
  static constexpr const char* kKind = "material";

  MaterialOptions options;
};

}  // namespace vitrail
