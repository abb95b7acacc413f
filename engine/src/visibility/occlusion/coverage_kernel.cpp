#include "visibility/occlusion/coverage_kernel.h"

#include <algorithm>
#include <bit>
#include <glm/geometric.hpp>
#include <limits>
#include <utility>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "visibility/occlusion/coverage_kernel.cpp"
#include <hwy/foreach_target.h>
// It must come second.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vitrail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Rows = hn::CappedTag<float, CoverageTiles::kSide>;
using RowInts = hn::RebindToSigned<Rows>;
constexpr int kSide = CoverageTiles::kSide;
constexpr std::uint64_t kWhole = ~std::uint64_t{0};
constexpr float kUnused = std::numeric_limits<float>::infinity();

/// `first`, and one more in each further lane. Highway's own `Iota` goes through memory lane by lane.
HWY_INLINE hn::Vec<Rows> countingFrom(int first) {
  static constexpr std::array<float, kSide> kSteps{0, 1, 2, 3, 4, 5, 6, 7};
  return hn::Add(hn::LoadU(Rows(), kSteps.data()), hn::Set(Rows(), static_cast<float>(first)));
}

HWY_INLINE bool allNearer(const CoverageTiles& tiles, glm::ivec2 low, glm::ivec2 high, float depth) {
  const Rows d;
  for (int y = low.y; y <= high.y; ++y) {
    const float* row = tiles.covered.data() + std::ptrdiff_t{y} * tiles.count.x;
    for (int x = low.x; x <= high.x; x += static_cast<int>(hn::Lanes(d))) {
      const auto shows = hn::Ge(hn::LoadU(d, row + x), hn::Set(d, depth));
      if (!hn::AllFalse(d, hn::And(shows, hn::Le(countingFrom(x - high.x), hn::Zero(d))))) return false;
    }
  }
  return true;
}

/// The columns from `left` up to `right` that a triangle covers in each row of a band of tiles, for one sample.
struct Spans {
  std::array<std::int32_t, kSide> left;
  std::array<std::int32_t, kSide> right;
};

/// A triangle whose corners go from bottom to top.
class Scan {
 public:
  Scan(CoverageTiles& tiles, const std::array<glm::vec3, 3>& corners)
      : tiles_(tiles), corners_(corners), farthest_(std::max({corners[0].z, corners[1].z, corners[2].z})) {
    const auto slope = [&](std::size_t from, std::size_t to) {
      const glm::vec3 along = corners[to] - corners[from];
      return along.y > 0 ? along.x / along.y : 0;
    };
    slopes_ = {slope(0, 2), slope(0, 1), slope(1, 2)};
    const glm::dvec3 origin = corners[0];
    const glm::dvec3 normal = glm::cross(glm::dvec3(corners[1]) - origin, glm::dvec3(corners[2]) - origin);
    const glm::dvec2 rise = glm::dvec2(normal) / -normal.z;
    // At the farthest corner of tile (0, 0).
    depthAtFirstTile_ = origin.z + glm::dot(rise, glm::step(0.0, rise) * double{kSide} - glm::dvec2(origin));
    risePerTile_ = rise * double{kSide};
  }

