#include "render/software/filtered_stream.h"

namespace vitrail {
namespace {

constexpr std::size_t kSliceTriangles = 32'768;
constexpr std::size_t kSlicesAtOnce = 8;

TriangleRun runOf(const SceneData& scene, const FilteredStream::Source& source) {
  const MeshState& mesh = *scene.meshes[source.item->mesh].state;
  return source.cluster ? TriangleRun(mesh, mesh.prepared.clusters(), *source.cluster)
                        : TriangleRun(mesh, source.item->order);
}

}  // namespace

void FilteredStream::clear() {
  sources_.clear();
  slices_.clear();
  filteredSlices_ = 0;
}

void FilteredStream::add(const Source& source, std::size_t triangles) {
  for (std::size_t done = 0; done < triangles;) {
    if (slices_.empty() || slices_.back().triangles == kSliceTriangles) slices_.push_back({sources_.size(), done});
    const std::size_t count = std::min(triangles - done, kSliceTriangles - slices_.back().triangles);
    slices_.back().triangles += count;
    done += count;
  }
  sources_.push_back(source);
}

bool FilteredStream::filterNext(const PreparedView& view, const SampleGrid& grid, bool doubleSided) {
  current_ = std::span(slices_).subspan(filteredSlices_, std::min(kSlicesAtOnce, slices_.size() - filteredSlices_));
  if (current_.empty()) return false;
  filteredSlices_ += current_.size();
  constexpr std::size_t kSliceIndices = 3 * kSliceTriangles;
  const std::size_t room = (current_.size() - 1) * kSliceIndices + 3 * current_.back().triangles;
  range_ = stream_.write(room * sizeof(std::uint32_t), [&](std::span<std::byte> bytes) {
    gpu_.workers.forEach(current_.size(), [&](std::size_t i) {
      filter(view, grid, doubleSided, current_[i], reinterpret_cast<std::uint32_t*>(bytes.data()) + i * kSliceIndices);
    });
  });
  for (std::size_t i = 0; i < current_.size(); ++i)
    current_[i].firstIndex = range_.offset / sizeof(std::uint32_t) + i * kSliceIndices;
  return true;
}

void FilteredStream::filter(const PreparedView& view, const SampleGrid& grid, bool doubleSided, Slice& slice,
                            std::uint32_t* indices) const {
  PlacedMesh placed;
  std::size_t kept = 0;
  for (std::size_t i = slice.source, left = slice.triangles; left > 0; ++i) {
    const Source& source = sources_[i];
    if (i + 3 < sources_.size() && sources_[i + 3].item != source.item)
      prefetch(view.scene, {sources_[i + 1].item, sources_[i + 2].item, sources_[i + 3].item});
    if (i == slice.source || source.item != sources_[i - 1].item)
      placed = PlacedMesh(view.scene, view, *source.item, doubleSided);
    TriangleRun whole = runOf(view.scene, source);
    if (i == slice.source) whole.take(slice.skipped);
    const TriangleRun run = whole.take(left);
    left -= run.size();
    kept += filterTriangles(placed, grid, run, source.baseVertex, indices + 3 * kept);
  }
  slice.kept = kept;
}

}  // namespace vitrail
