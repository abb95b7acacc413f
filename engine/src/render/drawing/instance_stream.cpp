#include "render/drawing/instance_stream.h"

#include "render/stores/texture_store.h"

namespace vitrail {
namespace {

constexpr int kPoseTableWidth = 1024;

GLsizeiptr instanceBytes(std::size_t count) { return static_cast<GLsizeiptr>(count * sizeof(Instance)); }

}  // namespace

void InstanceStream::makeRoom(std::size_t count) {
  if (used_ + count <= regionSize_) return;
  fences_[region_] = gl::Fence(gpu_.gl);
  // Any region that is free will do, and the lowest are the likeliest to be in the processor's cache.
  const std::size_t left = std::exchange(region_, (region_ + 1) % fences_.size());
  if (left != 0 && fences_[0].passed()) region_ = 0;
  used_ = 0;
  if (count <= regionSize_ && fences_[region_].passed()) return;
  if (count > regionSize_) regionSize_ = std::max(count + count / 2, std::size_t{4096});
  gpu_.gl.BufferData(GL_ARRAY_BUFFER, instanceBytes(regionSize_ * fences_.size()), nullptr, GL_STREAM_DRAW);
  fences_ = {};
}

std::size_t InstanceStream::write(const SceneData& scene, const Viewpoint& viewpoint, std::span<const DrawItem> items,
                                  bool anyPosed) {
  const gl::Device& gl = gpu_.gl;
  gl.BindBuffer(GL_ARRAY_BUFFER, buffer_.name());
  makeRoom(items.size());
  const std::size_t start = region_ * regionSize_ + std::exchange(used_, used_ + items.size());
  auto* instances = static_cast<Instance*>(
      gl.MapBufferRange(GL_ARRAY_BUFFER, instanceBytes(start), instanceBytes(items.size()),
                        GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_UNSYNCHRONIZED_BIT));
  if (!instances)
    throw Error(ErrorCode::context, "the driver gives no memory for instances: it has run out, or the context is lost");
  forEachRange(&gpu_.workers, items.size(), [&](std::size_t first, std::size_t end) {
    fillInstances(scene, viewpoint.clipFromRelative, viewpoint.eye, items.subspan(first, end - first),
                  instances + first);
  });
  if (anyPosed) writePoses(scene, items, instances);
  gl.UnmapBuffer(GL_ARRAY_BUFFER);
  if (anyPosed) uploadTable(gpu_, poses_, texels_, kPoseTableWidth);
  return start;
}

// shaders/mesh/pose.glsl describes the layout.
void InstanceStream::writePoses(const SceneData& scene, std::span<const DrawItem> items, Instance* instances) {
  texels_.clear();
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!items[i].skinned && !items[i].morphed) continue;
    const Pose& pose = *scene.poseAt(items[i].row);
    const std::size_t head = texels_.size();
    instances[i].pose = {static_cast<std::uint16_t>(head % kPoseTableWidth),
                         static_cast<std::uint16_t>(head / kPoseTableWidth)};
    texels_.emplace_back();
    for (std::size_t target = 0; target < pose.morphCount(scene.meshAt(items[i].row)); ++target) {
      if (pose.morphWeights[target] != 0) texels_.emplace_back(target, pose.morphWeights[target], 0, 0);
    }
    texels_[head] = {pose.worldFromModel.size(), texels_.size() - head - 1, 0, 0};
    for (const Affine& joint : pose.worldFromModel) {
      const glm::mat3x4 rows = glm::transpose(joint);
      texels_.insert(texels_.end(), {rows[0], rows[1], rows[2]});
    }
  }
}

}  // namespace vitrail
