#pragma once

namespace vitrail {

/// Whole pixels in window coordinates, which start at the bottom left as in OpenGL.
struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  [[nodiscard]] bool operator==(const Rect&) const = default;
};

/// The window depths of the near and the far plane, each in [0, 1].
struct DepthRange {
  float atNear = 0;
  float atFar = 1;

  [[nodiscard]] bool operator==(const DepthRange&) const = default;
};

}  // namespace vitrail
