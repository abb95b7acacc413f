#include "visibility/software/sample_kernel.h"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "visibility/software/sample_kernel.cpp"
#include <hwy/foreach_target.h>
// It must come second.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vitrail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Lanes = hn::CappedTag<float, SampleDepths::kRun>;
using Floats = hn::Vec<Lanes>;

/// A larger triangle is left to the driver, which wastes little on it.
constexpr float kMostPixels = 4096;

/// What `setUp` finds for a block, one array a value.
struct Setups {
  using Values = std::array<float, TriangleRun::kBlock>;
  std::array<std::array<Values, 3>, 3> edges;
  std::array<Values, 4> pixels;
  Values margin;  ///< By which the edges have been moved out.
  Values nearest;
  Values farthest;
};

struct Corner {
  Floats x;
  Floats y;
  Floats z;
};

HWY_INLINE Floats leastOf(Floats a, Floats b, Floats c) { return hn::Min(hn::Min(a, b), c); }
HWY_INLINE Floats mostOf(Floats a, Floats b, Floats c) { return hn::Max(hn::Max(a, b), c); }

HWY_INLINE void setUp(const PlacedMesh& mesh, const SampleGrid& grid, float depthSign, const ClipBlock& block,
                      std::size_t first, Setups& out) {
  const Lanes d;
  const auto all = [&](float value) HWY_ATTR { return hn::Set(d, value); };
  const auto store = [&](Floats values, Setups::Values& to) HWY_ATTR { hn::StoreU(values, d, &to[first]); };
  Floats inside = all(std::numeric_limits<float>::max());
  Floats mostByW = hn::Zero(d);
  const auto project = [&](std::size_t corner) HWY_ATTR {
    const auto at = [&](std::size_t row) HWY_ATTR { return hn::LoadU(d, &block.corners[corner][row][first]); };
    inside = hn::Min(inside, hn::Sub(at(3), mostOf(hn::Abs(at(0)), hn::Abs(at(1)), hn::Abs(at(2)))));
    const Floats byW = hn::Div(all(1), at(3));
    mostByW = hn::Max(mostByW, byW);
    return Corner{hn::Mul(hn::Add(hn::Mul(at(0), byW), all(1)), all(grid.halfSize.x)),
                  hn::Mul(hn::Add(hn::Mul(at(1), byW), all(1)), all(grid.halfSize.y)),
                  hn::Mul(hn::Mul(at(2), byW), all(depthSign))};
  };
  const Corner a = project(0);
  const Corner b = project(1);
  const Corner c = project(2);
  const Floats rounding = hn::Mul(mostByW, all(2 * mesh.rounding));
  const Floats slack = hn::Add(all(grid.snapping), hn::Mul(rounding, all(std::max(grid.halfSize.x, grid.halfSize.y))));
  const Floats lowX = hn::Sub(leastOf(a.x, b.x, c.x), slack);
  const Floats lowY = hn::Sub(leastOf(a.y, b.y, c.y), slack);
  const Floats highX = hn::Add(mostOf(a.x, b.x, c.x), slack);
  const Floats highY = hn::Add(mostOf(a.y, b.y, c.y), slack);
  const Floats left = hn::Floor(hn::Max(lowX, hn::Zero(d)));
  const Floats bottom = hn::Floor(hn::Max(lowY, hn::Zero(d)));
  const Floats columns = hn::Sub(hn::Ceil(hn::Min(highX, all(2 * grid.halfSize.x))), left);
  const Floats rows = hn::Sub(hn::Ceil(hn::Min(highY, all(2 * grid.halfSize.y))), bottom);
  // What the driver clips becomes other triangles, which round in other ways.
  const auto tested = hn::And(hn::Gt(inside, all(2 * mesh.rounding)), hn::Le(hn::Mul(columns, rows), all(kMostPixels)));
  store(hn::IfThenElseZero(tested, left), out.pixels[0]);
  store(hn::IfThenElseZero(tested, bottom), out.pixels[1]);
  store(hn::IfThenElseZero(tested, columns), out.pixels[2]);
  store(hn::IfThenElseZero(tested, rows), out.pixels[3]);

  const auto crossOf = [&](Floats Corner::* u, Floats Corner::* v) HWY_ATTR {
    return hn::Sub(hn::Mul(hn::Sub(b.*u, a.*u), hn::Sub(c.*v, a.*v)),
                   hn::Mul(hn::Sub(c.*u, a.*u), hn::Sub(b.*v, a.*v)));
  };
  const Floats area = crossOf(&Corner::x, &Corner::y);
  const Floats sign = mesh.keptWinding == 0 ? hn::CopySign(all(1), area) : all(mesh.keptWinding);
  const Floats margin = hn::Mul(slack, hn::Add(hn::Sub(highX, lowX), hn::Sub(highY, lowY)));
  const auto storeEdge = [&](const Corner& from, const Corner& to, std::array<Setups::Values, 3>& edge) HWY_ATTR {
    const Floats byX = hn::Mul(hn::Sub(from.y, to.y), sign);
    const Floats byY = hn::Mul(hn::Sub(to.x, from.x), sign);
    store(byX, edge[0]);
    store(byY, edge[1]);
    store(hn::Add(margin, hn::Add(hn::Mul(byX, hn::Sub(left, from.x)), hn::Mul(byY, hn::Sub(bottom, from.y)))),
          edge[2]);
  };
  storeEdge(a, b, out.edges[0]);
  storeEdge(b, c, out.edges[1]);
  storeEdge(c, a, out.edges[2]);
  store(margin, out.margin);

  // The driver follows the plane to samples that snapping has brought inside, and a sliver's plane may be any.
  const Floats rise = hn::Add(hn::Abs(crossOf(&Corner::z, &Corner::y)), hn::Abs(crossOf(&Corner::x, &Corner::z)));
  const Floats slope = hn::Div(rise, hn::Max(hn::Abs(area), all(1e-20F)));
  const Floats doubt = hn::Add(hn::Add(all(5e-7F), rounding), hn::Mul(slope, hn::Add(slack, slack)));
  store(hn::Sub(leastOf(a.z, b.z, c.z), doubt), out.nearest);
  store(hn::Add(mostOf(a.z, b.z, c.z), doubt), out.farthest);
}

