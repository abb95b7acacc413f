#include <vitrail/control/fly_controller.h>
#include <vitrail/geometry/frames.h>

#include <algorithm>
#include <glm/gtc/quaternion.hpp>

#include "geometry/checks.h"

namespace vitrail {
namespace {

glm::mat3 turnAbout(glm::vec3 axis, float radians) { return glm::mat3_cast(glm::angleAxis(radians, axis)); }

/// The way to move, in view space.
glm::vec3 headingOf(const Buttons& held, Button forward) {
  const auto along = [](bool positive, bool negative) {
    return static_cast<float>(positive) - static_cast<float>(negative);
  };
  return unitOr({along(held.has(Button::d), held.has(Button::a)), along(held.has(Button::e), held.has(Button::q)),
                 along(held.has(Button::s), held.has(Button::w) || held.has(forward))},
                glm::vec3(0));
}

}  // namespace

FlyController::FlyController(const Camera& start, const FlyOptions& options)
    : options_(options), lens_(start.lens), viewFromWorldAxes_(start.viewFromWorld), eye_(start.eye()) {}

void FlyController::update(const Input& input) {
  require(isFinite(input.motion) && isFinite(input.cursor) && std::isfinite(input.seconds), "input must be finite");
  glm::vec2 radians(0);
  if (!options_.steerButton || input.held.has(*options_.steerButton)) {
    const glm::vec2 offset = glm::clamp(2.0F * input.cursor / glm::max(input.windowSize, 1.0F) - 1.0F, -1.0F, 1.0F);
    radians = options_.steering == Steering::motion ? input.motion * options_.radiansPerUnit
                                                    : offset * (options_.radiansPerSecond * input.seconds);
  }
  // Moving in the middle of the turn follows a curve closely at any frame rate.
  turn(radians / 2.0F);
  const float distance = options_.speed * input.seconds * (input.held.has(Button::shift) ? 4.0F : 1.0F);
  eye_ += headingOf(input.held, options_.forwardButton) * viewFromWorldAxes_ * distance;
  turn(radians / 2.0F);
  if (options_.renormalizeEvery != 0 && ++updatesSinceRenormalized_ >= options_.renormalizeEvery) {
    viewFromWorldAxes_ = glm::transpose(gramSchmidt(glm::transpose(viewFromWorldAxes_)));
    updatesSinceRenormalized_ = 0;
  }
}

void FlyController::turn(glm::vec2 radians) {
  const float angle = glm::length(radians);
  if (angle == 0) return;
  if (!options_.keepLevel) {
    // One turn about the combined axis gives the same pose however the motion is split among frames.
    viewFromWorldAxes_ = turnAbout(glm::vec3(radians.y, radians.x, 0) / angle, angle) * viewFromWorldAxes_;
    return;
  }
  constexpr float kSteepest = 1.55F;
  const glm::vec3 up = viewFromWorldAxes_[1];
  const float dip = std::asin(std::clamp(up.z, -1.0F, 1.0F));
  const float roll = std::hypot(up.x, up.y) > 1e-3F ? std::atan2(up.x, up.y) : 0;
  viewFromWorldAxes_ = turnAbout({1, 0, 0}, std::clamp(dip + radians.y, -kSteepest, kSteepest) - dip) *
                       turnAbout({0, 0, 1}, roll) * viewFromWorldAxes_ * turnAbout({0, 1, 0}, radians.x);
}

Camera FlyController::camera() const {
  glm::mat4 viewFromWorld(viewFromWorldAxes_);
  viewFromWorld[3] = glm::vec4(glm::dmat3(viewFromWorldAxes_) * -eye_, 1);
  return {viewFromWorld, lens_};
}

}  // namespace vitrail
