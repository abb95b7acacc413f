#pragma once

#include <vitrail/core/export.h>
#include <vitrail/core/glm_settings.h>

#include <glm/common.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>
#include <limits>

namespace vitrail {

/// An axis-aligned box. The default one is empty, and grows to fit what is added.
struct Box {
  glm::vec3 min{std::numeric_limits<float>::infinity()};
  glm::vec3 max{-std::numeric_limits<float>::infinity()};

  [[nodiscard]] bool empty() const { return !(min.x <= max.x && min.y <= max.y && min.z <= max.z); }
  /// The origin for an empty box.
  [[nodiscard]] glm::vec3 center() const { return empty() ? glm::vec3(0) : min * 0.5F + max * 0.5F; }
  /// Zero for an empty box.
  [[nodiscard]] glm::vec3 size() const { return empty() ? glm::vec3(0) : max - min; }

  void add(glm::vec3 point) {
    min = glm::min(min, point);
    max = glm::max(max, point);
  }
  void add(const Box& other) {
    min = glm::min(min, other.min);
    max = glm::max(max, other.max);
  }

  [[nodiscard]] bool operator==(const Box&) const = default;
};

struct Sphere {
  glm::vec3 center{0};
  float radius = 0;
};

/// The smallest box around `box` after an affine transform. An empty box stays empty.
[[nodiscard]] VITRAIL_API Box transformed(const Box& box, const glm::mat4& affine);

}  // namespace vitrail
