#pragma once

#include <vitrail/asset/color.h>

#include <span>
#include <vector>

namespace vitrail {

/// From sRGB colours that run to 1, or to 255 if any is well above 1.
[[nodiscard]] std::vector<glm::vec4> linearColors(std::span<const Color> colors);
/// Whether a file's normals are worth keeping: all finite, and not mostly zero.
[[nodiscard]] bool areUsable(std::span<const glm::vec3> normals);

}  // namespace vitrail
