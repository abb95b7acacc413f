#include "scene/picking/cursor_view.h"

#include <cmath>
#include <glm/matrix.hpp>
#include <limits>

#include "scene/picking/kept_stretch.h"

namespace vitrail {
namespace {

/// The near and far planes that a lens gives, in view space.
std::array<glm::dvec4, 2> depthPlanesOf(const Lens& lens) {
  if (lens.clipFromView) {
    const glm::dmat4 rows = glm::transpose(glm::dmat4(*lens.clipFromView));
    return {rows[3] + rows[2], rows[3] - rows[2]};
  }
  const glm::dvec4 keepsAll(0, 0, 0, 1);
  return {lens.zNear ? glm::dvec4(0, 0, -1, -*lens.zNear) : keepsAll,
          lens.zFar && std::isfinite(*lens.zFar) ? glm::dvec4(0, 0, 1, *lens.zFar) : keepsAll};
}

}  // namespace

struct CursorView::Line {
  glm::dvec2 pixel;
  glm::dvec3 origin;     ///< On the near plane, or at the eye of a perspective that leaves that open.
  glm::dvec3 direction;  ///< Of unit length.
};

CursorView::CursorView(const Camera& fitted, const Lens& given, glm::vec2 cursor, glm::vec2 viewSize,
                       std::span<const glm::vec4> clipPlanes)
    : clipPlanes_(clipPlanes), depthPlanes_(depthPlanesOf(given)) {
  const glm::dmat4 viewFromWorld(fitted.viewFromWorld);
  const glm::dmat4 worldFromView = glm::inverse(viewFromWorld);
  eye_ = worldFromView[3];
  for (glm::dvec4& plane : depthPlanes_) plane = plane * viewFromWorld;
  if (!given.clipFromView && !given.orthographicHeight && !given.zNear) fittedNear_ = fitted.lens.zNear.value_or(0);

  glm::dmat4 rows = glm::transpose(glm::dmat4(fitted.clipFromView(viewSize.x / viewSize.y)));
  const glm::dvec2 half = glm::dvec2(viewSize) / 2.0;
  rows[0] = half.x * (rows[0] + rows[3]) - double{cursor.x} * rows[3];
  rows[1] = half.y * (rows[3] - rows[1]) - double{cursor.y} * rows[3];
  worldFromPixel_ = worldFromView * glm::inverse(glm::transpose(rows));
  // In perspective, -1 / w keeps its digits far from the eye, where the depth of NDC crowds up against 1.
  if (glm::dvec3(rows[3]) != glm::dvec3(0)) rows[2] = {0, 0, 0, -1};
  screenFromWorld_ = glm::transpose(rows) * viewFromWorld;
}

CursorView::Line CursorView::lineThrough(glm::dvec2 pixel) const {
  // Cursors and points often lie just on a vertex, an edge or a seam, where crossings would be lost or counted twice.
  // This step takes them off it, and is finer than a rasterizer's subpixels.
  pixel += glm::dvec2(0.00311, 0.00193);
  const glm::dvec4 start = worldFromPixel_ * glm::dvec4(pixel, -1, 1);
  const glm::dvec3 origin = glm::dvec3(start) / start.w;
  const glm::dvec4& deeper = worldFromPixel_[2];
  return {pixel, fittedNear_ > 0 ? eye_ : origin, glm::normalize(glm::dvec3(deeper) - origin * deeper.w)};
}

double CursorView::depthAt(const Line& line, double distance) const {
  const glm::dvec4 onScreen = screenFromWorld_ * glm::dvec4(line.origin + line.direction * distance, 1);
  return onScreen.w > 0 ? onScreen.z / onScreen.w : -std::numeric_limits<double>::infinity();
}

CursorView::Sight CursorView::sightAlong(const Line& line) const {
  KeptStretch kept;
  kept.clip(line.origin, line.direction, clipPlanes_);
  return {{line.pixel, depthAt(line, kept.from), std::numeric_limits<double>::infinity()}, kept.from > 0};
}

CursorView::Sight CursorView::sightAtCursor() const { return sightAlong(lineThrough(glm::dvec2(0))); }

CursorView::Sight CursorView::sightTo(glm::dvec3 point, glm::dvec2 pixel) const {
  const Line line = lineThrough(pixel);
  Sight sight = sightAlong(line);
  sight.probe.to = depthAt(line, 0.999 * glm::dot(point - line.origin, line.direction));
  return sight;
}

}  // namespace vitrail
