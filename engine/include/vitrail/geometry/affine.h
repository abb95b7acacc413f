#pragma once

#include <vitrail/core/export.h>
#include <vitrail/core/glm_settings.h>

#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

// Transforms in 2D (3x3) and 3D (4x4). Each is undone by `inverted`, or by the same call with the opposite offset or
// angle or the reciprocal factors; a reflection undoes itself. A zero axis, direction or normal throws.

namespace vitrail {

[[nodiscard]] VITRAIL_API glm::mat3 translation(glm::vec2 offset);
[[nodiscard]] VITRAIL_API glm::mat4 translation(glm::vec3 offset);

/// Counter-clockwise.
[[nodiscard]] VITRAIL_API glm::mat3 rotationAbout(glm::vec2 center, float radians);
/// Counter-clockwise as seen from the tip of `axis`.
[[nodiscard]] VITRAIL_API glm::mat4 rotationAbout(glm::vec3 pointOnAxis, glm::vec3 axis, float radians);
/// The shortest turn that takes `vector` onto +Z.
[[nodiscard]] VITRAIL_API glm::mat4 rotationOntoZ(glm::vec3 vector);

[[nodiscard]] VITRAIL_API glm::mat3 scalingAbout(glm::vec2 center, glm::vec2 factors);
[[nodiscard]] VITRAIL_API glm::mat4 scalingAbout(glm::vec3 center, glm::vec3 factors);

[[nodiscard]] VITRAIL_API glm::mat3 reflectionInLine(glm::vec2 pointOnLine, glm::vec2 direction);
[[nodiscard]] VITRAIL_API glm::mat4 reflectionInPlane(glm::vec3 pointOnPlane, glm::vec3 normal);

}  // namespace vitrail