/// Calls `visit(depths, least)` for each run of samples around a triangle, with the least of its edge functions there,
/// until that returns true.
template <class Buffer, class Visit>
HWY_INLINE bool anyRun(Buffer& buffer, const ScreenTriangle& triangle, const Visit& visit) {
  const Lanes d;
  const int samples = buffer.samples;
  const int pixelsInRun = samples == 1 ? SampleDepths::kRun : SampleDepths::kRun / samples;
  const Floats step = hn::Set(d, static_cast<float>(pixelsInRun));
  const auto [left, bottom, columns, rows] = triangle.pixels;
  for (std::size_t lane = 0; lane < SampleDepths::kRun; lane += hn::Lanes(d)) {
    auto* row = &buffer.depths[static_cast<std::size_t>(bottom) * buffer.rowLength +
                               static_cast<std::size_t>(left * samples) + lane];
    Floats y = hn::LoadU(d, &buffer.ys[lane]);
    for (int line = 0; line < rows; ++line, row += buffer.rowLength, y = hn::Add(y, hn::Set(d, 1))) {
      Floats x = hn::LoadU(d, &buffer.xs[lane]);
      for (std::ptrdiff_t column = 0; column < columns; column += pixelsInRun, x = hn::Add(x, step)) {
        const auto edge = [&](const std::array<float, 3>& own) HWY_ATTR {
          return hn::Add(hn::Mul(hn::Set(d, own[0]), x), hn::Add(hn::Mul(hn::Set(d, own[1]), y), hn::Set(d, own[2])));
        };
        if (visit(row + column * samples,
                  leastOf(edge(triangle.edges[0]), edge(triangle.edges[1]), edge(triangle.edges[2]))))
          return true;
      }
    }
  }
  return false;
}

HWY_INLINE auto mayShow(const ScreenTriangle& triangle, Floats depths, Floats least) {
  return hn::And(hn::Ge(least, hn::Zero(Lanes())), hn::Le(hn::Set(Lanes(), triangle.nearest), depths));
}

