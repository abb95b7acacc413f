#pragma once

#include "visibility/triangles/triangle_kernel.h"

namespace vitrail {

/// The farthest window depth in each tile of a viewport, as the driver has drawn it so far. Unlike the engine's own
/// depth buffers, it knows where alpha-tested surfaces are solid. Nearer must be less, with the whole depth range.
class DepthTiles {
 public:
  static constexpr int kSide = 4;  ///< In pixels.

  /// About how many pixels the triangles of a run cover.
  struct Areas {
    double showing = 0;
    double hidden = 0;
  };

  [[nodiscard]] static glm::ivec2 countFor(glm::ivec2 pixels) { return (pixels + kSide - 1) / kSide; }

  /// Starts over with nothing drawn.
  void clear(glm::ivec2 pixels);
  /// For the caller to fill, bottom row first.
  [[nodiscard]] std::span<float> depths() { return depths_; }
  /// Appends three vertices, plus `base`, for each triangle that may show.
  Areas keepShowing(const PlacedMesh& mesh, const SampleGrid& grid, TriangleRun run, std::uint32_t base,
                    std::vector<std::uint32_t>& vertices) const;

 private:
  [[nodiscard]] bool allNearer(glm::ivec2 firstTile, glm::ivec2 lastTile, float depth) const;

  glm::ivec2 count_{0};
  std::vector<float> depths_;
};

}  // namespace vitrail
