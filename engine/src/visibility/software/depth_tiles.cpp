#include "visibility/software/depth_tiles.h"

#include <algorithm>
#include <bit>

#include "geometry/checks.h"

namespace vitrail {

void DepthTiles::clear(glm::ivec2 pixels) {
  count_ = countFor(pixels);
  depths_.assign(static_cast<std::size_t>(count_.x) * static_cast<std::size_t>(count_.y),
                 std::numeric_limits<float>::infinity());
}

bool DepthTiles::allNearer(glm::ivec2 firstTile, glm::ivec2 lastTile, float depth) const {
  for (std::ptrdiff_t y = firstTile.y; y <= lastTile.y; ++y) {
    const auto row = depths_.begin() + y * count_.x;
    if (!std::all_of(row + firstTile.x, row + lastTile.x + 1, [&](float own) { return own < depth; })) return false;
  }
  return true;
}

DepthTiles::Areas DepthTiles::keepShowing(const PlacedMesh& mesh, const SampleGrid& grid, TriangleRun run,
                                          std::uint32_t base, std::vector<std::uint32_t>& vertices) const {
  Areas areas;
  const auto isHidden = [&](const std::array<glm::vec4, 3>& clip) {
    const float leastW = std::min({clip[0].w, clip[1].w, clip[2].w});
    if (!(leastW > 0)) return false;
    const std::array ndc{glm::vec3(clip[0]) / clip[0].w, glm::vec3(clip[1]) / clip[1].w,
                         glm::vec3(clip[2]) / clip[2].w};
    const glm::vec3 rounding(2 * mesh.rounding / leastW);
    const glm::vec3 low = glm::min(glm::min(ndc[0], ndc[1]), ndc[2]) - rounding;
    const glm::vec3 high = glm::max(glm::max(ndc[0], ndc[1]), ndc[2]) + rounding;
    if (!isFinite(high - low)) return false;
    const auto pixelOf = [&](glm::vec2 place) { return (glm::clamp(place, -1.0F, 1.0F) + 1.0F) * grid.halfSize; };
    const auto tileOf = [&](glm::vec2 pixel) {
      return glm::clamp(glm::ivec2(pixel) / kSide, glm::ivec2(0), count_ - 1);
    };
    constexpr float kDepthStep = 2e-5F;  // More than one step of a 16-bit depth buffer, so that no tie can arise.
    const bool hidden =
        allNearer(tileOf(pixelOf(low) - 0.5F), tileOf(pixelOf(high) + 0.5F), 0.5F + 0.5F * low.z - kDepthStep);
    const glm::vec2 first = pixelOf(ndc[1]) - pixelOf(ndc[0]);
    const glm::vec2 second = pixelOf(ndc[2]) - pixelOf(ndc[0]);
    // The driver shades whole blocks of 4 by 4 pixels, and so a margin along each edge too.
    const glm::vec2 extent = pixelOf(high) - pixelOf(low);
    (hidden ? areas.hidden : areas.showing) +=
        0.5 * std::abs(first.x * second.y - first.y * second.x) + 4 * (extent.x + extent.y) + 16;
    return hidden;
  };
  forEachProjectedBlock(mesh, grid, run,
                        [&](std::span<const std::uint32_t> own, const ClipBlock& block, std::uint64_t covering) {
                          for (; covering != 0; covering &= covering - 1) {
                            const auto triangle = static_cast<std::size_t>(std::countr_zero(covering));
                            if (isHidden({block.at(triangle, 0), block.at(triangle, 1), block.at(triangle, 2)}))
                              continue;
                            for (const std::uint32_t vertex : own.subspan(3 * triangle, 3))
                              vertices.push_back(vertex + base);
                          }
                        });
  return areas;
}

}  // namespace vitrail