void drawSamples(SampleDepths& buffer, const PlacedMesh& mesh, const SampleGrid& grid, const ClipBlock& block,
                 std::span<const std::uint32_t> vertices, std::uint64_t candidates, bool occlude,
                 VisibleTriangles& showing) {
  const Lanes d;
  Setups setups;  // NOLINT(*-member-init): filled as it is used.
  for (std::size_t first = 0; first < vertices.size() / 3; first += hn::Lanes(d)) {
    if ((candidates >> first & ((1U << hn::Lanes(d)) - 1)) != 0)
      setUp(mesh, grid, buffer.depthSign, block, first, setups);
  }
  for (; candidates != 0; candidates &= candidates - 1) {
    const auto i = static_cast<std::size_t>(std::countr_zero(candidates));
    const auto edge = [&](std::size_t k) {
      return std::array{setups.edges[k][0][i], setups.edges[k][1][i], setups.edges[k][2][i]};
    };
    const auto whole = [&](std::size_t k) { return static_cast<std::int16_t>(setups.pixels[k][i]); };
    const ScreenTriangle triangle{{edge(0), edge(1), edge(2)},
                                  setups.nearest[i],
                                  {whole(0), whole(1), whole(2), whole(3)},
                                  {vertices[3 * i], vertices[3 * i + 1], vertices[3 * i + 2]}};
    const Floats sure = hn::Set(d, occlude ? 2 * setups.margin[i] : std::numeric_limits<float>::infinity());
    const Floats farthest = hn::Set(d, setups.farthest[i]);
    auto shows = hn::MaskFromVec(hn::Zero(d));
    anyRun(buffer, triangle, [&](float* run, Floats least) HWY_ATTR {
      const Floats depths = hn::LoadU(d, run);
      shows = hn::Or(shows, mayShow(triangle, depths, least));
      hn::StoreU(hn::IfThenElse(hn::And(hn::Gt(least, sure), hn::Lt(farthest, depths)), farthest, depths), d, run);
      return false;
    });
    const auto [left, bottom, columns, rows] = triangle.pixels;
    if (columns > 0) {
      if (hn::AllFalse(d, shows)) continue;
      buffer.low = glm::min(buffer.low, {left, bottom});
      buffer.high = glm::max(buffer.high, {left + columns, bottom + rows});
    }
    if (showing.testsAgain) {
      showing.triangles.push_back(triangle);
    } else {
      for (const std::uint32_t vertex : triangle.vertices) showing.vertices.push_back(vertex);
    }
  }
}

std::uint32_t* keepShowingTriangles(const SampleDepths& buffer, const SampleDepths& other,
                                    std::span<const ScreenTriangle> triangles, std::uint32_t* vertices) {
  for (const ScreenTriangle& triangle : triangles) {
    const auto showsIn = [&](const float* run, Floats least) HWY_ATTR {
      return !hn::AllFalse(Lanes(),
                           mayShow(triangle,
                                   hn::Min(hn::LoadU(Lanes(), run),
                                           hn::LoadU(Lanes(), other.depths.data() + (run - buffer.depths.data()))),
                                   least));
    };
    if (triangle.pixels[2] == 0 || anyRun(buffer, triangle, showsIn))
      vertices = std::copy_n(triangle.vertices.begin(), 3, vertices);
  }
  return vertices;
}

}  // namespace
}  // namespace vitrail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vitrail {

HWY_EXPORT(drawSamples);           // NOLINT(modernize-avoid-c-arrays, readability-identifier-naming)
HWY_EXPORT(keepShowingTriangles);  // NOLINT(modernize-avoid-c-arrays, readability-identifier-naming)

void drawSamples(SampleDepths& buffer, const PlacedMesh& mesh, const SampleGrid& grid, const ClipBlock& block,
                 std::span<const std::uint32_t> vertices, std::uint64_t candidates, bool occlude,
                 VisibleTriangles& showing) {
  HWY_DYNAMIC_DISPATCH(drawSamples)(buffer, mesh, grid, block, vertices, candidates, occlude, showing);
}

std::uint32_t* keepShowingTriangles(const SampleDepths& buffer, const SampleDepths& other,
                                    std::span<const ScreenTriangle> triangles, std::uint32_t* vertices) {
  return HWY_DYNAMIC_DISPATCH(keepShowingTriangles)(buffer, other, triangles, vertices);
}

}  // namespace vitrail
#endif
