#pragma once

#include <vitrail/core/export.h>
#include <vitrail/core/glm_settings.h>

#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>

// Each projection maps view space to clip space. `zNear` and `zFar` are distances along -Z, and may be infinite for
// `zFar` in perspective. A volume with no width, height or depth throws `ErrorCode::invalidArgument`.

namespace vitrail {

/// The sides of a view volume. In perspective, the first four are measured on the near plane.
struct ViewVolume {
  float left = -1;
  float right = 1;
  float bottom = -1;
  float top = 1;
  float zNear = 1;
  float zFar = 100;
};

[[nodiscard]] VITRAIL_API glm::mat4 orthographicProjection(const ViewVolume& volume);
[[nodiscard]] VITRAIL_API glm::mat4 perspectiveProjection(const ViewVolume& volume);
/// `fovY` is in radians, and `aspect` is width / height.
[[nodiscard]] VITRAIL_API glm::mat4 perspectiveProjection(float fovY, float aspect, float zNear, float zFar);
/// The simplest perspective: it keeps x, y and z, and sets w = 1 + gamma * z. Here z grows away from the viewer.
[[nodiscard]] VITRAIL_API glm::mat4 gammaProjection(float gamma);

/// The frame at `eye` whose -Z points at `target` and whose +Y leans towards `up`. When looking along `up`, another
/// axis stands in for it. Throws if `eye` equals `target` or `up` is zero.
[[nodiscard]] VITRAIL_API glm::mat4 lookAtPose(glm::vec3 eye, glm::vec3 target, glm::vec3 up = {0, 1, 0});
/// The inverse of that pose: a view matrix.
[[nodiscard]] VITRAIL_API glm::mat4 lookAtView(glm::vec3 eye, glm::vec3 target, glm::vec3 up = {0, 1, 0});

}  // namespace vitrail
