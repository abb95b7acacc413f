#include <vitrail/geometry/clipping.h>

#include <bit>

#include "geometry/checks.h"

namespace vitrail {
namespace {

// A volume numbers its sides like the bits of an outcode, and gives the bound that each puts on its axis.

template <glm::length_t Size>
struct BoxVolume {
  using Point = glm::vec<Size, float>;
  using Wide = glm::vec<Size, double>;
  static constexpr int kSides = 2 * Size;

  BoxVolume(Point least, Point most) : min(least), max(most) {
    require(glm::all(glm::lessThanEqual(min, max)), "a box to clip against must not be empty");
  }
  [[nodiscard]] double bound(int side, const Wide&) const { return (side % 2 == 0 ? min : max)[side / 2]; }

  Point min;
  Point max;
};

struct ClipVolume {
  using Point = glm::vec4;
  using Wide = glm::dvec4;
  static constexpr int kSides = 6;

  [[nodiscard]] static double bound(int side, const Wide& point) { return side % 2 == 0 ? -point.w : point.w; }
};

template <class Volume>
double depthInside(const Volume& volume, int side, const typename Volume::Wide& point) {
  const double above = point[side / 2] - volume.bound(side, point);
  return side % 2 == 0 ? above : -above;
}

template <class Volume>
Outcode outcodeIn(const Volume& volume, const typename Volume::Wide& point) {
  require(isFinite(point), "clipping needs finite coordinates");
  Outcode code = 0;
  for (int side = 0; side < Volume::kSides; ++side) {
    if (depthInside(volume, side, point) < 0) code |= 1U << static_cast<unsigned>(side);
  }
  return code;
}

/// Always from the inside out, so that an edge is cut at the same place whichever way it runs.
template <class Volume, class Wide>
Wide crossing(const Volume& volume, int side, const Wide& inside, const Wide& outside) {
  const double depth = depthInside(volume, side, inside);
  Wide point = inside + (outside - inside) * (depth / (depth - depthInside(volume, side, outside)));
  point[side / 2] = volume.bound(side, point);
  return point;
}

/// Takes away what rounding left outside.
template <class Volume>
typename Volume::Point settled(const Volume& volume, typename Volume::Wide point) {
  for (int side = 0; side < Volume::kSides; ++side) {
    if (depthInside(volume, side, point) < 0) point[side / 2] = volume.bound(side, point);
  }
  return point;
}

template <class Volume, class Point = typename Volume::Point>
std::optional<Segment<Point>> cohenSutherland(const Volume& volume, typename Volume::Wide from,
                                              typename Volume::Wide to) {
  // Each side is cut once at most, so rounding at a corner cannot make this go round for ever.
  for (Outcode cut = 0;;) {
    const Outcode fromCode = outcodeIn(volume, from) & ~cut;
    const Outcode toCode = outcodeIn(volume, to) & ~cut;
    if ((fromCode & toCode) != 0) return std::nullopt;
    if ((fromCode | toCode) == 0) return Segment<Point>{settled(volume, from), settled(volume, to)};
    const int side = std::countr_zero(fromCode != 0 ? fromCode : toCode);
    if (fromCode != 0) {
      from = crossing(volume, side, to, from);
    } else {
      to = crossing(volume, side, from, to);
    }
    cut |= 1U << static_cast<unsigned>(side);
  }
}

template <class Volume, class Point>
std::vector<Point> sutherlandHodgman(const Volume& volume, std::span<const Point> corners) {
  using Wide = typename Volume::Wide;
  std::vector<Wide> kept(corners.begin(), corners.end());
  for (const Wide& corner : kept) require(isFinite(corner), "clipping needs finite coordinates");
  for (int side = 0; side < Volume::kSides && !kept.empty(); ++side) {
    const std::vector<Wide> before = std::exchange(kept, {});
    Wide previous = before.back();
    for (const Wide& corner : before) {
      const double was = depthInside(volume, side, previous);
      const double is = depthInside(volume, side, corner);
      if (was > 0 && is < 0) kept.push_back(crossing(volume, side, previous, corner));
      if (was < 0 && is > 0) kept.push_back(crossing(volume, side, corner, previous));
      if (is >= 0) kept.push_back(corner);
      previous = corner;
    }
  }
  std::vector<Point> result;
  if (kept.size() < 3) return result;
  result.reserve(kept.size());
  for (const Wide& corner : kept) result.push_back(settled(volume, corner));
  return result;
}

}  // namespace

Outcode outcode(glm::vec2 point, const Box2& box) { return outcodeIn(BoxVolume<2>(box.min, box.max), point); }
Outcode outcode(glm::vec3 point, const Box& box) { return outcodeIn(BoxVolume<3>(box.min, box.max), point); }
Outcode outcode(glm::vec4 clipPoint) { return outcodeIn(ClipVolume(), clipPoint); }

std::optional<Segment<glm::vec2>> clipSegment(glm::vec2 from, glm::vec2 to, const Box2& box) {
  return cohenSutherland(BoxVolume<2>(box.min, box.max), from, to);
}

std::optional<Segment<glm::vec3>> clipSegment(glm::vec3 from, glm::vec3 to, const Box& box) {
  return cohenSutherland(BoxVolume<3>(box.min, box.max), from, to);
}

std::optional<Segment<glm::vec4>> clipSegment(glm::vec4 clipFrom, glm::vec4 clipTo) {
  return cohenSutherland(ClipVolume(), clipFrom, clipTo);
}

std::vector<glm::vec2> clipPolygon(std::span<const glm::vec2> corners, const Box2& box) {
  return sutherlandHodgman(BoxVolume<2>(box.min, box.max), corners);
}

std::vector<glm::vec3> clipPolygon(std::span<const glm::vec3> corners, const Box& box) {
  return sutherlandHodgman(BoxVolume<3>(box.min, box.max), corners);
}

std::vector<glm::vec4> clipPolygon(std::span<const glm::vec4> clipCorners) {
  return sutherlandHodgman(ClipVolume(), clipCorners);
}

}  // namespace vitrail
