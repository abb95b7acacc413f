#include "render/steps/hdr_target.h"

namespace vitrail {
namespace {

/// Without `hdr`, a refinement is to look as its passes would one by one.
std::optional<ColorKind> kindOfAllIn(const Pass& pass) {
  if (pass.hdr) return ColorKind::light;
  const ShaderState& shader = stateOf(orDefault(pass.shader));
  const bool drawsValues =
      shader.kind == ShaderKind::raw ||
      (shader.kind == ShaderKind::builtIn && (shader.shading == Shading::normals || shader.shading == Shading::depth));
  if (drawsValues || !blendsOver(pass)) return ColorKind::value;
  return pass.effects.empty() ? std::nullopt : std::optional(ColorKind::light);
}

ScratchShape linearShapeFor(const Gpu& gpu, const Pass& pass, const Destination& destination) {
  const int samples = destination.samples.count;
  const bool keepsSamples = pass.refinement.passes == 0 && samples <= gpu.capabilities().mostTextureSamples;
  return {destination.size, gl::Format::rgba16f, destination.framebuffer.format(gl::Aspect::depth),
          keepsSamples ? samples : 1};
}

}  // namespace

HdrTarget::HdrTarget(Recorder& recorder, const Pass& pass, const Destination& destination)
    : recorder_(recorder),
      pass_(pass),
      shown_(outputOf(pass, destination)),
      area_(drawnAreaOf(pass, destination)),
      kind_(kindOfAllIn(pass)),
      drawn_(recorder.borrow(linearShapeFor(recorder.gpu(), pass, destination))) {}

Output HdrTarget::output() const {
  Output output = shown_;
  output.framebuffer = drawn_->framebuffer();
  output.samples = drawn_->samples;
  if (kind_ != ColorKind::value) output.encoding = {.exposure = pass_.exposure};
  return output;
}

ShaderInputs HdrTarget::backgroundInputs(EarlierImage& earlier) const {
  // Effects get the light that tone mapping turns back into the colour. To blend with, white is as bright as unlit
  // white.
  return earlier.color(kind_ == ColorKind::value).set("vt_brightestBackground", blendsOver(pass_) ? 100.0F : 1.0F);
}

void HdrTarget::recordStart(const PreparedView& view, EarlierImage& earlier) {
  const gl::FramebufferRef own = drawn_->framebuffer();
  if (!pass_.clear.depth || (pass_.stencil && !pass_.clear.stencil))
    recorder_.blit(shown_.framebuffer, own, area_, gl::Aspect::depthAndStencil);
  recorder_.clear(own, {glm::vec4(0), pass_.clear.depth, pass_.clear.stencil}, shown_.area);
  if (!startsWithBackground()) return;
  recorder_.drawScreen("screen/background.frag", &view,
                       {own, {.viewport = shown_.state.viewport, .scissor = shown_.state.scissor}},
                       backgroundInputs(earlier).set("vt_backgroundWeight", 1.0F));
}

bool HdrTarget::recordDepthReturn() {
  if (pass_.refinement.passes > 0 || drawn_->samples.count != shown_.samples.count) return false;
  const bool hasStencil = pass_.stencil || pass_.clear.stencil || pass_.caps;
  recorder_.blit(drawn_->framebuffer(), shown_.framebuffer, area_,
                 hasStencil ? gl::Aspect::depthAndStencil : gl::Aspect::depth);
  return true;
}

const Scratch& HdrTarget::recordResolve() {
  if (drawn_->samples.count == 1) return *drawn_;
  resolved_ = recorder_.borrow({drawn_->shape.size, gl::Format::rgba16f});
  recorder_.blit(drawn_->framebuffer(), resolved_->framebuffer(), area_, gl::Aspect::color);
  return *resolved_;
}

void HdrTarget::recordPresent(const PreparedView& view, const KindImages& drawn, EarlierImage& earlier) {
  const auto [light, colors, values] = drawn.images;
  ShaderInputs inputs{{"vt_light", light},
                      {"vt_colors", colors},
                      {"vt_values", values},
                      {"vt_imageShift", -drawn.corner},
                      {"vt_weights", drawn.weight * glm::vec3(static_cast<bool>(light), static_cast<bool>(colors),
                                                              static_cast<bool>(values))}};
  inputs.with(shown_.encoding.features()).with(Feature::separateSums, colors || values);
  Output output = overlayOutputOf(shown_);
  output.state.stencil.reset();
  if (startsWithBackground()) {
    if (kind_ == ColorKind::light) inputs = inputs + backgroundInputs(earlier).with(Feature::backgroundAsLight);
  } else if (pass_.clear.color) {
    recorder_.clear(shown_.framebuffer, {storedValueOf(*pass_.clear.color, shown_.encoding.colorSpace)}, shown_.area);
    inputs = inputs + earlier.color().with(Feature::alphaMask);
  } else {
    output.state.blend = kBlendOver;
  }
  recorder_.drawScreen("screen/present.frag", &view, output, inputs);
}

}  // namespace vitrail
