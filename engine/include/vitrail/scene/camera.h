#pragma once

#include <vitrail/core/export.h>
#include <vitrail/geometry/bounds.h>
#include <vitrail/geometry/lens.h>
#include <vitrail/geometry/ray.h>

#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>

namespace vitrail {

class Scene;

/// A point of view. It looks along -Z of view space, with +Y up.
struct VITRAIL_API Camera {
  glm::mat4 viewFromWorld{1};  ///< Affine and invertible.
  Lens lens{};

  /// Also works when looking along `up`. Throws if `eye` equals `target`.
  [[nodiscard]] static Camera lookingAt(glm::vec3 eye, glm::vec3 target, glm::vec3 up = {0, 1, 0},
                                        const Lens& lens = {});

  /// With a pose as OpenCV has it: `cameraFromWorld` is [R | t], into a frame with +X right, +Y down and +Z ahead.
  [[nodiscard]] static Camera pinhole(const Intrinsics& intrinsics, const glm::mat4& cameraFromWorld);

  /// In world space.
  [[nodiscard]] glm::vec3 eye() const;

  /// The projection for a viewport of `aspect` = width / height. Near and far planes that the lens leaves open are
  /// fitted around `contents`, in world space. For the matrix that a pass used, see `Stats::clipFromView`.
  [[nodiscard]] glm::mat4 clipFromView(float aspect, const Box& contents = {}) const;
  /// The camera with those planes fixed. Passes that share a depth buffer across different scenes need that.
  [[nodiscard]] Camera fittedTo(const Box& contents) const;
  /// The camera with the very planes that a pass gives it: around the scene's bounds, and with the near one pulled in
  /// front of whatever it would cut off.
  [[nodiscard]] Camera fittedTo(const Scene& scene, float aspect) const;

  /// The ray under a cursor, in world space. Like `Input::cursor`, it is measured from the top left of the view.
  [[nodiscard]] Ray rayThrough(glm::vec2 cursor, glm::vec2 viewSize) const;
};

}  // namespace vitrail
