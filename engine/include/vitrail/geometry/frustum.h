#pragma once

#include <vitrail/core/export.h>
#include <vitrail/geometry/bounds.h>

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
[[nodiscard]] VITRAIL_API Frustum frustumOf(const glm::mat4& clipFromSpace);

enum class Containment { outside, crossing, inside };

struct FrustumTest {
  /// `outside` means wholly beyond one plane. A shape that just misses a corner counts as `crossing`.
  Containment containment = Containment::outside;
  std::array<float, 6> distances{};  ///< Signed, from each plane to the centre of the shape.
};

[[nodiscard]] VITRAIL_API FrustumTest classify(const Frustum& frustum, const Sphere& sphere);
/// An empty box is outside.
[[nodiscard]] VITRAIL_API FrustumTest classify(const Frustum& frustum, const Box& box);

}  // namespace vitrail
