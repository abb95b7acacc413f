#include "render/steps/outline.h"

#include <algorithm>

#include "render/resources/pass_state.h"

namespace vitrail {

void OutlineDrawer::findRows(const PreparedView& view) {
  const Hierarchy& hierarchy = view.scene.hierarchy;
  rows_.clear();
  for (const Node node : view.pass.outline.nodes) {
    if (!node) continue;
    if (!hierarchy.contains(node))
      throw Error(ErrorCode::staleHandle, "one of an outline's nodes was removed, or belongs to another scene");
    const Slot root = hierarchy.slotOf(node);
    for (Slot slot = root; slot != kNone; slot = hierarchy.following(slot, root)) {
      if (view.scene.placements[hierarchy.rowOf(slot)].drawable) rows_.push_back(hierarchy.rowOf(slot));
    }
  }
  std::ranges::sort(rows_);
  rows_.erase(std::ranges::unique(rows_).begin(), rows_.end());
}

StepImage OutlineDrawer::recordEdges(const PreparedView& view, const Output& output) {
  findRows(view);
  if (recorder_.gpu().rehearses && !view.pass.outline.nodes.empty())
    rows_.assign(view.chosenRows.begin(), view.chosenRows.end());
  if (rows_.empty()) return {};
  const int samples = std::min(view.pass.refinement.passes > 0 ? 4 : output.samples.count,
                               recorder_.gpu().capabilities().mostTextureSamples);
  TargetPool::Lease mask =
      recorder_.borrow({view.size, gl::Format::r8,
                        SectionCaps::wanted(view.pass) ? gl::Format::depth24Stencil8 : gl::Format::none, samples});
  View ofChosen = static_cast<const View&>(view);
  ofChosen.chosenRows = rows_;
  ofChosen.samples = mask->samples;
  ofChosen.optimizations.occlusionCulling = false;
  const PreparedView& chosen = views_.prepareOther(view, ofChosen);

  Output covered = scratchOutputOf(view, output, *mask, Content::depth);
  covered.state.depthCompare = Compare::always;
  covered.state.writeDepth = false;
  covered.state.blend = kBlendToBlack;
  covered.blendCutoff = kFaintestAlpha;
  recorder_.clear(covered.framebuffer, {.color = glm::vec4(1)});
  recorder_.drawSurfaces(chosen, Queue::all, covered);
  caps_.recordSolid(chosen, Queue::all, covered);
  if (samples > 1) {
    TargetPool::Lease resolved = recorder_.borrow({view.size, gl::Format::r8});
    recorder_.blit(mask->framebuffer(), resolved->framebuffer(), mask->whole(), gl::Aspect::color);
    mask = std::move(resolved);
  }
  TargetPool::Lease edges = recorder_.borrow({view.size, gl::Format::rgba8});
  ShaderInputs inputs{{"vt_outlineWidth", view.pass.outline.width}};
  recorder_.drawScreen("screen/outline_rows.frag", &view, outputOf(*edges),
                       ShaderInputs(inputs).set("vt_mask", mask->color.ref()));
  inputs.set("vt_edgesInRows", edges->color.ref());
  return {std::move(edges), inputs};
}

void OutlineDrawer::record(const PreparedView& view, const Output& output, const StepImage& edges) {
  if (!edges.image) return;
  const glm::vec4 color = storedValueOf(view.pass.outline.color, output.encoding.colorSpace);
  recorder_.drawScreen("screen/outline.frag", &view, overlayOutputOf(output, kBlendOver),
                       ShaderInputs(edges.inputs).set("vt_outlineColor", color));
}

}  // namespace vitrail
