#pragma once

#include "viewer/stage.h"

namespace viewer {

/// The viewer's camera: in orbit, flying, or riding on one of the file's until the user takes over.
class Navigator {
 public:
  /// Goes to the view that the options ask for.
  void start(const Stage& stage, const Options& options, float aspect);
  void frame(const vitrail::Box& bounds, float aspect);
  void ride(vitrail::Node camera) { ridden_ = camera; }
  void setFlying(bool flying, const vitrail::Box& bounds);
  void update(const vitrail::Input& input, const Stage& stage, const Options& options);

  [[nodiscard]] const vitrail::Camera& camera() const { return camera_; }
  /// Null in orbit.
  [[nodiscard]] vitrail::FlyOptions* flight() { return fly_ ? &fly_->options() : nullptr; }
  /// Circles whatever lies ahead, from where the camera is.
  void orbitFrom(const vitrail::Camera& camera, const vitrail::Box& bounds);

 private:
  vitrail::OrbitController orbit_;
  std::optional<vitrail::FlyController> fly_;
  vitrail::Node ridden_;
  vitrail::Camera camera_;
  glm::vec3 up_{0, 1, 0};
};

}  // namespace viewer
