#pragma once

#include <vitrail/asset/environment.h>

#include <array>
#include <glm/vec3.hpp>
#include <optional>

#include "core/watched.h"

namespace vitrail {

struct EnvironmentState final : Watched {
  static constexpr const char* kKind = "environment";

  /// The light, in linear space, if it is the same from everywhere.
  std::optional<glm::vec3> uniformLight;
  /// What a white matt surface with unit normal (x, y, z) shows: the sum of these, each times its term of
  /// 1, y, z, x, xy, yz, 3zz - 1, xz, xx - yy.
  std::array<glm::vec3, 9> diffuse{};
};

}  // namespace vitrail
