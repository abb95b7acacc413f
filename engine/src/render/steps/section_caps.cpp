#include "render/steps/section_caps.h"

#include <algorithm>

#include "asset/mesh/closed_surface.h"

namespace vitrail {
namespace {

// The low bits of the stencil count windings, and the highest marks where a solid cap shows.
constexpr std::uint8_t kWindingBits = 0x7F;
constexpr std::uint8_t kCapMark = 0x80;
constexpr Stencil kCountWindings{.onPass = StencilAction::incrementWrap, .writeMask = kWindingBits};
constexpr Stencil kFillAndMark{
    .compare = Compare::notEqual, .reference = kCapMark, .onPass = StencilAction::replace, .readMask = kWindingBits};
constexpr Stencil kFillWhereMarked{.compare = Compare::less,
                                   .reference = kCapMark,
                                   .onPass = StencilAction::zero,
                                   .onFail = StencilAction::zero,
                                   .writeMask = kWindingBits};
constexpr Stencil kFillOnce{.compare = Compare::notEqual, .onPass = StencilAction::zero};
constexpr Stencil kWhereMarked{.compare = Compare::equal, .reference = kCapMark, .readMask = kCapMark};

Stencil fillStencilFor(bool isBlended, bool last) {
  if (last) return kFillOnce;
  return isBlended ? kFillWhereMarked : kFillAndMark;
}

/// Each step is more than two ways of drawing one plane can differ by.
PolygonOffset pushedBack(const PreparedView& view, const gl::DrawState& state, float steps) {
  const float away = view.nearerIsLess(state.depthRange) ? steps : -steps;
  return {state.polygonOffset.slope + 0.02F * away, state.polygonOffset.units + 16 * away};
}

/// What shaders/screen/plane.vert takes for a plane in relative space.
glm::vec3 ndcDepthOf(const glm::dvec4& plane, const Viewpoint& from) {
  const glm::dvec4 inNdc = plane * glm::inverse(glm::dmat4(from.clipFromRelative));
  return -glm::dvec3(inNdc.x, inNdc.y, inNdc.w) / inNdc.z;
}

}  // namespace

void SectionCaps::findObjectsCutBy(const glm::vec4& plane, const PreparedView& view, Queue queues) {
  cut_.clear();
  const std::span<const DrawItem> items = view.list.items();
  for (const DrawBatch& batch : view.list.batches()) {
    const ShaderChoice choice = chooseShader(view.scene.materials.styleOf(items[batch.first].material), view);
    if (!overlap(batch.queue, queues) || choice.shader->kind == ShaderKind::raw || choice.shading == Shading::wireframe)
      continue;
    const float margin = choice.shader->displacement();
    for (std::uint32_t i = batch.first; i < batch.first + batch.count; ++i) {
      const ObjectBounds bounds = displacedBounds(view.scene, items[i].row, margin);
      const bool crosses = std::isinf(margin) || std::abs(glm::dot(plane, glm::vec4(bounds.center, 1))) <=
                                                     1.001F * glm::dot(glm::abs(glm::vec3(plane)), bounds.half);
      if ((crosses || recorder_.gpu().rehearses) && isClosed(view.scene.meshAt(items[i].row)))
        cut_.push_back({i, 1, batch.queue});
    }
  }
  std::ranges::sort(cut_, std::greater(), [&](const DrawBatch& batch) {
    const Row row = items[batch.first].row;
    return std::pair(view.scene.placements[row].bounds.radius, row);
  });
}

void SectionCaps::record(const PreparedView& view, Queue queues, const Output& output, const ShaderInputs& inputs,
                         bool last) {
  if (!wanted(view.pass)) return;
  require(gl::holdsStencil(output.framebuffer.format(gl::Aspect::depth)), "caps need a target with a stencil buffer");
  const Queue blended = output.content == Content::color && !last ? Queue::translucent : Queue::none;
  if (blended != Queue::none && !output.state.writeDepth) queues = queues & Queue::writingDepth;
  Output filling = output;
  filling.state.cull = Cull::none;
  filling.state.writeDepth = false;
  filling.state.polygonOffset = pushedBack(view, output.state, last ? 3 : 1);
  if (output.state.depthCompare == Compare::equal)
    filling.state.depthCompare = view.nearerOrEqual(output.state.depthRange);
  Output counting = filling;
  counting.content = Content::depth;
  counting.blendCutoff = output.content == Content::color ? kFaintestAlpha : output.blendCutoff;
  counting.state.depthCompare = Compare::always;
  counting.state.writeColor = false;
  counting.state.stencil = kCountWindings;
  counting.state.onBackFacePass = StencilAction::decrementWrap;
  const Output sealing{output.framebuffer,
                       {.viewport = output.state.viewport,
                        .scissor = output.state.scissor,
                        .writeDepth = true,
                        .depthRange = output.state.depthRange,
                        .stencil = kWhereMarked,
                        .writeColor = false,
                        .polygonOffset = pushedBack(view, output.state, 2)}};
  const std::optional<Color>& color = view.pass.caps.value().color;
  ShaderInputs own = inputs;
  own.with(Feature::cap).set("vt_capColor", color ? glm::max(color->linear(), 0.0F) : glm::vec4(-1));

  for (int number = 0; const glm::vec4& plane : view.pass.clipPlanes) {
    own.set("vt_cappedPlane", number++);
    const glm::dvec4 relative(glm::dvec3(plane), glm::dot(glm::dvec4(plane), glm::dvec4(view.viewpoint.eye, 1)));
    const bool showsItsCut =
        glm::vec3(plane) != glm::vec3(0) && glm::dot(relative, glm::dvec4(view.viewpoint.towardsEye)) < 0;
    if (!showsItsCut && !recorder_.gpu().rehearses) continue;
    findObjectsCutBy(plane, view, queues);
    if (std::ranges::all_of(cut_, [&](const DrawBatch& object) { return overlap(object.queue, blended); })) continue;
    const DrawCalls counts = recorder_.recordCalls(view, cut_, Queue::all, counting, own);
    const DrawCalls fills = recorder_.recordCalls(view, cut_, Queue::all, filling, own);
    recorder_.clear(output.framebuffer, {.stencil = 0}, output.area);
    recorder_.later([=, &scene = recorder_.scene()] {
      Output fill = filling;
      for (std::size_t i = 0; i < fills.size(); ++i) {
        fill.state.stencil = fillStencilFor(overlap(scene.queueOf(fills[i]), blended), last);
        scene.submit(counts[i], counting, own);
        scene.submit(fills[i], fill, own);
      }
    });
    if (!last && output.state.writeDepth)
      recorder_.drawScreen("screen/plane.frag", nullptr, sealing,
                           {{"vt_ndcDepthFromPlace", ndcDepthOf(relative, view.viewpoint)}});
    recorder_.clear(output.framebuffer, {.stencil = 0}, output.area);
  }
}

}  // namespace vitrail
