#include "visibility/occlusion/coverage_buffer.h"

namespace vitrail {
namespace {

/// How far a point in clip space lies inside one of the six sides of the view.
float insideBy(const glm::vec4& point, int side) {
  return point.w + (side % 2 == 0 ? point[side / 2] : -point[side / 2]);
}

bool isInView(const glm::vec4& point) {
  return std::max({std::abs(point.x), std::abs(point.y), std::abs(point.z)}) <= point.w && point.w > 0;
}

}  // namespace

void CoverageBuffer::clear(const View& view, const SamplePattern& samples) {
  constexpr int kSide = CoverageTiles::kSide;
  tiles_.pixels = view.size;
  tiles_.count = (view.size + kSide - 1) / kSide;
  tiles_.samples = samples;
  const std::size_t count = static_cast<std::size_t>(tiles_.count.x) * static_cast<std::size_t>(tiles_.count.y);
  tiles_.covered.assign(count + CoverageTiles::kPadding, 1);
  tiles_.partial.assign(count, std::numeric_limits<float>::infinity());
  tiles_.masks.resize(std::max(tiles_.masks.size(), count * samples.places().size()));
  grid_.emplace(view.size, samples, view.subpixelBits);
  depthSign_ = view.viewpoint.reversedDepth ? -1 : 1;
  stepsPerPixel_ = std::ldexp(1.0F, view.subpixelBits);
  const glm::vec2 half = grid_->halfSize / float{kSide};
  tilesFromClip_ = {{half.x, 0, 0, 0}, {0, half.y, 0, 0}, {0, 0, depthSign_, 0}, {half.x, half.y, 0, 1}};
}

std::size_t CoverageBuffer::draw(const PlacedMesh& mesh, TriangleRun run) {
  scannedRows_ = 0;
  forEachProjectedBlock(
      mesh, *grid_, run, [&](std::span<const std::uint32_t>, const ClipBlock& block, std::uint64_t covering) {
        for (std::uint64_t rest = covering; rest != 0; rest &= rest - 1) {
          const auto triangle = static_cast<std::size_t>(std::countr_zero(rest));
          const std::array corners{block.at(triangle, 0), block.at(triangle, 1), block.at(triangle, 2)};
          std::ranges::all_of(corners, isInView) ? cover(corners, mesh.keptWinding)
                                                 : clipAndCover(corners, mesh.keptWinding);
        }
      });
  return scannedRows_;
}

void CoverageBuffer::clipAndCover(const std::array<glm::vec4, 3>& corners, float keptWinding) {
  std::array<glm::vec4, 12> polygon{corners[0], corners[1], corners[2]};
  std::size_t count = 3;
  for (int side = 0; side < 6; ++side) {
    const auto isInside = [&](const glm::vec4& corner) { return insideBy(corner, side) >= 0; };
    if (std::ranges::all_of(std::span(polygon).first(count), isInside)) continue;
    const auto whole = polygon;
    for (std::size_t i = 0, before = std::exchange(count, 0); i < before && count + 2 <= polygon.size(); ++i) {
      const glm::vec4& next = whole[i + 1 == before ? 0 : i + 1];
      if (isInside(whole[i])) polygon[count++] = whole[i];
      if (isInside(whole[i]) == isInside(next)) continue;
      // From the inner end, so that both triangles along an edge get the same point.
      const auto [inner, outer] = isInside(next) ? std::pair(next, whole[i]) : std::pair(whole[i], next);
      polygon[count++] =
          inner + (outer - inner) * (insideBy(inner, side) / (insideBy(inner, side) - insideBy(outer, side)));
    }
  }
  if (std::ranges::any_of(std::span(polygon).first(count), [](const glm::vec4& corner) { return !(corner.w > 0); }))
    return;
  for (std::size_t i = 2; i < count; ++i) cover({polygon[0], polygon[i - 1], polygon[i]}, keptWinding);
}

void CoverageBuffer::cover(const std::array<glm::vec4, 3>& corners, float keptWinding) {
  std::array<glm::vec3, 3> pixels{};
  std::ranges::transform(corners, pixels.begin(), [&](const glm::vec4& clip) {
    const glm::vec3 ndc = glm::vec3(clip) * (1 / clip.w);
    const glm::vec2 pixel = glm::clamp(glm::vec2(ndc), -1.0F, 1.0F) * grid_->halfSize + grid_->halfSize;
    // The driver snaps to its fixed point too.
    const glm::vec2 steps(glm::ivec2(pixel * stepsPerPixel_ + 0.5F));
    return glm::vec3(steps / stepsPerPixel_, ndc.z * depthSign_);
  });
  const glm::dvec2 first = glm::dvec2(pixels[1]) - glm::dvec2(pixels[0]);
  const glm::dvec2 second = glm::dvec2(pixels[2]) - glm::dvec2(pixels[0]);
  const double area = first.x * second.y - first.y * second.x;
  if (area * keptWinding >= 0) scannedRows_ += coverTriangle(tiles_, pixels);
}

}  // namespace vitrail
