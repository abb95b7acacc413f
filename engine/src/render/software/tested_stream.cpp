#include "render/software/tested_stream.h"

#include <algorithm>

namespace vitrail {

double TestedStream::test(const PreparedView& view, const SampleGrid& grid, std::size_t first, std::size_t count,
                          std::span<const MeshPool::Place> places, bool doubleSided) {
  const auto runOf = [&](const DrawItem& item) { return TriangleRun(*view.scene.meshes[item.mesh].state, item.order); };
  const bool merged = !places.empty();
  calls_.clear();
  indices_.clear();
  // Copies that have too little hidden to repay a call of their own share the whole mesh, which comes first.
  TriangleRun::Block scratch;
  for (TriangleRun rest = merged ? TriangleRun() : runOf(view.list.items()[first]); rest.size() > 0;)
    std::ranges::copy(rest.take(TriangleRun::kBlock).vertices(scratch), std::back_inserter(indices_));
  const std::size_t wholeCount = indices_.size();

  double pixels = 0;
  for (std::size_t i = first; i < first + count; ++i) {
    const DrawItem& item = view.list.items()[i];
    const std::size_t start = indices_.size();
    const auto [showing, hidden] = tiles_.keepShowing(PlacedMesh(view.scene, view, item, doubleSided), grid,
                                                      runOf(item), merged ? places[i].firstVertex : 0, indices_);
    constexpr double kPixelsPerCall = 256;  // Shading so many takes as long as a call does.
    const bool followsWhole =
        !calls_.empty() && calls_.back().firstIndex == 0 && calls_.back().firstItem + calls_.back().itemCount == i;
    const bool isWhole = !merged && hidden < kPixelsPerCall && (followsWhole || indices_.size() > start);
    pixels += showing + (isWhole ? hidden : 0);
    if (isWhole) {
      indices_.resize(start);
      if (!followsWhole) calls_.push_back({0, wholeCount, i, 0});
      ++calls_.back().itemCount;
    } else if (!merged && indices_.size() > start) {
      calls_.push_back({start, indices_.size() - start, i, 1});
    }
  }
  // Merged items find their instances by themselves.
  if (merged && !indices_.empty()) calls_.push_back({0, indices_.size(), first, 1});
  if (calls_.empty()) return 0;
  const std::span<const std::byte> bytes = std::as_bytes(std::span(indices_));
  range_ = stream_.write(bytes.size(), [&](std::span<std::byte> room) { std::ranges::copy(bytes, room.begin()); });
  for (Call& call : calls_) call.firstIndex += range_.offset / sizeof(std::uint32_t);
  return pixels;
}

}  // namespace vitrail
