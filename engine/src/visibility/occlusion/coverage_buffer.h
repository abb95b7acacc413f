#pragma once

#include "visibility/occlusion/coverage_kernel.h"
#include "visibility/triangles/triangle_kernel.h"

namespace vitrail {

/// Finds what triangles of any shape hide, alone or together. It draws them at the very samples that the driver will,
/// so a seam between two pieces closes, and a gap through which one sample sees stays open. After Hasselgren, Andersson
/// and Akenine-Möller, "Masked Software Occlusion Culling", 2016.
class CoverageBuffer {
 public:
  void clear(const View& view, const SamplePattern& samples);
  /// Returns how many rows of tiles its triangles had scanned, which is what takes most of the time.
  std::size_t draw(const PlacedMesh& mesh, TriangleRun run);

  /// Bit i is set if the box in lane i is hidden.
  [[nodiscard]] std::uint64_t hidden(const glm::mat4& clipFromSpace, const BoundsBatch& boxes) const {
    return hiddenLanes(tiles_, tilesFromClip_ * clipFromSpace, boxes);
  }

 private:
  void clipAndCover(const std::array<glm::vec4, 3>& corners, float keptWinding);
  void cover(const std::array<glm::vec4, 3>& corners, float keptWinding);

  CoverageTiles tiles_;
  std::optional<SampleGrid> grid_;
  glm::mat4 tilesFromClip_{1};
  std::size_t scannedRows_ = 0;
  float depthSign_ = 1;
  float stepsPerPixel_ = 1;
};

}  // namespace vitrail
