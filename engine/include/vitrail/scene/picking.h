#pragma once

#include <vitrail/core/export.h>
#include <vitrail/geometry/ray.h>
#include <vitrail/scene/scene.h>

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace vitrail {

/// Where a ray meets a scene, in world space.
struct Hit {
  Node node{};
  std::size_t triangle = 0;  ///< For `Mesh::triangle`; or the number of a line or point in its mesh.
  glm::vec3 point{0};
  glm::vec3 normal{0};  ///< Of the triangle's front, of unit length. A line or point faces the ray.
  float distance = 0;   ///< For `Ray::at`.
};

/// The first triangle of a visible node along the ray, met from either side, as skinned and morphed. Shaders and alpha
/// are not looked at. The first pick at a large mesh builds a tree over it, which later ones share.
/// The ray passes through what `clipPlanes` cut away; they mean what those of a `Pass` do, and must be finite.
[[nodiscard]] VITRAIL_API std::optional<Hit> pick(const Scene& scene, const Ray& ray, Layers layers = kAllLayers,
                                                  std::span<const glm::vec4> clipPlanes = {});

struct PickOptions {
  float radius = 4;  ///< How far beyond its edge, in pixels, a line or point is still found.
  // These mean what those of a `Pass` do.
  Layers layers = kAllLayers;
  std::vector<glm::vec4> clipPlanes{};
  bool caps = false;
  std::optional<float> lineWidth{};
  std::optional<float> pointSize{};
  /// Whether the depth test keeps the greater z of NDC. Only this can tell that a parallel `Lens::clipFromView` has
  /// reversed depth; a perspective shows it by itself.
  bool keepsGreaterDepth = false;
};

/// What is under a cursor, which is measured in pixels from the top left of the view. That is the line or point nearest
/// to it within the radius, of those that no triangle hides; or else a cap, or what `pick` finds. As in a pass,
/// nothing outside the lens's near and far planes is found, or hides anything; a plane that the lens leaves open
/// rejects nothing. Distances are from the near plane, or from the eye of a perspective that leaves that plane open.
[[nodiscard]] VITRAIL_API std::optional<Hit> pickAt(const Scene& scene, const Camera& camera, glm::vec2 cursor,
                                                    glm::vec2 viewSize, const PickOptions& options = {});

}  // namespace vitrail
