#pragma once

#include "gl/stream_buffer.h"
#include "render/base/gpu.h"
#include "render/base/prepared_view.h"
#include "render/base/shader_inputs.h"
#include "render/resources/mesh_pool.h"
#include "visibility/instance_kernel.h"

namespace vitrail {

/// Streams each object's MVP, material values and pose to the GPU.
class InstanceStream {
 public:
  InstanceStream(Gpu& gpu, MeshPool& pool) : gpu_(gpu), pool_(pool), stream_(gpu.device, sizeof(Instance)) {}

  /// One instance for each item of the view's list, in its order, then the table by which merged vertices find theirs,
  /// and then the items' instanced uniforms.
  void write(const PreparedView& view);

  [[nodiscard]] const gl::StreamBuffer::Range& range() const { return range_; }
  /// What shaders/mesh/instance.glsl and pose.glsl read.
  [[nodiscard]] ShaderInputs inputs() const {
    return {{"vt_instances", range_.texture}, {"vt_slotTexels", slotTexels_}, {"vt_poses", poses_.ref()}};
  }
  /// `vt_uniformTexels` of shaders/mesh/instanced_uniforms.glsl, for the batch of an item.
  [[nodiscard]] glm::ivec2 uniformTexelsOf(std::size_t item) const;
  /// What was written for one item.
  [[nodiscard]] Instance instanceOf(const PreparedView& view, std::size_t item) const;
  /// By item, for those that are merged.
  [[nodiscard]] std::span<const MeshPool::Place> places() const { return places_; }

 private:
  static constexpr int kPoseTableWidth = 1024;
  static constexpr std::size_t kTexelBytes = 16;

  /// Where an item's pose starts in the table.
  struct PoseStart {
    std::size_t item;
    std::array<std::uint16_t, 2> texel;
    const Pose* pose;
  };

  /// A batch with instanced uniforms.
  struct UniformRun {
    DrawBatch batch;
    std::size_t firstTexel;  ///< From the start of the range.
    std::size_t texelsEach;
  };

  /// Returns where they end, in texels.
  std::size_t placeUniforms(const PreparedView& view, std::size_t firstTexel);
  void gatherPoses(const PreparedView& view);
  /// Returns whether any item is merged.
  bool takeSlots(const PreparedView& view);

  Gpu& gpu_;
  MeshPool& pool_;
  gl::StreamBuffer stream_;
  gl::StreamBuffer::Range range_;
  gl::Texture poses_;
  std::vector<glm::vec4> texels_;
  std::vector<PoseStart> poseStarts_;
  std::vector<UniformRun> uniformRuns_;
  std::vector<MeshPool::Place> places_;
  std::vector<std::uint32_t> instanceOfSlot_;
  glm::ivec2 slotTexels_{0};  ///< Where the instances and that table start.
};

}  // namespace vitrail
