#pragma once

#include <vitrail/scene/scene.h>

#include "asset/mesh/mesh_state.h"
#include "geometry/placement.h"

namespace vitrail {

/// How one node bends its mesh. shaders/mesh/pose.glsl does on the GPU what `posedVertex` does here.
struct Pose {
  Skin skin;
  std::vector<Affine> worldFromModel;   ///< One a joint.
  std::vector<std::uint32_t> bindings;  ///< One a joint: its number in `SkinBindings`.
  std::vector<float> morphWeights;

  [[nodiscard]] bool skins(const MeshState& mesh) const { return !skin.joints.empty() && !mesh.data.joints.empty(); }
  [[nodiscard]] std::size_t morphCount(const MeshState& mesh) const {
    return std::min(morphWeights.size(), mesh.data.morphTargets.size());
  }
};

/// For `forEachRange`, since work on a pose goes through all its joints.
inline constexpr std::size_t kPosesInRange = 64;

/// All are in world space if the pose skins the mesh, and else in model space.
[[nodiscard]] Box posedBox(const MeshState& mesh, const Pose& pose);
[[nodiscard]] glm::vec3 posedVertex(const MeshState& mesh, const Pose& pose, std::size_t vertex);
void poseVertices(const MeshState& mesh, const Pose& pose, std::vector<glm::vec3>& positions);

}  // namespace vitrail
