#include "render/steps/surface_data.h"

#include "render/resources/pass_state.h"

namespace vitrail {
namespace {

glm::vec3 normalFromOctahedron(glm::vec2 point) {
  const float z = 1 - std::abs(point.x) - std::abs(point.y);
  if (z < 0) point = {std::copysign(1 - std::abs(point.y), point.x), std::copysign(1 - std::abs(point.x), point.y)};
  return glm::normalize(glm::vec3(point, z));
}

PixelData unpacked(std::span<const float> texels, const PreparedView& view) {
  const auto width = static_cast<std::size_t>(view.size.x);
  const std::size_t count = texels.size() / 4;
  PixelData data{{view.size.x, view.size.y, 1, std::vector<float>(count)},
                 {view.size.x, view.size.y, 3, std::vector<float>(3 * count)},
                 std::vector<Node>(count)};
  const Hierarchy& hierarchy = view.scene.hierarchy;
  for (std::size_t i = 0; i < count; ++i) {
    const std::span<const float> texel = texels.subspan(4 * (count - width - i / width * width + i % width), 4);
    const auto item = static_cast<std::size_t>(texel[1]);
    if (item == 0 || item > view.list.items().size()) continue;
    data.depth.values[i] = texel[0];
    data.nodes[i] = hierarchy.nodeOf(hierarchy.slotAt(view.list.items()[item - 1].row));
    const glm::vec3 normal = normalFromOctahedron({texel[2], texel[3]});
    std::ranges::copy(std::array{normal.x, normal.y, normal.z}, &data.normals.values[3 * i]);
  }
  return data;
}

}  // namespace

PixelData drawSurfaceData(Recorder& recorder, SectionCaps& caps, const PreparedView& view, const Output& output,
                          const Scratch& scratch) {
  Output nearest = scratchOutputOf(view, output, scratch, Content::surfaceData);
  nearest.blendCutoff = kFaintestAlpha;
  recorder.clear(nearest.framebuffer, gl::kBlank);
  recorder.drawSurfaces(view, Queue::all, nearest);
  caps.recordSolid(view, Queue::all, nearest);
  recorder.execute();
  std::vector<float> texels(4 * static_cast<std::size_t>(view.size.x) * static_cast<std::size_t>(view.size.y));
  nearest.framebuffer.readColor(scratch.whole(), texels);
  return unpacked(texels, view);
}

}  // namespace vitrail
