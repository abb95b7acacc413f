#include <vitrail/geometry/affine.h>
#include <vitrail/geometry/frames.h>

#include <glm/gtc/quaternion.hpp>
#include <numbers>

#include "geometry/checks.h"

namespace vitrail {
namespace {

/// The affine map that does `linear` and leaves `center` in place.
template <glm::length_t Size>
glm::mat<Size + 1, Size + 1, float> keepingFixed(glm::vec<Size, float> center,
                                                 const glm::mat<Size, Size, float>& linear) {
  glm::mat<Size + 1, Size + 1, float> affine(linear);
  affine[Size] = {center - linear * center, 1};
  require(isFinite(affine), "a transform needs finite values");
  return affine;
}

template <glm::length_t Size>
glm::mat<Size, Size, float> mirroring(glm::vec<Size, float> unitNormal) {
  return glm::mat<Size, Size, float>(1) - 2.0F * glm::outerProduct(unitNormal, unitNormal);
}

}  // namespace

glm::mat3 translation(glm::vec2 offset) { return {{1, 0, 0}, {0, 1, 0}, asPoint(offset)}; }

glm::mat4 translation(glm::vec3 offset) { return {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, asPoint(offset)}; }

glm::mat3 rotationAbout(glm::vec2 center, float radians) {
  const glm::vec2 x(std::cos(radians), std::sin(radians));
  return keepingFixed(center, glm::mat2(x, {-x.y, x.x}));
}

glm::mat4 rotationAbout(glm::vec3 pointOnAxis, glm::vec3 axis, float radians) {
  const glm::quat turn = glm::angleAxis(radians, unit(axis, "an axis must be finite and not zero"));
  return keepingFixed(pointOnAxis, glm::mat3_cast(turn));
}

glm::mat4 rotationOntoZ(glm::vec3 vector) {
  const glm::vec3 from = unit(vector, "a direction must be finite and not zero");
  const glm::vec3 axis = unitOr({from.y, -from.x, 0}, {1, 0, 0});
  return rotationAbout(glm::vec3(0), axis, std::atan2(std::hypot(from.x, from.y), from.z));
}

glm::mat3 scalingAbout(glm::vec2 center, glm::vec2 factors) {
  return keepingFixed(center, glm::mat2({factors.x, 0}, {0, factors.y}));
}

glm::mat4 scalingAbout(glm::vec3 center, glm::vec3 factors) {
  return keepingFixed(center, glm::mat3({factors.x, 0, 0}, {0, factors.y, 0}, {0, 0, factors.z}));
}

glm::mat3 reflectionInLine(glm::vec2 pointOnLine, glm::vec2 direction) {
  return keepingFixed(pointOnLine, mirroring(perpendicular(direction)));
}

glm::mat4 reflectionInPlane(glm::vec3 pointOnPlane, glm::vec3 normal) {
  return keepingFixed(pointOnPlane, mirroring(unit(normal, "a normal must be finite and not zero")));
}

}  // namespace vitrail
