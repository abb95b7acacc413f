#pragma once

#include <vitrail/core/export.h>
#include <vitrail/scene/scene.h>

#include <optional>

// Ways to move a node from where it is. A zero axis throws, as does a world frame under a parent of zero scale.
namespace vitrail {

/// The frame that a vector or a point is given in.
enum class Frame { own, parent, world };

/// In its own frame, the node's scale applies to `offset`.
VITRAIL_API void moveNode(Scene& scene, Node node, glm::vec3 offset, Frame frame = Frame::own);
/// Counter-clockwise as seen from the tip of `axis`, which passes through `pivot` or else the node's origin.
VITRAIL_API void turnNode(Scene& scene, Node node, glm::vec3 axis, float radians, Frame frame = Frame::own,
                          std::optional<glm::vec3> pivot = std::nullopt);
/// Points the node's -Z, along which cameras look and lights shine, at `target`. Both vectors are in world space.
VITRAIL_API void aimNode(Scene& scene, Node node, glm::vec3 target, glm::vec3 up = {0, 1, 0});
/// The centre of the node's bounds in view space, or its origin if nothing at or below it is drawn.
[[nodiscard]] VITRAIL_API glm::vec3 centerInView(const Scene& scene, Node node, const Camera& camera);

}  // namespace vitrail
