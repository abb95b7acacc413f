#include "viewer/navigator.h"

namespace viewer {

void Navigator::start(const Stage& stage, const Options& options, float aspect) {
  up_ = options.up;
  orbit_ = vitrail::OrbitController(stage.startingView(options, aspect));
  camera_ = orbit_.camera();
  fly_.reset();
  ridden_ = stage.fileCamera();
}

void Navigator::frame(const vitrail::Box& bounds, float aspect) {
  const glm::vec3 backwards = glm::transpose(camera_.viewFromWorld)[2];
  orbit_ = vitrail::OrbitController::framing(
      bounds, aspect,
      {.direction = backwards, .up = up_, .lens = {camera_.lens.fovY, camera_.lens.orthographicHeight}});
  fly_.reset();
  ridden_ = {};
}

void Navigator::orbitFrom(const vitrail::Camera& camera, const vitrail::Box& bounds) {
  const glm::vec3 backwards = glm::transpose(camera.viewFromWorld)[2];
  const float distance =
      std::max({glm::dot(camera.eye() - bounds.center(), backwards), glm::length(bounds.size()) / 10, 1e-6F});
  orbit_ = vitrail::OrbitController({camera.eye() - backwards * distance, backwards, distance, up_, camera.lens});
  fly_.reset();
  ridden_ = {};
}

void Navigator::setFlying(bool flying, const vitrail::Box& bounds) {
  orbitFrom(camera_, bounds);
  if (flying)
    fly_.emplace(camera_, vitrail::FlyOptions{.speed = std::max(glm::length(bounds.size()) / 4, 1e-6F),
                                              .keepLevel = up_ == glm::vec3(0, 1, 0)});
}

void Navigator::update(const vitrail::Input& input, const Stage& stage, const Options& options) {
  using enum vitrail::Button;
  if (ridden_) {
    camera_ = stage.viewFrom(ridden_, options);
    const bool drags = input.motion != glm::vec2(0) &&
                       (input.held.has(mouseLeft) || input.held.has(mouseMiddle) || input.held.has(mouseRight));
    if (!drags && input.wheel == 0) return;
    camera_.lens.zNear = camera_.lens.zFar = std::nullopt;
    orbitFrom(camera_, stage.scene.bounds());
  }
  if (fly_) {
    fly_->options().speed *= std::pow(1.2F, input.wheel);
    fly_->update(input);
  } else {
    orbit_.update(input);
  }
  camera_ = fly_ ? fly_->camera() : orbit_.camera();
}

}  // namespace viewer
