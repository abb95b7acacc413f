#pragma once

#include <vitrail/asset/mesh.h>
#include <vitrail/core/export.h>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

// Each shape is centred on the origin, with its axis along Y. Surfaces have normals and UVs.
// Sizes must be finite and not negative, and `segments` go around the axis: 3 to 4096.
namespace vitrail {

[[nodiscard]] VITRAIL_API Mesh cubeMesh(glm::vec3 size = glm::vec3(1));
/// Faces +Y, with `cells` along each side, and v growing towards -Z.
[[nodiscard]] VITRAIL_API Mesh planeMesh(glm::vec2 size = glm::vec2(1), int cells = 1);
[[nodiscard]] VITRAIL_API Mesh sphereMesh(float radius = 0.5F, int segments = 48);
[[nodiscard]] VITRAIL_API Mesh cylinderMesh(float radius = 0.5F, float height = 1, int segments = 48);
[[nodiscard]] VITRAIL_API Mesh coneMesh(float radius = 0.5F, float height = 1, int segments = 48);
/// `radius` goes to the middle of the tube.
[[nodiscard]] VITRAIL_API Mesh torusMesh(float radius = 0.35F, float tubeRadius = 0.15F, int segments = 48);
/// Lines in the XZ plane.
[[nodiscard]] VITRAIL_API Mesh gridMesh(float size = 10, int cells = 10);
/// Red, green and blue lines from the origin along +X, +Y and +Z.
[[nodiscard]] VITRAIL_API Mesh axesMesh(float length = 1);

}  // namespace vitrail
