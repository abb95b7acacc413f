#pragma once

#include "render/gpu.h"
#include "visibility/kernels.h"
#include "visibility/view.h"

namespace vitrail {

/// Streams each object's MVP, material values and pose to the GPU. It appends to a ring of regions in one buffer,
/// and takes fresh memory if the GPU has not finished with the next region, so it never waits for a draw.
class InstanceStream {
 public:
  explicit InstanceStream(Gpu& gpu) : gpu_(gpu), buffer_(gpu.gl) {}

  /// Returns the index in the buffer of the first item's instance. `anyPosed` says whether an item is skinned or
  /// morphed.
  std::size_t write(const SceneData& scene, const Viewpoint& viewpoint, std::span<const DrawItem> items, bool anyPosed);

  [[nodiscard]] GLuint buffer() const { return buffer_.name(); }
  [[nodiscard]] GLuint poses() const { return poses_.name(); }

 private:
  void makeRoom(std::size_t count);
  void writePoses(const SceneData& scene, std::span<const DrawItem> items, Instance* instances);

  Gpu& gpu_;
  gl::Buffer buffer_;
  std::size_t regionSize_ = 0;
  std::size_t region_ = 0;
  std::size_t used_ = 0;  ///< Of the current region.
  std::array<gl::Fence, 3> fences_;
  gl::Texture poses_;
  std::vector<glm::vec4> texels_;
};

}  // namespace vitrail
