#include <vitrail/geometry/frames.h>
#include <vitrail/geometry/transform.h>

#include <algorithm>
#include <array>

#include "geometry/checks.h"
#include "geometry/placement.h"

namespace vitrail {

glm::mat4 Transform::matrix() const { return glm::mat4(affineOf(*this)); }

Transform decompose(const glm::mat4& affine) {
  require(isFinite(affine), "a transform must be finite");
  glm::dmat3 axes(affine);
  glm::dvec3 scale(glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2]));
  if (mirrors(Affine(affine))) {
    scale.x = -scale.x;
    axes[0] = -axes[0];
  }
  // The longest axes decide the rotation, so that one of length zero does no harm.
  std::array order{0, 1, 2};
  std::ranges::sort(order, {}, [&](int axis) { return std::pair(-std::abs(scale[axis]), axis); });
  const auto [first, second, third] = order;
  glm::mat3 rotation(1);
  rotation[first] = unitOr(axes[first], rotation[first]);
  const glm::dvec3 along(rotation[first]);
  const glm::dvec3 across = axes[second] - along * glm::dot(along, axes[second]);
  if (glm::length(across) > 1e-6 * std::abs(scale[second])) {
    rotation[second] = glm::normalize(across);
  } else if (scale[first] != 0) {
    rotation[second] = perpendicular(rotation[first]);
  }
  rotation[third] = glm::cross(rotation[(third + 1) % 3], rotation[(third + 2) % 3]);
  return {.position = affine[3], .rotation = glm::quat_cast(rotation), .scale = scale};
}

}  // namespace vitrail
