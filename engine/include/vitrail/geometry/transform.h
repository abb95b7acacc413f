#pragma once

#include <vitrail/core/export.h>
#include <vitrail/core/glm_settings.h>

#include <glm/gtc/quaternion.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>

namespace vitrail {

/// A placement that scales, then rotates, then moves.
struct VITRAIL_API Transform {
  glm::vec3 position{0};
  glm::quat rotation{1, 0, 0, 0};  ///< Need not be of unit length; zero stands for no rotation.
  glm::vec3 scale{1};              ///< A negative factor mirrors.

  [[nodiscard]] glm::mat4 matrix() const;
  [[nodiscard]] bool operator==(const Transform&) const = default;
};

/// The placement nearest to an affine matrix: exact unless it shears. Mirroring goes into the scale along X.
[[nodiscard]] VITRAIL_API Transform decompose(const glm::mat4& affine);

}  // namespace vitrail
