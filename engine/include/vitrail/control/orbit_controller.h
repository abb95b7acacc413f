#pragma once

#include <vitrail/control/input.h>
#include <vitrail/core/export.h>
#include <vitrail/scene/camera.h>

namespace vitrail {

struct OrbitOptions {
  glm::vec3 target{0};
  glm::vec3 direction{0.5F, 0.4F, 1};  ///< From the target towards the eye; of any length but zero.
  float distance = 3;
  glm::vec3 up{0, 1, 0};
  Lens lens{};
};

/// Circles a target. The left button turns; the right or middle one, or shift and the left, pans; and the wheel zooms
/// towards the cursor. It stops at the poles.
class VITRAIL_API OrbitController {
 public:
  explicit OrbitController(const OrbitOptions& options = {});
  /// Shows all of `bounds` in a view of `aspect` = width / height, or in any wider one. It sets the target, the
  /// distance and the height of an orthographic lens, and takes the rest from `options`.
  [[nodiscard]] static OrbitController framing(const Box& bounds, float aspect = 1, const OrbitOptions& options = {});

  void update(const Input& input);
  /// Swings the eye around `up` and raises it, in radians.
  void turn(float around, float upwards = 0);

  [[nodiscard]] Camera camera() const;
  [[nodiscard]] glm::vec3 target() const { return target_; }

 private:
  [[nodiscard]] glm::mat3 worldFromViewAxes() const;

  glm::vec3 target_;
  float distance_;
  Lens lens_;
  glm::mat3 worldFromUpright_{1};  ///< Its Y is `up`.
  float azimuth_ = 0;
  float elevation_ = 0;
};

}  // namespace vitrail
