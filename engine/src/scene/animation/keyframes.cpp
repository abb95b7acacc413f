#include "scene/animation/keyframes.h"

#include <algorithm>
#include <array>
#include <glm/gtc/type_ptr.hpp>

#include "asset/model_checks.h"

namespace vitrail {
namespace {

void storeRotation(glm::quat rotation, float* xyzw) {
  std::ranges::copy(std::array{rotation.x, rotation.y, rotation.z, rotation.w}, xyzw);
}

/// Slerp at one parameter. Neighbouring keys are seldom far apart, and there sin(t a) / sin(a) is a short series in
/// cos(a) - 1, whose coefficients depend on t alone (Eberly, "A Fast and Accurate Algorithm for Computing SLERP",
/// 2011).
class Slerp {
 public:
  explicit Slerp(float t) : t_(t) {
    const glm::vec2 shares(1 - t, t);
    terms_[0] = shares;
    for (std::size_t i = 1; i < terms_.size(); ++i) {
      const auto n = static_cast<float>(i);
      terms_[i] = terms_[i - 1] * (shares * shares - n * n) / (n * (2 * n + 1));
    }
  }

  /// Takes the short way between two unit quaternions.
  void operator()(const float* from, const float* to, float* between) const {
    const glm::vec4 a = glm::make_vec4(from);
    const glm::vec4 b = glm::make_vec4(to);
    const float cosine = glm::dot(a, b);
    const float x = std::abs(cosine) - 1;
    if (!(x > kLeastConverged)) {
      storeRotation(glm::slerp(rotationFrom(from), rotationFrom(to), t_), between);
      return;
    }
    const glm::vec2 weights = terms_[0] + x * (terms_[1] + x * (terms_[2] + x * (terms_[3] + x * terms_[4])));
    const glm::vec4 sum = a * weights.x + b * (cosine < 0 ? -weights.y : weights.y);
    std::copy_n(glm::value_ptr(sum), 4, between);
  }

 private:
  /// Down to here, the terms that are left out are below a float's precision.
  static constexpr float kLeastConverged = -0.08F;

  float t_;
  std::array<glm::vec2, 5> terms_{};
};

}  // namespace

KeyTable::KeyTable(std::span<const AnimationChannel* const> channels, std::size_t rotationCount)
    : times_(channels.front()->times), rotationCount_(rotationCount), interpolation_(channels.front()->interpolation) {
  for (const AnimationChannel* channel : channels) width_ += widthOf(*channel);
  const std::size_t rowCount = times_.size() * (interpolation_ == Interpolation::cubic ? 3 : 1);
  rows_.resize(rowCount * width_);
  for (std::size_t column = 0; const AnimationChannel* channel : channels) {
    const std::size_t width = widthOf(*channel);
    const bool normalizes = column < 4 * rotationCount && interpolation_ == Interpolation::linear;
    for (std::size_t row = 0; row < rowCount; ++row) {
      float* value = &rows_[row * width_ + column];
      std::copy_n(&channel->values[row * width], width, value);
      if (normalizes) storeRotation(rotationFrom(value), value);
    }
    column += width;
  }
}

void KeyTable::sample(float seconds, std::span<float> row) const {
  const bool cubic = interpolation_ == Interpolation::cubic;
  const auto valuesAt = [&](std::size_t key) { return &rows_[(cubic ? key * 3 + 1 : key) * width_]; };
  const auto later = static_cast<std::size_t>(std::ranges::upper_bound(times_, seconds) - times_.begin());
  const std::size_t earlier = later == 0 ? 0 : later - 1;
  const float* from = valuesAt(earlier);
  if (later == 0 || later == times_.size() || interpolation_ == Interpolation::step) {
    std::copy_n(from, width_, row.begin());
    return;
  }
  const float* to = valuesAt(later);
  const float span = times_[later] - times_[earlier];
  const float t = (seconds - times_[earlier]) / span;
  const std::size_t rotationsEnd = 4 * rotationCount_;
  if (cubic) {
    const float eased = t * t * (3 - 2 * t);
    for (std::size_t i = 0; i < width_; ++i) {
      const float leaving = from[width_ + i];
      const float arriving = (to - width_)[i];
      row[i] = from[i] + (to[i] - from[i]) * eased + span * t * (1 - t) * (leaving * (1 - t) - arriving * t);
    }
    for (std::size_t i = 0; i < rotationsEnd; i += 4) storeRotation(rotationFrom(&row[i]), &row[i]);
    return;
  }
  const Slerp slerp(t);
  for (std::size_t i = 0; i < rotationsEnd; i += 4) slerp(from + i, to + i, &row[i]);
  for (std::size_t i = rotationsEnd; i < width_; ++i) row[i] = from[i] + (to[i] - from[i]) * t;
}

}  // namespace vitrail
