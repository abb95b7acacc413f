#pragma once

#include "asset/shader_state.h"
#include "scene/scene_data.h"

namespace vitrail {

/// A camera with the planes that its lens left open.
struct FittedCamera {
  Camera camera;
  bool cutsNearThings = false;  ///< Something is nearer than the depth buffer allows the near plane to come.
};

/// Around a refreshed scene, and around where shaders that state a margin may move its vertices: those of its
/// materials, and that of a pass unless it is null.
[[nodiscard]] Box reachOf(const SceneData& scene, const ShaderState* ofPass);

/// Fits the planes around a refreshed scene, and then pulls the near one in front of whatever it would cut off in a
/// view of that aspect, the caps on `cappedPlanes` too. All layers count, so that passes over one scene agree.
[[nodiscard]] FittedCamera fitPlanes(const Camera& camera, const SceneData& scene, float aspect,
                                     const ShaderState* ofPass = nullptr, std::span<const glm::vec4> cappedPlanes = {});

}  // namespace vitrail
