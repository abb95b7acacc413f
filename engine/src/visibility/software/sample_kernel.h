#pragma once

#include "visibility/triangles/triangle_kernel.h"

namespace vitrail {

/// For each sample of each pixel, a depth that what is drawn there does not lie beyond. Depths are in NDC,
/// and grow away from the eye.
struct SampleDepths {
  static constexpr int kRun = 8;  ///< This many samples of a row are taken at once, and may reach past its end.

  std::vector<float> depths;
  int samples = 1;  ///< Of a pixel. It divides a run.
  std::size_t rowLength = 0;
  std::array<float, kRun> xs{};  ///< Of the samples of a run, from the corner of its first pixel.
  std::array<float, kRun> ys{};
  float depthSign = 1;
  glm::ivec2 low{std::numeric_limits<int>::max()};  ///< Around the pixels that have been written.
  glm::ivec2 high{0};
};

/// A triangle that may show, with all that the driver's rounding can do to it allowed for.
struct ScreenTriangle {
  std::array<std::array<float, 3>, 3> edges;  ///< a x + b y + c, from the corner of `pixels`, is negative outside each.
  float nearest;
  std::array<std::int16_t, 4>
      pixels;  ///< The first column and row, and their numbers. None for one that counts as seen.
  std::array<std::uint32_t, 3> vertices;
};

/// Triangles that may show. Only those that are to be tested again need more than their vertices.
struct VisibleTriangles {
  bool testsAgain = false;
  std::vector<ScreenTriangle> triangles;
  std::vector<std::uint32_t> vertices;

  [[nodiscard]] std::size_t size() const { return testsAgain ? triangles.size() : vertices.size() / 3; }
};

/// Appends those triangles of a projected block that `candidates` has and that may show over `buffer`. If they
/// `occlude`, it takes in the samples that they surely cover.
void drawSamples(SampleDepths& buffer, const PlacedMesh& mesh, const SampleGrid& grid, const ClipBlock& block,
                 std::span<const std::uint32_t> vertices, std::uint64_t candidates, bool occlude,
                 VisibleTriangles& showing);

/// Writes the vertices of those that still may over both of two buffers of one shape, and returns the place after them.
std::uint32_t* keepShowingTriangles(const SampleDepths& buffer, const SampleDepths& other,
                                    std::span<const ScreenTriangle> triangles, std::uint32_t* vertices);

}  // namespace vitrail