  void coverBand(int band) {
    const RowInts ints;
    auto leastLeft = hn::Set(ints, tiles_.pixels.x);
    auto leastRight = leastLeft;
    auto mostLeft = hn::Zero(ints);
    auto mostRight = mostLeft;
    for (std::size_t sample = 0; sample < sampleCount(); ++sample) {
      findSpans(band, tiles_.samples.all[sample], spans_[sample]);
      for (std::size_t row = 0; row < kSide; row += hn::Lanes(ints)) {
        const auto left = hn::LoadU(ints, &spans_[sample].left[row]);
        const auto right = hn::LoadU(ints, &spans_[sample].right[row]);
        leastLeft = hn::IfThenElse(hn::Lt(left, right), hn::Min(leastLeft, left), leastLeft);
        mostRight = hn::Max(mostRight, hn::IfThenElseZero(hn::Lt(left, right), right));
        mostLeft = hn::Max(mostLeft, left);
        leastRight = hn::Min(leastRight, right);
      }
    }
    const int first = hn::GetLane(hn::MinOfLanes(ints, leastLeft)) / kSide;
    const int end = (hn::GetLane(hn::MaxOfLanes(ints, mostRight)) + kSide - 1) / kSide;
    const int firstWhole = (hn::GetLane(hn::MaxOfLanes(ints, mostLeft)) + kSide - 1) / kSide;
    const int endWhole = hn::GetLane(hn::MinOfLanes(ints, leastRight)) / kSide;

    const Rows d;
    const auto row = static_cast<std::size_t>(band) * static_cast<std::size_t>(tiles_.count.x);
    const auto depthOfFirst = static_cast<float>(depthAtFirstTile_ + risePerTile_.y * band + risePerTile_.x * first);
    for (int tile = first; tile < end; tile += static_cast<int>(hn::Lanes(d))) {
      float* covered = &tiles_.covered[row + static_cast<std::size_t>(tile)];
      const auto steps = countingFrom(tile - first);
      const auto isBefore = [&](int other)
                                HWY_ATTR { return hn::Lt(steps, hn::Set(d, static_cast<float>(other - first))); };
      const auto depth =
          hn::Min(hn::Add(hn::Set(d, depthOfFirst), hn::Mul(steps, hn::Set(d, static_cast<float>(risePerTile_.x)))),
                  hn::Set(d, farthest_));
      const auto old = hn::LoadU(d, covered);
      const auto nearer = hn::And(hn::Lt(depth, old), isBefore(end));
      if (hn::AllFalse(d, nearer)) continue;
      const auto whole = hn::AndNot(isBefore(firstWhole), isBefore(endWhole));
      hn::StoreU(hn::IfThenElse(hn::And(nearer, whole), depth, old), d, covered);
      std::array<float, kSide> depths;  // NOLINT(*-member-init): filled here.
      std::array<std::uint8_t, 8> partly{};
      hn::StoreU(depth, d, depths.data());
      hn::StoreMaskBits(d, hn::AndNot(whole, nearer), partly.data());
      for (unsigned rest = partly[0]; rest != 0; rest &= rest - 1) {
        const int lane = std::countr_zero(rest);
        coverPartly({tile + lane, band}, row + static_cast<std::size_t>(tile + lane),
                    depths[static_cast<std::size_t>(lane)]);
      }
    }
  }

 private:
  [[nodiscard]] std::size_t sampleCount() const { return static_cast<std::size_t>(tiles_.samples.count); }

  /// An edge is always worked out from its lower end, and so alike for both triangles that have it.
  void findSpans(int band, glm::vec2 sample, Spans& spans) const {
    const Rows d;
    const RowInts ints;
    for (std::size_t row = 0; row < kSide; row += hn::Lanes(d)) {
      const auto y = hn::Add(countingFrom(band * kSide + static_cast<int>(row)), hn::Set(d, sample.y));
      const auto crossing = [&](const glm::vec3& from, float slope) HWY_ATTR {
        return hn::Add(hn::Set(d, from.x), hn::Mul(hn::Sub(y, hn::Set(d, from.y)), hn::Set(d, slope)));
      };
      const auto longSide = crossing(corners_[0], slopes_[0]);
      const auto shortSide = hn::IfThenElse(hn::Lt(y, hn::Set(d, corners_[1].y)), crossing(corners_[0], slopes_[1]),
                                            crossing(corners_[1], slopes_[2]));
      const auto crosses = hn::And(hn::Ge(y, hn::Set(d, corners_[0].y)), hn::Lt(y, hn::Set(d, corners_[2].y)));
      const auto column = [&](auto x) HWY_ATTR {
        const auto inside = hn::Clamp(hn::Ceil(hn::Sub(x, hn::Set(d, sample.x))), hn::Zero(d),
                                      hn::Set(d, static_cast<float>(tiles_.pixels.x)));
        return hn::ConvertTo(ints, hn::IfThenElseZero(crosses, inside));
      };
      hn::StoreU(column(hn::Min(longSide, shortSide)), ints, &spans.left[row]);
      hn::StoreU(column(hn::Max(longSide, shortSide)), ints, &spans.right[row]);
    }
  }

  static std::uint64_t maskOf(const Spans& spans, int firstColumn) {
    const RowInts d;
    const hn::Rebind<std::uint8_t, RowInts> bytes;
    std::array<std::uint8_t, kSide> rows;  // NOLINT(*-member-init): filled below.
    for (std::size_t row = 0; row < kSide; row += hn::Lanes(d)) {
      const auto bitAt = [&](const std::int32_t* columns) HWY_ATTR {
        const auto inTile =
            hn::Clamp(hn::Sub(hn::LoadU(d, columns), hn::Set(d, firstColumn)), hn::Zero(d), hn::Set(d, kSide));
        return hn::Shl(hn::Set(d, 1), inTile);
      };
      hn::StoreU(hn::DemoteTo(bytes, hn::Sub(bitAt(&spans.right[row]), bitAt(&spans.left[row]))), bytes, &rows[row]);
    }
    return std::bit_cast<std::uint64_t>(rows);
  }

