#pragma once

#include <vitrail/core/export.h>
#include <vitrail/geometry/bounds.h>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <optional>
#include <span>
#include <vector>

// Clipping against a rectangle, a box, or the volume -w <= x, y, z <= w of clip space. Boundaries count as inside.
// Coordinates that are not finite, and volumes that are inside out, throw `ErrorCode::invalidArgument`.

namespace vitrail {

/// The sides of a volume that a point lies beyond, one bit each. Zero is inside.
using Outcode = unsigned;
inline constexpr Outcode kOutLeft = 1;
inline constexpr Outcode kOutRight = 2;
inline constexpr Outcode kOutBelow = 4;
inline constexpr Outcode kOutAbove = 8;
inline constexpr Outcode kOutNear = 16;  ///< Below the least z, as in clip space.
inline constexpr Outcode kOutFar = 32;

/// An axis-aligned rectangle.
struct Box2 {
  glm::vec2 min{0};
  glm::vec2 max{1};
};

template <class Point>
struct Segment {
  Point from{0};
  Point to{0};
};

[[nodiscard]] VITRAIL_API Outcode outcode(glm::vec2 point, const Box2& box);
[[nodiscard]] VITRAIL_API Outcode outcode(glm::vec3 point, const Box& box);
[[nodiscard]] VITRAIL_API Outcode outcode(glm::vec4 clipPoint);

/// The part inside, in the same direction, by Cohen and Sutherland's method.
[[nodiscard]] VITRAIL_API std::optional<Segment<glm::vec2>> clipSegment(glm::vec2 from, glm::vec2 to, const Box2& box);
[[nodiscard]] VITRAIL_API std::optional<Segment<glm::vec3>> clipSegment(glm::vec3 from, glm::vec3 to, const Box& box);
/// Before the division by w, so that a segment may cross the plane of the eye.
[[nodiscard]] VITRAIL_API std::optional<Segment<glm::vec4>> clipSegment(glm::vec4 clipFrom, glm::vec4 clipTo);

/// The part inside, by Sutherland and Hodgman's method. The pieces of a concave polygon stay joined along the sides.
[[nodiscard]] VITRAIL_API std::vector<glm::vec2> clipPolygon(std::span<const glm::vec2> corners, const Box2& box);
[[nodiscard]] VITRAIL_API std::vector<glm::vec3> clipPolygon(std::span<const glm::vec3> corners, const Box& box);
[[nodiscard]] VITRAIL_API std::vector<glm::vec4> clipPolygon(std::span<const glm::vec4> clipCorners);

}  // namespace vitrail
