#pragma once

#include "gl/stream_buffer.h"
#include "gl/vertex_array.h"
#include "render/base/gpu.h"
#include "render/base/prepared_view.h"
#include "visibility/triangles/triangle_kernel.h"

namespace vitrail {

/// Streams the indices of those triangles that may cover a sample, in their order. Finding the rest in SIMD takes a
/// tenth of the time that a software driver spends on each before it drops it.
class FilteredStream {
 public:
  /// An item's triangles, or those of one cluster of it.
  struct Source {
    const DrawItem* item;
    const Cluster* cluster;
    std::uint32_t baseVertex;
  };
  /// What one call draws.
  struct Slice {
    std::size_t source = 0;
    std::size_t skipped = 0;    ///< Triangles of that source that earlier slices have.
    std::size_t triangles = 0;  ///< Before filtering.
    std::size_t kept = 0;
    std::size_t firstIndex = 0;
  };

  explicit FilteredStream(Gpu& gpu) : gpu_(gpu), stream_(gpu.device, sizeof(std::uint32_t)) {}

  void clear();
  void add(const Source& source, std::size_t triangles);
  /// Filters some more slices, which must be drawn before the next call. False once none are left.
  bool filterNext(const PreparedView& view, const SampleGrid& grid, bool doubleSided);

  [[nodiscard]] std::span<const Slice> slices() const { return current_; }
  [[nodiscard]] gl::Elements elements() const { return {Primitive::triangles, range_.buffer, sizeof(std::uint32_t)}; }

 private:
  void filter(const PreparedView& view, const SampleGrid& grid, bool doubleSided, Slice& slice,
              std::uint32_t* indices) const;

  Gpu& gpu_;
  gl::StreamBuffer stream_;
  gl::StreamBuffer::Range range_;
  std::vector<Source> sources_;
  std::vector<Slice> slices_;
  std::size_t filteredSlices_ = 0;
  std::span<Slice> current_;
};

}  // namespace vitrail
