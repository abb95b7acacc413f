#include <vitrail/render/pixel_data.h>

#include "core/internal.h"

namespace vitrail {

Node PixelData::nodeAt(int x, int y) const {
  require(x >= 0 && x < depth.width && y >= 0 && y < depth.height, "the pixel lies outside the image");
  return nodes.at(static_cast<std::size_t>(y) * static_cast<std::size_t>(depth.width) + static_cast<std::size_t>(x));
}

IdImage PixelData::ids(const std::function<std::uint32_t(Node)>& numberOf) const {
  require(static_cast<bool>(numberOf), "numberOf must not be empty");
  IdImage image{depth.width, depth.height, 1, std::vector<std::uint32_t>(nodes.size())};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i]) image.values[i] = i > 0 && nodes[i] == nodes[i - 1] ? image.values[i - 1] : numberOf(nodes[i]);
  }
  return image;
}

}  // namespace vitrail
