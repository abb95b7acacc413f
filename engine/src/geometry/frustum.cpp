#include <vitrail/geometry/frustum.h>

#include <algorithm>
#include <glm/matrix.hpp>

#include "geometry/checks.h"

namespace vitrail {
namespace {

/// `reach` gives how far the shape extends from its centre along a unit normal.
template <class Reach>
FrustumTest classifyAround(const Frustum& frustum, glm::vec3 center, const Reach& reach) {
  FrustumTest test{.containment = Containment::inside};
  for (std::size_t i = 0; i < frustum.planes.size(); ++i) {
    const float distance = test.distances[i] = glm::dot(frustum.planes[i], glm::vec4(center, 1));
    const float extent = reach(glm::vec3(frustum.planes[i]));
    if (distance < extent) {
      test.containment = std::min(test.containment, distance < -extent ? Containment::outside : Containment::crossing);
    }
  }
  return test;
}

}  // namespace

Frustum frustumOf(const glm::mat4& clipFromSpace) {
  require(isFinite(clipFromSpace), "a projection must be finite");
  // Gribb and Hartmann, "Fast Extraction of Viewing Frustum Planes from the World-View-Projection Matrix", 2001.
  const glm::dmat4 rows = glm::transpose(glm::dmat4(clipFromSpace));
  Frustum frustum;
  for (std::size_t i = 0; i < frustum.planes.size(); ++i) {
    const glm::dvec4 plane = rows[3] + rows[static_cast<int>(i / 2)] * (i % 2 == 0 ? 1.0 : -1.0);
    const glm::vec4 scaled(plane / glm::length(glm::dvec3(plane)));
    frustum.planes[i] = isFinite(scaled) ? scaled : glm::vec4(0, 0, 0, std::numeric_limits<float>::max());
  }
  return frustum;
}

FrustumTest classify(const Frustum& frustum, const Sphere& sphere) {
  return classifyAround(frustum, sphere.center, [&](glm::vec3) { return sphere.radius; });
}

FrustumTest classify(const Frustum& frustum, const Box& box) {
  const glm::vec3 half = box.size() * 0.5F;
  FrustumTest test =
      classifyAround(frustum, box.center(), [&](glm::vec3 normal) { return glm::dot(glm::abs(normal), half); });
  if (box.empty()) test.containment = Containment::outside;
  return test;
}

}  // namespace vitrail
