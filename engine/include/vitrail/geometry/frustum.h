#pragma once

#include <array>
#include <glm/mat4x4.hpp>
#include <glm/vec4.hpp>

namespace vitrail {

/// The volume that a camera sees.
struct Frustum {
  /// Left, right, bottom, top, near, far. `dot(plane, vec4(point, 1))` is the signed distance, positive inside.
  /// A plane at infinity is (0, 0, 0, the largest float), which has everything inside.
  std::array<glm::vec4, 6> planes{};
};

/// The frustum of any projection, in the space that the matrix maps from.
[[nodiscard]] Frustum frustumOf(const glm::mat4& clipFromSpace);

}  // namespace vitrail
