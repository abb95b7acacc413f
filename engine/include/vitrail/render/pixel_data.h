#pragma once

#include <vitrail/asset/image.h>
#include <vitrail/core/export.h>
#include <vitrail/scene/scene.h>

#include <functional>
#include <vector>

namespace vitrail {

/// What lies at the centre of each pixel, top row first. No value is a blend of two surfaces.
struct VITRAIL_API PixelData {
  FloatImage depth{};         ///< Along the view axis, in the scene's units. 0 where there is nothing.
  FloatImage normals{};       ///< In world space, as they are shaded, in three channels. 0 where there is nothing.
  std::vector<Node> nodes{};  ///< None where there is nothing.

  /// Throws outside the picture.
  [[nodiscard]] Node nodeAt(int x, int y) const;
  /// The nodes as numbers of your choice, with 0 where there is nothing.
  [[nodiscard]] IdImage ids(const std::function<std::uint32_t(Node)>& numberOf) const;
};

}  // namespace vitrail