  /// The samples of a tile that lie beyond the viewport count as covered.
  [[nodiscard]] std::uint64_t beyondViewport(glm::ivec2 tile) const {
    const glm::ivec2 inside = tiles_.pixels - tile * kSide;
    if (inside.x >= kSide && inside.y >= kSide) return 0;
    std::array<std::uint8_t, kSide> rows{};
    for (int row = 0; row < kSide; ++row) {
      const auto columns = static_cast<unsigned>(row < inside.y ? std::min(inside.x, kSide) : 0);
      rows[static_cast<std::size_t>(row)] = static_cast<std::uint8_t>(0xFFU << columns);
    }
    return std::bit_cast<std::uint64_t>(rows);
  }

  void coverPartly(glm::ivec2 tile, std::size_t index, float depth) {
    std::array<std::uint64_t, SamplePattern::kMostSamples> own;  // NOLINT(*-member-init): filled as it is used.
    std::uint64_t any = 0;
    std::uint64_t all = kWhole;
    for (std::size_t sample = 0; sample < sampleCount(); ++sample) {
      any |= own[sample] = maskOf(spans_[sample], tile.x * kSide);
      all &= own[sample];
    }
    if (any == 0) return;
    const std::uint64_t beyond = beyondViewport(tile);
    float& covered = tiles_.covered[index];
    if ((all | beyond) == kWhole) {
      covered = depth;
      return;
    }
    // There is room for one layer. It starts again if it is much nearer to what is covered than to this triangle.
    float& partial = tiles_.partial[index];
    const bool startsAgain = partial >= covered || partial - depth > covered - partial;
    partial = startsAgain ? depth : std::max(partial, depth);
    std::uint64_t* masks = &tiles_.masks[index * sampleCount()];
    all = kWhole;
    for (std::size_t sample = 0; sample < sampleCount(); ++sample)
      all &= masks[sample] = own[sample] | (startsAgain ? beyond : masks[sample]);
    if (all == kWhole) covered = std::exchange(partial, kUnused);
  }

  CoverageTiles& tiles_;
  std::array<glm::vec3, 3> corners_;
  float farthest_;
  std::array<float, 3> slopes_{};  ///< Of x by y: along the long side, and then the lower and the upper short one.
  double depthAtFirstTile_ = 0;
  glm::dvec2 risePerTile_{0};
  std::array<Spans, SamplePattern::kMostSamples> spans_;
};

HWY_FLATTEN std::size_t coverSorted(CoverageTiles& tiles, const std::array<glm::vec3, 3>& corners) {
  const glm::vec3 least = glm::min(glm::min(corners[0], corners[1]), corners[2]);
  const glm::vec3 most = glm::max(glm::max(corners[0], corners[1]), corners[2]);
  glm::ivec2 low = glm::ivec2(least) / kSide;
  const glm::ivec2 high = glm::min(glm::ivec2(most) / kSide, tiles.count - 1);
  // Occluders come from front to back, so much of each is often behind the others.
  const auto skipHiddenBands = [&]() HWY_ATTR {
    while (low.y <= high.y && allNearer(tiles, low, {high.x, low.y}, least.z)) ++low.y;
    return low.y <= high.y;
  };
  if (!skipHiddenBands()) return 0;
  Scan scan(tiles, corners);
  std::size_t bands = 0;
  do {
    scan.coverBand(low.y++);
    ++bands;
  } while (skipHiddenBands());
  return bands;
}

