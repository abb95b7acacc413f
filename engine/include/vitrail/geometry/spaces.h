#pragma once

#include <vitrail/core/export.h>
#include <vitrail/geometry/ray.h>
#include <vitrail/geometry/rect.h>

#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec4.hpp>

namespace vitrail {

/// The spaces that a vertex passes through, in order.
enum class Space { model, world, view, clip, ndc, window };

/// The steps from model coordinates to pixels.
struct VITRAIL_API Pipeline {
  glm::mat4 worldFromModel{1};
  glm::mat4 viewFromWorld{1};
  glm::mat4 clipFromView{1};
  Rect viewport{0, 0, 1, 1};
  DepthRange depthRange{};

  /// Takes homogeneous coordinates from one space to another, either way. Points come out with w = 1, except in clip
  /// space; directions keep w = 0 up to there. Throws for a step that cannot be taken: an empty viewport or depth
  /// range, a singular matrix, or a division by w = 0.
  [[nodiscard]] glm::vec4 convert(glm::vec4 coordinates, Space from, Space to) const;

  /// From the near plane through a place in window coordinates, in world space and with a direction of unit length.
  /// The centre of the bottom left pixel is (0.5, 0.5).
  [[nodiscard]] Ray rayThrough(glm::vec2 windowPosition) const;
};

/// The largest viewport of `aspect` = width / height that fits in the middle of `area`.
[[nodiscard]] VITRAIL_API Rect viewportWithAspect(const Rect& area, float aspect);

}  // namespace vitrail
