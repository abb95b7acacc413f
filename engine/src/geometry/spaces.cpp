#include <vitrail/geometry/frames.h>
#include <vitrail/geometry/spaces.h>

#include <algorithm>
#include <glm/matrix.hpp>

#include "geometry/checks.h"
#include "geometry/reversed_depth.h"

namespace vitrail {
namespace {

glm::dmat4 windowFromNdc(const Rect& viewport, DepthRange range) {
  require(viewport.width > 0 && viewport.height > 0, "the viewport is empty");
  const glm::dvec3 half = glm::dvec3(viewport.width, viewport.height, range.atFar - range.atNear) / 2.0;
  return {{half.x, 0, 0, 0},
          {0, half.y, 0, 0},
          {0, 0, half.z, 0},
          {glm::dvec3(viewport.x, viewport.y, range.atNear) + half, 1}};
}

/// The matrix from `space` to the next one.
glm::dmat4 stepAfter(const Pipeline& pipeline, Space space) {
  switch (space) {
    case Space::model:
      return pipeline.worldFromModel;
    case Space::world:
      return pipeline.viewFromWorld;
    case Space::view:
      return pipeline.clipFromView;
    case Space::ndc:
      return windowFromNdc(pipeline.viewport, pipeline.depthRange);
    default:
      return glm::dmat4(1);
  }
}

glm::dvec4 convertWide(const Pipeline& pipeline, glm::dvec4 coordinates, Space from, Space to) {
  for (int at = static_cast<int>(from); at < static_cast<int>(to); ++at) {
    coordinates = stepAfter(pipeline, static_cast<Space>(at)) * coordinates;
  }
  for (int at = static_cast<int>(from); at > static_cast<int>(to); --at) {
    coordinates = glm::inverse(stepAfter(pipeline, static_cast<Space>(at - 1))) * coordinates;
    require(isFinite(coordinates), "a singular matrix or an empty depth range cannot be undone");
  }
  if (to > Space::clip || (to < Space::clip && coordinates.w != 0)) coordinates /= coordinates.w;
  require(isFinite(glm::vec4(coordinates)), "the point goes to infinity: it lies in the plane of the eye");
  return coordinates;
}

}  // namespace

glm::vec4 Pipeline::convert(glm::vec4 coordinates, Space from, Space to) const {
  if (to == Space::clip && from > Space::clip) {
    // The division lost w. It is the one that gives w = 1 in view space.
    return convertWide(*this, convertWide(*this, coordinates, from, Space::view), Space::view, to);
  }
  return convertWide(*this, coordinates, from, to);
}

Ray Pipeline::rayThrough(glm::vec2 windowPosition) const {
  const glm::dvec2 ndc = glm::inverse(windowFromNdc(viewport, {})) * glm::dvec4(windowPosition, 0, 1);
  const double nearZ = isReversedPerspective(clipFromView) ? 1 : -1;
  const glm::dvec3 start = convertWide(*this, {ndc, nearZ, 1}, Space::ndc, Space::world);
  // The ray's tangent at the near plane. A second point would not do, since any other depth may lie at infinity.
  const glm::dvec4 deeper =
      glm::inverse(glm::dmat4(viewFromWorld)) * glm::inverse(glm::dmat4(clipFromView))[2] * -nearZ;
  return {start, unit(glm::dvec3(deeper) - start * deeper.w, "the projection has no depth")};
}

Rect viewportWithAspect(const Rect& area, float aspect) {
  require(aspect > 0 && std::isfinite(aspect), "an aspect ratio must be finite and above zero");
  require(area.width > 0 && area.height > 0, "the area is empty");
  const auto fitted = [](double wanted, int most) {
    return static_cast<int>(std::clamp<double>(std::round(wanted), 1, most));
  };
  const int width = fitted(area.height * double{aspect}, area.width);
  const int height = fitted(area.width / double{aspect}, area.height);
  return {area.x + (area.width - width) / 2, area.y + (area.height - height) / 2, width, height};
}

}  // namespace vitrail
