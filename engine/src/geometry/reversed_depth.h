#pragma once

#include <glm/mat4x4.hpp>
#include <glm/matrix.hpp>

namespace vitrail {

/// Whether a perspective gives nearer things a greater depth, and so has its near plane at z = 1 in NDC. A parallel
/// projection has no eye to tell by, and never counts.
[[nodiscard]] inline bool isReversedPerspective(const glm::mat4& clipFromView) {
  // The w of a point that is taken back from NDC is one over its distance.
  return glm::inverse(glm::dmat4(clipFromView))[2].w > 0;
}

}  // namespace vitrail
