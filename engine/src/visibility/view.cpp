#include "visibility/view.h"

#include <vitrail/geometry/frames.h>

#include "geometry/checks.h"
#include "geometry/placement.h"

namespace vitrail {

Viewpoint::Viewpoint(const glm::mat4& view, const glm::mat4& projection)
    : viewFromWorld(view), clipFromView(projection) {
  require(isFinite(view) && isFinite(projection), "a camera's matrices must be finite");
  eye = inverted(view)[3];
  clipFromWorld = glm::dmat4(projection) * glm::dmat4(view);
  glm::dmat4 viewFromRelative(view);
  viewFromRelative[3] = viewFromRelative * glm::dvec4(eye, 1);
  clipFromRelative = glm::dmat4(projection) * viewFromRelative;
  mirrored = mirrors(Affine(view));
}

}  // namespace vitrail
