#include "render/steps/background.h"

#include "render/lighting/shadow_plan.h"
#include "render/resources/pass_state.h"

namespace vitrail {
namespace {

ShaderInputs groundInputsOf(const PreparedView& view) {
  const glm::dvec4 plane = groundPlaneOf(view);
  return {{"vt_ground", glm::vec4(glm::vec3(plane), glm::dot(plane, glm::dvec4(view.viewpoint.eye, 1)))}};
}

void recordGround(Recorder& recorder, const PreparedView& view, const Output& output, const ShaderInputs& lighting,
                  bool keepsDepth) {
  Variant variant{output.encoding.colorSpaceFeatures()};
  chooseLights(variant, view, lighting.features());
  variant.features.add(Feature::ambientOcclusion, lighting.has(Feature::ambientOcclusion))
      .add(Feature::earlierDepth, keepsDepth);
  const DepthRange range = output.state.depthRange;
  Output ground = overlayOutputOf(output, kBlendOver);
  if (keepsDepth) ground.state.depthCompare = view.nearerOrEqual(range);
  ShaderInputs inputs = lighting + groundInputsOf(view);
  inputs.set("vt_depthFromNdc", glm::vec3((range.atFar - range.atNear) / 2, (range.atFar + range.atNear) / 2,
                                          view.nearerIsLess(range) ? 1 : -1));
  recorder.drawScreen(recorder.screenProgram("screen/ground.frag", variant), &view, ground, inputs);
}

}  // namespace

ShaderInputs EarlierImage::color(bool asStored) {
  const Encoding encoding = outputOf(view_.pass, destination_).encoding;
  ShaderInputs inputs;
  if (!asStored) inputs.with(encoding.features());
  if (const std::optional<Color>& clear = view_.pass.clear.color)
    return inputs.set("vt_clearColor", asStored ? storedValueOf(*clear, encoding.colorSpace) : clear->linear());
  if (!color_) color_ = resolver_.capture(destination_, view_.viewport, destination_.colorFormat());
  return inputs.with(Feature::earlierColor).set("vt_earlierColor", color_->color.ref());
}

ShaderInputs EarlierImage::depth() {
  const Depth& depth = view_.pass.depth;
  const bool isStrict = depth.compare == (view_.nearerIsLess(depth.range) ? Compare::less : Compare::greater);
  if (view_.pass.clear.depth || !depth.test || !isStrict || depth.range.atNear == depth.range.atFar ||
      !destination_.hasDepth())
    return {};
  if (!depth_) depth_ = resolver_.capture(destination_, view_.viewport, gl::Format::depth32f);
  return ShaderInputs{{"vt_earlierDepth", depth_->depth.ref()}, {"vt_nearAndFarDepth", view_.planeDepths(depth.range)}}
      .with(Feature::earlierDepth);
}

void recordSky(Recorder& recorder, const PreparedView& view, const Output& output, bool behindDepth) {
  Output sky = overlayOutputOf(output);
  if (behindDepth) {
    const float farthest = view.planeDepths(output.state.depthRange).y;
    sky.state.depthRange = {farthest, farthest};
    sky.state.depthCompare = view.nearerOrEqual(output.state.depthRange);
  }
  recorder.drawScreen("screen/sky.frag", &view, sky,
                      ShaderInputs().with(output.encoding.features()).with(Feature::exposure));
}

void recordBackground(Recorder& recorder, const PreparedView& view, const Output& output, const ShaderInputs& lighting,
                      bool keepsDepth) {
  // After a pass that has drawn only depth, there is no colour to spare.
  if (view.pass.sky) recordSky(recorder, view, output, keepsDepth && !view.pass.clear.color);
  if (view.pass.ground) recordGround(recorder, view, output, lighting, keepsDepth);
}

void recordGroundDistances(Recorder& recorder, const PreparedView& view, const Output& output) {
  recorder.drawScreen("screen/ground.frag", &view, overlayOutputOf(output),
                      groundInputsOf(view).with(Feature::distances));
}

}  // namespace vitrail
