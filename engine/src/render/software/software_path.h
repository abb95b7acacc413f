#pragma once

#include "render/base/output.h"
#include "render/resources/instance_stream.h"
#include "render/resources/target_pool.h"
#include "render/software/filtered_stream.h"
#include "render/software/tested_stream.h"
#include "visibility/software/triangle_culler.h"

namespace vitrail {

/// Items in a row whose triangles one program draws.
struct TriangleBatch {
  std::size_t first;  ///< Into the items of the staged view, and so into its instances.
  std::size_t count;
  bool merged;
  bool predictable;  ///< Its triangles are filled, and lie where its meshes and matrices say.
  bool doubleSided;
  bool writesDepth;  ///< Its shader may.
};

/// All that the renderer does only for a software driver. With the tuning of a GPU, each function does nothing.
class SoftwarePath {
 public:
  SoftwarePath(Gpu& gpu, const InstanceStream& instances) : gpu_(gpu), instances_(instances) {}

  /// Finds the triangles of a view that show, for all steps that draw it.
  void stage(const PreparedView& view);
  /// Before a run of draws into one output, whose first triangles need no flush.
  void begin(const Output& output);
  /// Draws only those triangles of a batch that can show, or returns false if that does not pay.
  [[nodiscard]] bool drawFewer(const TriangleBatch& batch, VertexBinding& binding);

  /// How many triangles a draw call should have at most, so that the driver's threads can start on them.
  [[nodiscard]] std::size_t trianglesPerCall() const { return gpu_.tuning.trianglesBetweenFlushes; }
  /// Before each draw call.
  void pace(std::size_t triangles);
  /// Calls `draw(first, count)` for a number of instances with so many triangles each, at that pace.
  template <class Draw>
  void inSlices(std::size_t instances, std::size_t triangles, const Draw& draw) {
    const std::size_t slice =
        std::clamp<std::size_t>(trianglesPerCall() / std::max<std::size_t>(triangles, 1), 1, instances);
    for (std::size_t first = 0; first < instances; first += slice) {
      const std::size_t count = std::min(slice, instances - first);
      pace(count * triangles);
      draw(first, count);
    }
  }

  /// Until `stopTesting`, `drawFewer` also leaves out what is behind the depths that were read last.
  void startTesting(glm::ivec2 viewportSize);
  /// From an image with a texel for each of the `DepthTiles`.
  void readDepthTiles(const Scratch& farthest);
  [[nodiscard]] double pixelsSinceReading() const { return pixelsSinceReading_.value_or(0); }
  void stopTesting() { pixelsSinceReading_.reset(); }

  /// Around the pixels of an area at which an image of distances shows something.
  [[nodiscard]] Rect filledPartOf(const Scratch& distances, const Rect& area) const;

 private:
  /// Returns about how many pixels it covers.
  double drawTested(const TriangleBatch& batch, VertexBinding& binding);
  void drawShowing(const TriangleBatch& batch, VertexBinding& binding);
  void drawFiltered(const TriangleBatch& batch, VertexBinding& binding);

  Gpu& gpu_;
  const InstanceStream& instances_;
  const PreparedView* view_ = nullptr;
  TriangleCuller culler_;
  FilteredStream filtered_{gpu_};
  TestedStream tested_{gpu_};
  std::optional<double> pixelsSinceReading_;  ///< Drawn, while it is testing.
  gl::StreamBuffer showing_{gpu_.device, sizeof(std::uint32_t)};
  std::optional<SampleGrid> grid_;
  bool atViewsSamples_ = false;  ///< Whether the output has the samples at which `culler_` has looked.
  std::size_t unflushed_ = 0;    ///< Triangles.
};

}  // namespace vitrail
