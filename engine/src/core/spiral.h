#pragma once

#include <cmath>
#include <numbers>

namespace vitrail {

/// A point in a disc: the share of the area that lies nearer the centre, and the direction from there.
struct SpiralPoint {
  float area;
  float cosine;
  float sine;
};

/// One of `count` points that cover a disc evenly, each a golden angle on from the last.
inline SpiralPoint spiralPoint(int index, int count) {
  const double angle = index * 2 * std::numbers::pi * (2 - std::numbers::phi);
  return {static_cast<float>((index + 0.5) / count), static_cast<float>(std::cos(angle)),
          static_cast<float>(std::sin(angle))};
}

}  // namespace vitrail
