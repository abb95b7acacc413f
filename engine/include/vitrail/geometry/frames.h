#pragma once

#include <vitrail/core/export.h>
#include <vitrail/core/glm_settings.h>

#include <glm/mat2x2.hpp>
#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

// A frame is a matrix whose columns are its axes and its origin: 3x3 in 2D and 4x4 in 3D. Frames compose by
// multiplication, as in worldFromParent * parentFromChild. Degenerate input throws `ErrorCode::invalidArgument`.

namespace vitrail {

/// Homogeneous coordinates with w = 1.
[[nodiscard]] inline glm::vec3 asPoint(glm::vec2 position) { return {position, 1}; }
[[nodiscard]] inline glm::vec4 asPoint(glm::vec3 position) { return {position, 1}; }
/// Homogeneous coordinates with w = 0: a direction, and equally the point at infinity that way.
[[nodiscard]] inline glm::vec3 asDirection(glm::vec2 vector) { return {vector, 0}; }
[[nodiscard]] inline glm::vec4 asDirection(glm::vec3 vector) { return {vector, 0}; }

/// Divides by w. Throws if the point goes to infinity.
[[nodiscard]] VITRAIL_API glm::vec2 transformPoint(const glm::mat3& matrix, glm::vec2 position);
[[nodiscard]] VITRAIL_API glm::vec3 transformPoint(const glm::mat4& matrix, glm::vec3 position);
/// Leaves out the translation.
[[nodiscard]] VITRAIL_API glm::vec2 transformDirection(const glm::mat3& affine, glm::vec2 vector);
[[nodiscard]] VITRAIL_API glm::vec3 transformDirection(const glm::mat4& affine, glm::vec3 vector);

/// The inverse of any frame, transform or projection. Throws for a singular one.
[[nodiscard]] VITRAIL_API glm::mat3 inverted(const glm::mat3& matrix);
[[nodiscard]] VITRAIL_API glm::mat4 inverted(const glm::mat4& matrix);
/// The inverse, by transposition, of a frame with orthonormal axes.
[[nodiscard]] VITRAIL_API glm::mat3 rigidInverse(const glm::mat3& frame);
[[nodiscard]] VITRAIL_API glm::mat4 rigidInverse(const glm::mat4& frame);
/// Takes coordinates in the source frame to those of the same point in the target frame.
[[nodiscard]] VITRAIL_API glm::mat3 changeOfFrame(const glm::mat3& worldFromSource, const glm::mat3& worldFromTarget);
[[nodiscard]] VITRAIL_API glm::mat4 changeOfFrame(const glm::mat4& worldFromSource, const glm::mat4& worldFromTarget);

/// A unit vector at right angles to `vector`, which may have any length but zero. In 2D it points to the left.
[[nodiscard]] VITRAIL_API glm::vec2 perpendicular(glm::vec2 vector);
[[nodiscard]] VITRAIL_API glm::vec3 perpendicular(glm::vec3 vector);
/// A right-handed orthonormal basis whose third column points along `z`.
[[nodiscard]] VITRAIL_API glm::mat3 basisAround(glm::vec3 z);
/// Normalizes column X, removes X from Y and normalizes that, then sets Z to X x Y.
[[nodiscard]] VITRAIL_API glm::mat3 gramSchmidt(const glm::mat3& axes);

/// Axes of any length at any angle, in 2 or 3 dimensions. The contravariant coordinates of a vector are the amounts of
/// each axis that sum to it, and the covariant ones are its dot products with the axes.
template <glm::length_t Dimensions>
class VITRAIL_API ObliqueBasis {
 public:
  using Vector = glm::vec<Dimensions, float>;
  using Matrix = glm::mat<Dimensions, Dimensions, float>;

  /// One axis a column. Throws unless they are independent.
  explicit ObliqueBasis(const Matrix& axes);

  [[nodiscard]] Vector contravariant(Vector cartesian) const { return inverseAxes_ * cartesian; }
  [[nodiscard]] Vector covariant(Vector cartesian) const { return cartesian * axes_; }
  [[nodiscard]] Vector fromContravariant(Vector coordinates) const { return axes_ * coordinates; }
  [[nodiscard]] Vector fromCovariant(Vector coordinates) const { return coordinates * inverseAxes_; }
  /// Takes contravariant coordinates to covariant ones.
  [[nodiscard]] Matrix metric() const;
  /// The dot product of two vectors that are given in contravariant coordinates.
  [[nodiscard]] float dot(Vector first, Vector second) const;

 private:
  Matrix axes_;
  Matrix inverseAxes_;
};

}  // namespace vitrail
