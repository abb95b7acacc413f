#pragma once

#include <algorithm>
#include <glm/geometric.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <limits>

namespace vitrail {

/// The distances along a ray that some planes keep. They bound a convex region, so it is one stretch.
struct KeptStretch {
  /// Narrows it to what `planes` keep too.
  template <class Planes>
  void clip(glm::dvec3 origin, glm::dvec3 direction, const Planes& planes) {
    constexpr double kRounding = 1e-6;  // So that a surface which lies in a plane is kept.
    for (const auto& given : planes) {
      const glm::dvec4 plane(given);
      const double atOrigin = glm::dot(plane, glm::dvec4(origin, 1));
      const double rise = glm::dot(plane, glm::dvec4(direction, 0));
      if (const double entry = rise > 0 ? -atOrigin / rise * (1 - kRounding) : 0; entry > from) {
        from = entry;
        entryNormal = -glm::normalize(glm::dvec3(plane));
      }
      if (rise < 0) to = std::min(to, -atOrigin / rise * (1 + kRounding));
      if (rise == 0 && atOrigin < 0) to = -1;
    }
  }

  double from = 0;
  double to = std::numeric_limits<double>::infinity();
  glm::vec3 entryNormal{0};  ///< Of the plane at `from`, towards what it cuts away.
};

}  // namespace vitrail
