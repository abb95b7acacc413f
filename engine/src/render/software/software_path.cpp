#include "render/software/software_path.h"

#include <algorithm>

#include "core/stopwatch.h"

namespace vitrail {

void SoftwarePath::stage(const PreparedView& view) {
  Stopwatch watch;
  view_ = &view;
  culler_.cull(view.scene, view, view.list.items(), view.list.cuts(), gpu_.workers);
  gpu_.stats.occlusionMs += watch.lap();
}

void SoftwarePath::begin(const Output& output) {
  const Rect& viewport = output.state.viewport;
  if (gpu_.tuning.filtersTriangles)
    grid_.emplace(glm::ivec2(viewport.width, viewport.height), output.samples, view_->subpixelBits);
  atViewsSamples_ = output.samples.count == view_->samples.count;
  unflushed_ = 0;
}

void SoftwarePath::pace(std::size_t triangles) {
  if (unflushed_ >= trianglesPerCall()) {
    gpu_.device.flush();
    unflushed_ = 0;
  }
  unflushed_ += triangles;
}

bool SoftwarePath::drawFewer(const TriangleBatch& batch, VertexBinding& binding) {
  if (!gpu_.tuning.filtersTriangles) return false;
  const DrawItem& item = view_->list.items()[batch.first];
  const MeshTable::Entry& mesh = view_->scene.meshes[item.mesh];
  const bool isList = item.order != kOwnOrder || mesh.state->data.primitive == Primitive::triangles;
  if (pixelsSinceReading_ && batch.predictable && !batch.writesDepth && item.order != kInClusters && isList) {
    *pixelsSinceReading_ += drawTested(batch, binding);
    return true;
  }
  if (atViewsSamples_ && culler_.showingOf(batch.first)) {
    drawShowing(batch, binding);
    return true;
  }
  // Copies would need a call each, and a call of its own costs as much as some hundred triangles.
  constexpr std::size_t kFewestTrianglesToFilter = 256;
  const bool pays = batch.merged || item.order == kInClusters ||
                    (batch.count == 1 && triangleCountOf(mesh, item.order) >= kFewestTrianglesToFilter);
  if (!view_->optimizations.frustumCulling || !batch.predictable || !isList || !pays) return false;
  drawFiltered(batch, binding);
  return true;
}

void SoftwarePath::startTesting(glm::ivec2 viewportSize) {
  tested_.tiles().clear(viewportSize);
  pixelsSinceReading_ = 0;
}

void SoftwarePath::readDepthTiles(const Scratch& farthest) {
  farthest.framebuffer().readRed(farthest.whole(), tested_.tiles().depths());
  pixelsSinceReading_ = 0;
}

double SoftwarePath::drawTested(const TriangleBatch& batch, VertexBinding& binding) {
  const double pixels =
      tested_.test(*view_, *grid_, batch.first, batch.count,
                   batch.merged ? instances_.places() : std::span<const MeshPool::Place>(), batch.doubleSided);
  for (const DrawItem& item : view_->list.items().subspan(batch.first, batch.count))
    gpu_.stats.triangles += view_->list.cuts().triangleCountOf(view_->scene, item);
  for (const TestedStream::Call& call : tested_.calls()) {
    pace(call.indexCount / 3 * call.itemCount);
    gpu_.countDraw(0);
    binding.draw(tested_.elements(), call.firstIndex, call.indexCount, instances_.range(), call.firstItem,
                 call.itemCount);
  }
  return pixels;
}

void SoftwarePath::drawShowing(const TriangleBatch& batch, VertexBinding& binding) {
  const auto showingOf = [&](std::size_t item) {
    return culler_.showingOf(item).value_or(std::span<const std::uint32_t>());
  };
  const std::size_t end = batch.first + batch.count;
  std::size_t total = 0;
  for (std::size_t item = batch.first; item < end; ++item) {
    total += showingOf(item).size();
    gpu_.stats.triangles += view_->list.cuts().triangleCountOf(view_->scene, view_->list.items()[item]);
  }
  if (total == 0) return;
  const gl::StreamBuffer::Range range = showing_.write(total * sizeof(std::uint32_t), [&](std::span<std::byte> bytes) {
    auto* out = reinterpret_cast<std::uint32_t*>(bytes.data());
    for (std::size_t item = batch.first; item < end; ++item) {
      const std::uint32_t base = batch.merged ? instances_.places()[item].firstVertex : 0;
      out = std::ranges::transform(showingOf(item), out, [base](std::uint32_t vertex) { return vertex + base; }).out;
    }
  });
  std::size_t first = range.offset / sizeof(std::uint32_t);
  // Merged items find their instances by themselves, and so share calls.
  for (std::size_t item = batch.first; item < (batch.merged ? batch.first + 1 : end); ++item) {
    const std::size_t stop = first + (batch.merged ? total : showingOf(item).size());
    while (first < stop) {
      const std::size_t triangles = std::min((stop - first) / 3, trianglesPerCall());
      pace(triangles);
      gpu_.countDraw(0);
      binding.draw({Primitive::triangles, range.buffer, sizeof(std::uint32_t)}, first, 3 * triangles,
                   instances_.range(), item, 1);
      first += 3 * triangles;
    }
  }
}

void SoftwarePath::drawFiltered(const TriangleBatch& batch, VertexBinding& binding) {
  const ClusterCuts& cuts = view_->list.cuts();
  filtered_.clear();
  for (std::size_t i = batch.first; i < batch.first + batch.count; ++i) {
    const DrawItem& item = view_->list.items()[i];
    if (item.order != kInClusters) {
      const std::uint32_t base = batch.merged ? instances_.places()[i].firstVertex : 0;
      filtered_.add({&item, nullptr, base}, triangleCountOf(view_->scene.meshes[item.mesh], item.order));
      continue;
    }
    for (const Cluster* cluster : cuts.clustersOf(cuts.of(item.row)))
      filtered_.add({&item, cluster, 0}, cluster->triangleCount);
  }
  while (filtered_.filterNext(*view_, *grid_, batch.doubleSided)) {
    for (const FilteredStream::Slice& slice : filtered_.slices()) {
      pace(slice.triangles);
      gpu_.countDraw(slice.triangles);
      if (slice.kept > 0)
        binding.draw(filtered_.elements(), slice.firstIndex, 3 * slice.kept, instances_.range(), batch.first, 1);
    }
  }
}

Rect SoftwarePath::filledPartOf(const Scratch& distances, const Rect& area) const {
  std::array<float, 16'384> run;  // NOLINT(*-member-init): filled as it is used.
  if (!gpu_.tuning.readsBackCheaply || std::cmp_greater(area.width, run.size())) return area;
  glm::ivec2 low(std::numeric_limits<int>::max());
  glm::ivec2 high(0);
  const int rowsAtOnce = static_cast<int>(run.size()) / area.width;
  for (int y = area.y; y < area.y + area.height; y += rowsAtOnce) {
    const int rows = std::min(rowsAtOnce, area.y + area.height - y);
    distances.framebuffer().readRed({area.x, y, area.width, rows}, run);
    const float* distance = run.data();
    for (int row = y; row < y + rows; ++row) {
      for (int x = area.x; x < area.x + area.width; ++x) {
        if (*distance++ >= kNoDistance) continue;
        low = glm::min(low, {x, row});
        high = glm::max(high, {x + 1, row + 1});
      }
    }
  }
  return high.x == 0 ? Rect() : Rect{low.x, low.y, high.x - low.x, high.y - low.y};
}

}  // namespace vitrail
