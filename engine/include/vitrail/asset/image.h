#pragma once

#include <vitrail/core/export.h>
#include <vitrail/core/glm_settings.h>

#include <cstddef>
#include <cstdint>
#include <glm/vec4.hpp>
#include <vector>

namespace vitrail {

/// A picture in memory, top row first, with no padding. Its channels are grey, grey and alpha, RGB or RGBA.
template <class Value>
struct VITRAIL_API BasicImage {
  int width = 0;
  int height = 0;
  int channels = 4;
  std::vector<Value> values{};

  /// The pixel as RGBA, with y counted from the top. Throws outside the picture.
  [[nodiscard]] glm::vec<4, Value> at(int x, int y) const;

  [[nodiscard]] bool operator==(const BasicImage&) const = default;
};

using Image = BasicImage<std::uint8_t>;
using FloatImage = BasicImage<float>;
using IdImage = BasicImage<std::uint32_t>;

}  // namespace vitrail
