#pragma once

#include <cstddef>
#include <limits>

namespace vitrail {

/// Every choice that depends on the kind of device.
struct Tuning {
  /// Whether a hidden fragment costs no shading.
  [[nodiscard]] constexpr bool testsDepthBeforeShading(int samples) const {
    return samples == 1 || !shadesHiddenSamples;
  }

  /// A software driver transforms vertices on the calling thread, and starts its other threads on the pixels only at a
  /// flush. Draws go to it in slices, so that both work at once.
  std::size_t trianglesBetweenFlushes;
  /// Whether to leave out beforehand the triangles that cover no sample, which a software driver is slow to find.
  bool filtersTriangles;
  std::size_t mostPooledVertices;  ///< Of a mesh that shares buffers and calls with others. 0 shares none.
  /// With more objects in view, merged ones are not sorted by depth, so that their indices join into long runs.
  std::size_t mostSortedWhenMerged;
  std::size_t mostOccluderTriangles;  ///< In one view.
  /// What drawing occluders may take in any view. More has to be repaid by the triangles and calls that they save.
  double freeOcclusionNanoseconds;
  double nanosecondsPerTriangle;  ///< What drawing one costs, to weigh against preparing a mesh.
  double nanosecondsPerLitPixel;  ///< What shading one costs, to weigh against drawing depth first.
  int lightTileSide;              ///< Pixels along a side of the tiles into which lights are binned.
  bool shadesHiddenSamples;       ///< With anti-aliasing, so that drawing depth first gains nothing.
  bool readsBackCheaply;          ///< So a step may look at what it has drawn, to draw less next.
  /// Whether to compile out all that a frame does not use. Otherwise what an application may change is a uniform.
  bool specializesShaders;
  /// Whether changing a buffer that a queued draw reads may wait for that draw, as on macOS.
  bool stallsOnBuffersInUse;
};

/// On a GPU, CPU time and the number of GL calls bound the frame time.
inline constexpr Tuning kGpuTuning{.trianglesBetweenFlushes = std::numeric_limits<std::size_t>::max(),
                                   .filtersTriangles = false,
                                   .mostPooledVertices = 2048,
                                   .mostSortedWhenMerged = 4096,
                                   .mostOccluderTriangles = 16'384,
                                   .freeOcclusionNanoseconds = 20'000,
                                   .nanosecondsPerTriangle = 1,
                                   .nanosecondsPerLitPixel = 0.5,
                                   .lightTileSide = 32,
                                   .shadesHiddenSamples = false,
                                   .readsBackCheaply = false,
                                   .specializesShaders = false,
                                   .stallsOnBuffersInUse = true};

/// On a software driver, vertex and pixel work bound the frame time.
inline constexpr Tuning kSoftwareTuning{.trianglesBetweenFlushes = 16'384,
                                        .filtersTriangles = true,
                                        .mostPooledVertices = 512,
                                        .mostSortedWhenMerged = std::numeric_limits<std::size_t>::max(),
                                        .mostOccluderTriangles = 131'072,
                                        .freeOcclusionNanoseconds = std::numeric_limits<double>::infinity(),
                                        .nanosecondsPerTriangle = 80,
                                        .nanosecondsPerLitPixel = 80,
                                        .lightTileSide = 16,
                                        .shadesHiddenSamples = true,
                                        .readsBackCheaply = true,
                                        .specializesShaders = true,
                                        .stallsOnBuffersInUse = false};

}  // namespace vitrail
