#include <vitrail/control/orbit_controller.h>
#include <vitrail/geometry/frames.h>

#include <algorithm>

#include "asset/model_checks.h"
#include "geometry/checks.h"

namespace vitrail {
namespace {

constexpr float kHalfTurn = std::numbers::pi_v<float>;

}  // namespace

OrbitController::OrbitController(const OrbitOptions& options)
    : target_(options.target), distance_(options.distance), lens_(options.lens) {
  require(isFinite(target_) && std::isfinite(distance_) && distance_ > 0,
          "an orbit needs a finite target and a distance above zero");
  validate(lens_);
  const glm::vec3 up = unit(options.up, "an orbit's up must not be zero");
  const glm::vec3 right = unitOr(glm::cross(up, glm::vec3(0, 0, 1)), {1, 0, 0});
  worldFromUpright_ = {right, up, glm::cross(right, up)};
  const glm::vec3 toEye = unit(options.direction, "an orbit's direction must not be zero") * worldFromUpright_;
  azimuth_ = std::atan2(toEye.x, toEye.z);
  elevation_ = std::atan2(toEye.y, std::hypot(toEye.x, toEye.z));
}

OrbitController OrbitController::framing(const Box& bounds, float aspect, const OrbitOptions& options) {
  require(aspect > 0, "an aspect ratio must be above zero");
  OrbitOptions fitted = options;
  fitted.target = bounds.center();
  // The sphere around the box stays in view from every side.
  auto radius = static_cast<float>(glm::length(glm::dvec3(bounds.size())) / 2);
  if (radius == 0) radius = std::max(1.0F, glm::length(fitted.target) * 1e-3F);
  const float narrowing = std::min(aspect, 1.0F);
  fitted.distance = radius / std::sin(std::atan(std::tan(options.lens.fovY / 2) * narrowing));
  if (fitted.lens.orthographicHeight) fitted.lens.orthographicHeight = 2 * radius / narrowing;
  return OrbitController(fitted);
}

void OrbitController::update(const Input& input) {
  require(isFinite(input.motion) && isFinite(input.cursor) && std::isfinite(input.wheel), "input must be finite");
  const float windowHeight = std::max(input.windowSize.y, 1.0F);
  const float viewHeight = lens_.orthographicHeight.value_or(2 * distance_ * std::tan(lens_.fovY / 2));
  const auto inWorld = [&](glm::vec2 inWindow) {
    return worldFromViewAxes() * glm::vec3(inWindow.x, -inWindow.y, 0) * (viewHeight / windowHeight);
  };

  const bool left = input.held.has(Button::mouseLeft);
  if (input.held.has(Button::mouseRight) || input.held.has(Button::mouseMiddle) ||
      (left && input.held.has(Button::shift))) {
    target_ -= inWorld(input.motion);
  } else if (left) {
    turn(-input.motion.x * kHalfTurn / windowHeight, input.motion.y * kHalfTurn / windowHeight);
  }
  if (input.wheel == 0) return;
  // Any nearer, and floats could not tell the eye from the target.
  const float nearest = std::max(glm::length(target_) * 1e-6F, 1e-12F);
  const float factor =
      std::clamp(distance_ * std::pow(0.85F, input.wheel), std::min(nearest, distance_), std::max(1e15F, distance_)) /
      distance_;
  target_ += inWorld(input.cursor - input.windowSize / 2.0F) * (1 - factor);
  distance_ *= factor;
  if (lens_.orthographicHeight) *lens_.orthographicHeight *= factor;
}

void OrbitController::turn(float around, float upwards) {
  require(std::isfinite(around) && std::isfinite(upwards), "an angle must be finite");
  azimuth_ = std::remainder(azimuth_ + around, 2 * kHalfTurn);
  elevation_ = std::clamp(elevation_ + upwards, -kHalfTurn / 2, kHalfTurn / 2);
}

glm::mat3 OrbitController::worldFromViewAxes() const {
  return worldFromUpright_ *
         glm::mat3_cast(glm::angleAxis(azimuth_, glm::vec3(0, 1, 0)) * glm::angleAxis(-elevation_, glm::vec3(1, 0, 0)));
}

Camera OrbitController::camera() const {
  glm::mat4 pose(worldFromViewAxes());
  pose[3] = glm::vec4(target_ + glm::vec3(pose[2]) * distance_, 1);
  return {rigidInverse(pose), lens_};
}

}  // namespace vitrail
