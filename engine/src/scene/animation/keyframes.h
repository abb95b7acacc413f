#pragma once

#include <vitrail/asset/model.h>

#include <span>

namespace vitrail {

/// Channels that have the same times and interpolation, with all their values for one time side by side. Sampling them
/// takes one search and reads two short runs of memory, however many they are.
class KeyTable {
 public:
  /// The channels must be valid, and the first `rotationCount` of them are rotations.
  KeyTable(std::span<const AnimationChannel* const> channels, std::size_t rotationCount);

  /// The sum of the channels' widths.
  [[nodiscard]] std::size_t width() const { return width_; }
  /// Writes each channel's value at a time, as glTF 2.0 defines it, one after another.
  void sample(float seconds, std::span<float> row) const;

 private:
  std::vector<float> times_;
  std::vector<float> rows_;  ///< One for each time. Cubic channels have three: tangents in, values, tangents out.
  std::size_t width_ = 0;
  std::size_t rotationCount_;
  Interpolation interpolation_;
};

/// From x, y, z, w. It is of unit length, and no rotation if they are all zero.
[[nodiscard]] inline glm::quat rotationFrom(const float* xyzw) {
  return glm::normalize(glm::quat(xyzw[3], xyzw[0], xyzw[1], xyzw[2]));
}

}  // namespace vitrail