HWY_FLATTEN std::uint64_t hiddenLanes(const CoverageTiles& tiles, const glm::mat4& tilesFromSpace,
                                      const BoundsBatch& boxes) {
  const Rows d;
  const RowInts ints;
  const glm::mat4 m = tilesFromSpace;
  const auto all = [&](float value) HWY_ATTR { return hn::Set(d, value); };
  std::uint64_t hidden = 0;
  for (std::size_t first = 0; first < boxes.count; first += hn::Lanes(d)) {
    const auto load = [&](const BoundsBatch::Lanes& lanes) HWY_ATTR { return hn::LoadU(d, &lanes[first]); };
    constexpr float kHuge = std::numeric_limits<float>::max();
    auto left = all(kHuge);
    auto bottom = left;
    auto nearest = left;
    auto leastW = left;
    auto right = all(-kHuge);
    auto top = right;
    HWY_UNROLL(8)
    for (unsigned corner = 0; corner < 8; ++corner) {
      const auto along = [&](unsigned bit, const BoundsBatch::Lanes& center, const BoundsBatch::Lanes& half) HWY_ATTR {
        return (corner & bit) != 0 ? hn::Add(load(center), load(half)) : hn::Sub(load(center), load(half));
      };
      const auto x = along(1, boxes.x, boxes.halfX);
      const auto y = along(2, boxes.y, boxes.halfY);
      const auto z = along(4, boxes.z, boxes.halfZ);
      const auto row = [&](int i) HWY_ATTR {
        return hn::Add(hn::Add(hn::Mul(x, all(m[0][i])), hn::Mul(y, all(m[1][i]))),
                       hn::Add(hn::Mul(z, all(m[2][i])), all(m[3][i])));
      };
      const auto byW = hn::Div(all(1), row(3));
      leastW = hn::Min(leastW, row(3));
      left = hn::Min(left, hn::Mul(row(0), byW));
      right = hn::Max(right, hn::Mul(row(0), byW));
      bottom = hn::Min(bottom, hn::Mul(row(1), byW));
      top = hn::Max(top, hn::Mul(row(1), byW));
      nearest = hn::Min(nearest, hn::Mul(row(2), byW));
    }
    // NOLINTBEGIN(*-member-init): filled here.
    std::array<std::array<std::int32_t, kSide>, 4> sides;
    std::array<float, kSide> depths;
    // NOLINTEND(*-member-init)
    const auto inFront = hn::Gt(leastW, hn::Zero(d));
    const auto storeTile = [&](auto place, float margin, int count, std::size_t side) HWY_ATTR {
      const auto tile = hn::ConvertTo(ints, hn::Add(place, all(margin)));
      hn::StoreU(hn::Clamp(tile, hn::Zero(ints), hn::Set(ints, count - 1)), ints, sides[side].data());
    };
    constexpr float kMargin = 0.5F / kSide;  // For rounding, here and in the driver.
    storeTile(left, -kMargin, tiles.count.x, 0);
    storeTile(bottom, -kMargin, tiles.count.y, 1);
    storeTile(right, kMargin, tiles.count.x, 2);
    storeTile(top, kMargin, tiles.count.y, 3);
    constexpr float kDepthStep = 4e-5F;  // More than one step of a 16-bit depth buffer, so that no tie can arise.
    hn::StoreU(hn::IfThenElse(inFront, hn::Min(hn::Sub(nearest, all(kDepthStep)), all(1)), all(-2)), d, depths.data());
    for (std::size_t lane = 0; lane < std::min<std::size_t>(hn::Lanes(d), boxes.count - first); ++lane) {
      const bool isHidden =
          allNearer(tiles, {sides[0][lane], sides[1][lane]}, {sides[2][lane], sides[3][lane]}, depths[lane]);
      hidden |= static_cast<std::uint64_t>(isHidden) << (first + lane);
    }
  }
  return hidden;
}

}  // namespace
}  // namespace vitrail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vitrail {

// NOLINTBEGIN(modernize-avoid-c-arrays, readability-identifier-naming): Highway's macros make the tables.
HWY_EXPORT(coverSorted);
HWY_EXPORT(hiddenLanes);
// NOLINTEND(modernize-avoid-c-arrays, readability-identifier-naming)

std::uint64_t hiddenLanes(const CoverageTiles& tiles, const glm::mat4& tilesFromSpace, const BoundsBatch& boxes) {
  return HWY_DYNAMIC_DISPATCH(hiddenLanes)(tiles, tilesFromSpace, boxes);
}

std::size_t coverTriangle(CoverageTiles& tiles, std::array<glm::vec3, 3> corners) {
  auto& [low, middle, high] = corners;
  if (glm::cross(glm::dvec3(middle) - glm::dvec3(low), glm::dvec3(high) - glm::dvec3(low)).z == 0) return 0;
  if (middle.y < low.y) std::swap(low, middle);
  if (high.y < middle.y) std::swap(middle, high);
  if (middle.y < low.y) std::swap(low, middle);
  return HWY_DYNAMIC_DISPATCH(coverSorted)(tiles, corners);
}

}  // namespace vitrail
#endif
