#pragma once

#include <vitrail/scene/camera.h>

#include <array>
#include <span>

#include "scene/picking/probe_tree.h"

namespace vitrail {

/// A camera's view in screen space: x and y are pixels from a cursor, and z is a depth that grows away from the eye.
/// Planes of the world stay planes there.
class CursorView {
 public:
  /// The stretch of a line of sight from where the view and the clip planes begin to keep it, up to some point.
  struct Sight {
    Probe probe;
    bool startsAtCut = false;  ///< It begins on a clip plane, where a cap may be, and not on the near plane.
  };

  /// `fitted` is the camera with its planes fitted, and its near plane at z = -1 in NDC. `given` is its lens before
  /// the fit. The clip planes must outlive the view.
  CursorView(const Camera& fitted, const Lens& given, glm::vec2 cursor, glm::vec2 viewSize,
             std::span<const glm::vec4> clipPlanes);

  /// To homogeneous coordinates, whose w is above zero in front of the eye.
  [[nodiscard]] const glm::dmat4& screenFromWorld() const { return screenFromWorld_; }
  /// The near and the far plane in world space. One that is infinite, or that the lens leaves open, keeps everything.
  [[nodiscard]] const std::array<glm::dvec4, 2>& depthPlanes() const { return depthPlanes_; }
  /// The distance to the near plane of a perspective that leaves it open, and zero for any other lens.
  [[nodiscard]] double fittedNear() const { return fittedNear_; }

  /// Through the cursor, and without end.
  [[nodiscard]] Sight sightAtCursor() const;
  /// To a point that shows at `pixel`. It stops a little short, so that a line which lies on a surface is not hidden.
  [[nodiscard]] Sight sightTo(glm::dvec3 point, glm::dvec2 pixel) const;

 private:
  struct Line;
  [[nodiscard]] Line lineThrough(glm::dvec2 pixel) const;
  [[nodiscard]] double depthAt(const Line& line, double distance) const;
  [[nodiscard]] Sight sightAlong(const Line& line) const;

  std::span<const glm::vec4> clipPlanes_;
  glm::dmat4 screenFromWorld_{1};
  glm::dmat4 worldFromPixel_{1};  ///< From pixels and the depth of NDC.
  std::array<glm::dvec4, 2> depthPlanes_;
  double fittedNear_ = 0;
  glm::dvec3 eye_{0};
};

}  // namespace vitrail
