#include "render/resources/instance_stream.h"

#include <algorithm>
#include <cstring>

namespace vitrail {

void InstanceStream::write(const PreparedView& view) {
  const std::span<const DrawItem> items = view.list.items();
  if (items.empty()) return;
  gatherPoses(view);
  const std::size_t instanceBytes = items.size() * sizeof(Instance);
  const std::size_t tableBytes = takeSlots(view) ? (pool_.slotExtent() + 3) / 4 * kTexelBytes : 0;
  const std::size_t texelCount = placeUniforms(view, (instanceBytes + tableBytes) / kTexelBytes);
  range_ = stream_.write(texelCount * kTexelBytes, [&](std::span<std::byte> bytes) {
    if (tableBytes > 0)
      std::memcpy(&bytes[instanceBytes], instanceOfSlot_.data(), pool_.slotExtent() * sizeof(std::uint32_t));
    auto* instances = reinterpret_cast<Instance*>(bytes.data());
    forEachRange(&gpu_.workers, items.size(), [&](std::size_t first, std::size_t end) {
      fillInstances(view.scene, view.viewpoint.clipFromRelative, view.viewpoint.eye, items.subspan(first, end - first),
                    instances + first);
    });
    for (const PoseStart& start : poseStarts_) instances[start.item].pose = start.texel;
    for (const UniformRun& run : uniformRuns_) {
      auto* texel = reinterpret_cast<glm::uvec4*>(bytes.data()) + run.firstTexel;
      for (const DrawItem& item : view.list.itemsOf(run.batch)) {
        for (const glm::uvec4& value : view.scene.materials.texelsOf(item.material)) *texel++ = value;
      }
    }
  });
  slotTexels_ = glm::ivec2(range_.offset / kTexelBytes, (range_.offset + instanceBytes) / kTexelBytes);
  if (texels_.empty()) return;
  if (!poses_) poses_ = gl::Texture(gpu_.device);
  poses_.writeTable(texels_, kPoseTableWidth);
}

std::size_t InstanceStream::placeUniforms(const PreparedView& view, std::size_t firstTexel) {
  uniformRuns_.clear();
  for (const DrawBatch& batch : view.list.batches()) {
    const std::uint32_t material = view.list.items()[batch.first].material;
    const std::size_t each = view.scene.materials.texelsOf(material).size();
    if (each == 0) continue;
    const MaterialOptions& style = view.scene.materials.styleOf(material);
    if (view.shadowCasters && !decidesCoverage(*chooseShader(style, view).shader, style)) continue;
    uniformRuns_.push_back({batch, std::exchange(firstTexel, firstTexel + each * batch.count), each});
  }
  return firstTexel;
}

glm::ivec2 InstanceStream::uniformTexelsOf(std::size_t item) const {
  const UniformRun& run = *std::prev(std::ranges::upper_bound(
      uniformRuns_, item, {}, [](const UniformRun& own) -> std::size_t { return own.batch.first; }));
  return {static_cast<int>(range_.offset / kTexelBytes + run.firstTexel) -
              static_cast<int>(run.batch.first * run.texelsEach),
          run.texelsEach};
}

Instance InstanceStream::instanceOf(const PreparedView& view, std::size_t item) const {
  Instance instance{};
  fillInstances(view.scene, view.viewpoint.clipFromRelative, view.viewpoint.eye, view.list.items().subspan(item, 1),
                &instance);
  if (view.list.items()[item].pose != 0)
    instance.pose = std::ranges::lower_bound(poseStarts_, item, {}, &PoseStart::item)->texel;
  return instance;
}

bool InstanceStream::takeSlots(const PreparedView& view) {
  const std::span<const DrawItem> items = view.list.items();
  bool anyMerged = false;
  for (const DrawBatch& batch : view.list.batches()) {
    if (items[batch.first].pool == 0) continue;
    if (!std::exchange(anyMerged, true)) {
      pool_.beginView(view.scene);
      places_.resize(items.size());
    }
    for (std::uint32_t i = batch.first, end = i + batch.count; i < end; ++i) {
      const auto [slot, place] = pool_.slotFor(view.scene, items[i]);
      if (slot >= instanceOfSlot_.size()) instanceOfSlot_.resize(2 * std::size_t{slot} + 4);
      instanceOfSlot_[slot] = i;
      places_[i] = place;
    }
  }
  return anyMerged;
}

// shaders/mesh/pose.glsl describes the layout.
void InstanceStream::gatherPoses(const PreparedView& view) {
  poseStarts_.clear();
  const std::span<const DrawItem> items = view.list.items();
  const auto weightsOf = [&](const PoseStart& start) {
    return std::span(start.pose->morphWeights).first(start.pose->morphCount(view.scene.meshAt(items[start.item].row)));
  };
  std::size_t texelCount = 0;
  for (const DrawBatch& batch : view.list.batches()) {
    if (items[batch.first].pose == 0) continue;
    for (std::size_t i = batch.first; i < batch.first + batch.count; ++i) {
      const PoseStart& start =
          poseStarts_.emplace_back(PoseStart{i,
                                             {static_cast<std::uint16_t>(texelCount % kPoseTableWidth),
                                              static_cast<std::uint16_t>(texelCount / kPoseTableWidth)},
                                             view.scene.poseAt(items[i].row)});
      const auto morphs = std::ranges::count_if(weightsOf(start), [](float weight) { return weight != 0; });
      texelCount += 1 + static_cast<std::size_t>(morphs) + 3 * start.pose->worldFromModel.size();
    }
  }
  texels_.resize(texelCount);
  const auto writePose = [&](const PoseStart& start) {
    glm::vec4* const head = &texels_[std::size_t{start.texel[1]} * kPoseTableWidth + start.texel[0]];
    glm::vec4* texel = head + 1;
    for (std::size_t target = 0; const float weight : weightsOf(start)) {
      if (weight != 0) *texel++ = {target, weight, 0, 0};
      ++target;
    }
    *head = {start.pose->worldFromModel.size(), texel - head - 1, 0, 0};
    for (const Affine& joint : start.pose->worldFromModel) {
      for (int row = 0; row < 3; ++row) *texel++ = {joint[0][row], joint[1][row], joint[2][row], joint[3][row]};
    }
  };
  forEachRange(
      &gpu_.workers, poseStarts_.size(),
      [&](std::size_t first, std::size_t end) {
        std::ranges::for_each(std::span(poseStarts_).subspan(first, end - first), writePose);
      },
      kPosesInRange);
}

}  // namespace vitrail
