#pragma once

#include <vitrail/core/export.h>
#include <vitrail/core/glm_settings.h>

#include <cstdint>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

namespace vitrail {

/// A colour as a colour picker gives it: sRGB in [0, 1], with straight alpha. The engine lights in linear space.
struct VITRAIL_API Color {
  float r = 0;
  float g = 0;
  float b = 0;
  float a = 1;

  /// From 0xRRGGBB.
  [[nodiscard]] static Color fromHex(std::uint32_t rgb);
  [[nodiscard]] static Color fromLinear(glm::vec3 linear, float alpha = 1);
  [[nodiscard]] glm::vec4 linear() const;

  [[nodiscard]] bool operator==(const Color&) const = default;
};

}  // namespace vitrail
