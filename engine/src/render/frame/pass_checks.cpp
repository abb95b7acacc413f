#include "render/frame/pass_checks.h"

#include <algorithm>

#include "asset/model_checks.h"
#include "asset/shader_state.h"
#include "geometry/checks.h"
#include "render/resources/pass_state.h"

namespace vitrail {
namespace {

void validateLight(const Pass& pass) {
  if (const auto radius = pass.ambientOcclusion.value_or(AmbientOcclusion()).radius)
    require(*radius > 0 && *radius < 1e18F, "the radius of ambient occlusion must be above zero, and finite");
  constexpr int kMostPasses = 1 << 20;
  require(pass.refinement.passes >= 0 && pass.refinement.passes <= kMostPasses, "refinement takes 0 to 1048576 passes");
  require(pass.refinement.done >= 0 && pass.refinement.done <= pass.refinement.passes,
          "a refinement's done must lie between 0 and its passes");
  require(pass.transparencyLayers >= 0 && pass.transparencyLayers <= kMostTransparencyLayers,
          "a pass takes 0 to 16 transparency layers");
  if (const auto& ground = pass.ground) {
    require(isFinite(glm::vec4(ground->up, ground->height.value_or(0))) && ground->up != glm::vec3(0),
            "a ground's up must be finite and not zero, and its height finite");
  }
}

void validateEnumerations(const Pass& pass) {
  const auto check = []<class Enum>(Enum last, std::initializer_list<Enum> values) {
    require(std::ranges::all_of(values, [&](Enum value) { return value >= Enum{} && value <= last; }),
            "a pass has a value that is not in its enumeration");
  };
  const Stencil stencil = pass.stencil.value_or(Stencil());
  const Blend blend = pass.blend.value_or(Blend());
  check(Cull::none, {pass.cull});
  check(Winding::clockwise, {pass.winding});
  check(Compare::always, {pass.depth.compare, stencil.compare});
  check(StencilAction::decrementWrap, {stencil.onPass, stencil.onFail, stencil.onDepthFail});
  check(BlendFactor::oneMinusTargetAlpha, {blend.source, blend.target, blend.alphaSource, blend.alphaTarget});
  check(BlendOperation::max, {blend.operation});
}

void validateMarks(const Pass& pass) {
  const auto isFiniteColor = [](const Color& color) { return isFinite(glm::vec4(color.r, color.g, color.b, color.a)); };
  validateStrokeWidth(pass.lineWidth, "a pass's lineWidth");
  validateStrokeWidth(pass.pointSize, "a pass's pointSize");
  require(pass.outline.width > 0 && pass.outline.width <= 64,
          "an outline's width must be above 0, and up to 64 pixels");
  require(isFiniteColor(pass.outline.color), "an outline's color must be finite");
  require(!pass.caps || isFiniteColor(pass.caps->color.value_or(Color())), "the color of caps must be finite");
  require(!pass.caps || !pass.stencil,
          "a pass cannot have both caps and a stencil, since caps take the stencil buffer");
  for (const Label& label : pass.labels) validate(label);
}

}  // namespace

void validate(const Pass& pass) {
  for (const Rect& rect : {pass.viewport.value_or(Rect()), pass.scissor.value_or(Rect())}) {
    constexpr int kFarthest = 1 << 24;
    require(rect.width >= 0 && rect.height >= 0, "a viewport or scissor must not have a negative size");
    require(std::max({rect.x, rect.y, rect.width, rect.height}) <= kFarthest && std::min(rect.x, rect.y) >= -kFarthest,
            "a viewport or scissor lies too far out");
  }
  require(pass.clipPlanes.size() <= gl::kClipPlanes, "a pass takes up to 8 clip planes");
  require(std::ranges::all_of(pass.clipPlanes, [](glm::vec4 plane) { return isFinite(plane); }),
          "a clip plane must be finite");
  require(std::isfinite(pass.exposure) && pass.exposure >= 0, "exposure must be finite and not negative");
  require(isFinite(clearValuesOf(pass.clear, ColorSpace::srgb).color.value_or(glm::vec4(0))) &&
              std::isfinite(pass.clear.depth.value_or(0)),
          "a clear colour and depth must be finite");
  for (const float end : {pass.depth.range.atNear, pass.depth.range.atFar})
    require(end >= 0 && end <= 1, "the ends of a depth range must lie between 0 and 1");
  require(std::isfinite(pass.polygonOffset.slope) && std::isfinite(pass.polygonOffset.units),
          "a polygon offset must be finite");
  require(std::isfinite(pass.time.value_or(0)) && isFinite(pass.mouse) && isFinite(pass.hover.value_or(glm::vec2(0))),
          "a pass's time, mouse and hover must be finite");
  validateEnumerations(pass);
  validateLight(pass);
  validateMarks(pass);
  require(!pass.shader || stateOf(pass.shader).kind != ShaderKind::effect, "an effect belongs in Pass::effects");
  for (const Shader& effect : pass.effects)
    require(stateOf(effect).kind == ShaderKind::effect, "Pass::effects takes shaders from loadEffect");
}

void checkViewport(const Rect& viewport, const gl::Capabilities& device) {
  const glm::ivec2 largest = device.largestViewport;
  if (viewport.width <= largest.x && viewport.height <= largest.y) return;
  throw Error(ErrorCode::limitExceeded,
              "a viewport of " + std::to_string(viewport.width) + "x" + std::to_string(viewport.height) +
                  " is too large: the driver takes " + std::to_string(largest.x) + "x" + std::to_string(largest.y) +
                  ". To draw a larger picture in tiles, give each its part of the projection in Lens::clipFromView");
}

}  // namespace vitrail
