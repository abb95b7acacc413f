#include "scene/pose.h"

namespace vitrail {
namespace {

/// Weights that are not negative and sum to 1, so that a skinned vertex lies between its joints' versions of it.
glm::vec4 jointShares(glm::vec4 weights) {
  weights = glm::max(weights, 0.0F);
  const float sum = weights.x + weights.y + weights.z + weights.w;
  return sum > 0 ? weights / sum : glm::vec4(1, 0, 0, 0);
}

struct PoseReach {
  std::vector<Box> byJoint;   ///< Around the vertices that each joint moves.
  std::vector<Box> byTarget;  ///< Around the offsets of each morph target.
};

PoseReach measureReach(const MeshData& data) {
  PoseReach reach;
  for (std::size_t vertex = 0; vertex < data.joints.size(); ++vertex) {
    const glm::vec4 shares = jointShares(data.weights[vertex]);
    for (int i = 0; i < 4; ++i) {
      if (shares[i] == 0) continue;
      const std::size_t joint = data.joints[vertex][i];
      if (joint >= reach.byJoint.size()) reach.byJoint.resize(joint + 1);
      reach.byJoint[joint].add(data.positions[vertex]);
    }
  }
  for (const MorphTarget& target : data.morphTargets) {
    Box& box = reach.byTarget.emplace_back(Box{glm::vec3(0), glm::vec3(0)});
    for (const glm::vec3 offset : target.positions) box.add(offset);
  }
  return reach;
}

const Affine& jointOf(const Pose& pose, std::size_t joint) {
  return pose.worldFromModel[std::min(joint, pose.worldFromModel.size() - 1)];
}

}  // namespace

Box posedBox(const MeshState& mesh, const Pose& pose) {
  const auto& reach = mesh.poseBounds.get<PoseReach>(mesh.revision(), [&] { return measureReach(mesh.data); });
  glm::vec3 down(0);
  glm::vec3 up(0);
  for (std::size_t i = 0; i < pose.morphCount(mesh); ++i) {
    const glm::vec3 one = reach.byTarget[i].min * pose.morphWeights[i];
    const glm::vec3 other = reach.byTarget[i].max * pose.morphWeights[i];
    down += glm::min(one, other);
    up += glm::max(one, other);
  }
  if (!pose.skins(mesh)) return {mesh.box.min + down, mesh.box.max + up};
  Box box;
  for (std::size_t joint = 0; joint < reach.byJoint.size(); ++joint) {
    const Box& moved = reach.byJoint[joint];
    box.add(transformed({moved.min + down, moved.max + up}, glm::mat4(jointOf(pose, joint))));
  }
  return box;
}

glm::vec3 posedVertex(const MeshState& mesh, const Pose& pose, std::size_t vertex) {
  glm::vec3 position = mesh.data.positions[vertex];
  for (std::size_t i = 0; i < pose.morphCount(mesh); ++i) {
    const std::vector<glm::vec3>& offsets = mesh.data.morphTargets[i].positions;
    if (!offsets.empty()) position += offsets[vertex] * pose.morphWeights[i];
  }
  if (!pose.skins(mesh)) return position;
  const glm::vec4 shares = jointShares(mesh.data.weights[vertex]);
  glm::vec3 skinned(0);
  for (int i = 0; i < 4; ++i) skinned += placed(jointOf(pose, mesh.data.joints[vertex][i]), position) * shares[i];
  return skinned;
}

}  // namespace vitrail
