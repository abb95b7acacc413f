#pragma once

#include <vitrail/asset/color.h>

#include <limits>
#include <numbers>

namespace vitrail {

enum class LightType { directional, point, spot };

/// A light on a node. It sits at the node's origin and shines along its -Z. The units are those of glTF.
struct Light {
  LightType type = LightType::directional;
  Color color{1, 1, 1};
  /// Lux if directional, else candela. At pi lux, a matt surface that faces the light shows its own colour.
  float intensity = std::numbers::pi_v<float>;
  float range = std::numeric_limits<float>::infinity();  ///< Where a point or spot light has faded out.
  float innerCone = 0;                                   ///< Radians from a spot's axis, where it starts to fade.
  float outerCone = std::numbers::pi_v<float> / 4;       ///< Where it has faded out; up to pi / 2.
  bool castsShadows = true;                              ///< A point light needs `Pass::pointShadows` too.
  /// Of its bulb, or in radians of a directional light's disc. It softens shadows under `Pass::refinement`.
  float radius = 0.03F;
  /// Its shadows fade out towards this distance from the eye. A nearer end gives sharper shadows, from fewer casters.
  float shadowDistance = std::numeric_limits<float>::infinity();

  [[nodiscard]] bool operator==(const Light&) const = default;
};

}  // namespace vitrail
