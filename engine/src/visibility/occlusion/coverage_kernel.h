#pragma once

#include <array>
#include <cstdint>
#include <glm/vec3.hpp>
#include <vector>

#include "geometry/sample_pattern.h"
#include "scene/tables/spatial_index.h"

namespace vitrail {

/// What is known to be drawn in each tile of 8 x 8 pixels. Depths are in NDC, and grow away from the eye.
struct CoverageTiles {
  static constexpr int kSide = 8;
  static constexpr std::size_t kPadding = 8;  ///< `covered` is read and written back this far past its end.

  glm::ivec2 pixels{0};
  glm::ivec2 count{0};
  SamplePattern samples;
  std::vector<float> covered;        ///< No sample of the tile lies beyond this.
  std::vector<float> partial;        ///< No sample in its masks lies beyond this. Infinite while they are unused.
  std::vector<std::uint64_t> masks;  ///< One for each sample of a pixel, with a byte for each row.
};

/// The corners are in pixels, inside the viewport, with their depth in z. Triangles that share an edge leave no sample
/// between them.
/// Returns how many rows of tiles it had to scan.
std::size_t coverTriangle(CoverageTiles& tiles, std::array<glm::vec3, 3> corners);

/// Bit i is set if the box in lane i lies behind what covers all the tiles that it touches. The matrix gives tiles in
/// x and y, and depth in z.
[[nodiscard]] std::uint64_t hiddenLanes(const CoverageTiles& tiles, const glm::mat4& tilesFromSpace,
                                        const BoundsBatch& boxes);

}  // namespace vitrail
