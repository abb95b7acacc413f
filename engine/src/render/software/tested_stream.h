#pragma once

#include "gl/stream_buffer.h"
#include "render/resources/instance_stream.h"
#include "visibility/software/depth_tiles.h"

namespace vitrail {

/// Streams the indices of those triangles that are not behind what the driver has drawn so far.
class TestedStream {
 public:
  /// What one call draws: some indices, for some items in a row.
  struct Call {
    std::size_t firstIndex;
    std::size_t indexCount;
    std::size_t firstItem;
    std::size_t itemCount;
  };

  explicit TestedStream(Gpu& gpu) : stream_(gpu.device, sizeof(std::uint32_t)) {}

  [[nodiscard]] DepthTiles& tiles() { return tiles_; }
  /// Tests the items from `first` on, which are copies of one mesh, or else merged ones with their `places`. Returns
  /// about how many pixels the calls will cover.
  double test(const PreparedView& view, const SampleGrid& grid, std::size_t first, std::size_t count,
              std::span<const MeshPool::Place> places, bool doubleSided);

  [[nodiscard]] std::span<const Call> calls() const { return calls_; }
  [[nodiscard]] gl::Elements elements() const { return {Primitive::triangles, range_.buffer, sizeof(std::uint32_t)}; }

 private:
  DepthTiles tiles_;
  gl::StreamBuffer stream_;
  gl::StreamBuffer::Range range_;
  std::vector<std::uint32_t> indices_;
  std::vector<Call> calls_;
};

}  // namespace vitrail
