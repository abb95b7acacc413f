#include "io/vertex_repair.h"

#include <algorithm>
#include <array>

#include "geometry/checks.h"

namespace vitrail {

std::vector<glm::vec4> linearColors(std::span<const Color> colors) {
  const bool inLevels =
      std::ranges::any_of(colors, [](const Color& color) { return std::max({color.r, color.g, color.b}) > 2; });
  // Nearly all colours are whole levels, for which a table saves the power function.
  std::array<float, 256> table{};
  for (std::size_t level = 0; level < table.size(); ++level)
    table[level] = Color{static_cast<float>(level) / 255}.linear().r;
  const auto linear = [&](float value) {
    const float level = value > 0 ? std::min(inLevels ? value : value * 255, 255.0F) : 0;
    const auto whole = static_cast<std::size_t>(level + 0.01F);
    return level - static_cast<float>(whole) < 0.01F ? table[whole] : Color{level / 255}.linear().r;
  };
  std::vector<glm::vec4> result;
  result.reserve(colors.size());
  for (const auto& [r, g, b, a] : colors)
    result.emplace_back(linear(r), linear(g), linear(b), a > 0 ? std::min(a > 2 ? a / 255 : a, 1.0F) : 0);
  return result;
}

bool areUsable(std::span<const glm::vec3> normals) {
  return std::ranges::all_of(normals, [](glm::vec3 normal) { return isFinite(normal); }) &&
         std::ranges::count(normals, glm::vec3(0)) * 2 < std::ssize(normals);
}

}  // namespace vitrail
