#include "render/drawing/pass_state.h"

#include <algorithm>

#include "asset/shader_state.h"
#include "geometry/checks.h"

namespace vitrail {
namespace {

/// `names` are in the order of the enumeration.
template <class Enum, std::size_t Count>
GLenum glName(Enum value, const std::array<int, Count>& names) {
  require(static_cast<std::size_t>(value) < Count, "a pass has a value that is not in its enumeration");
  return static_cast<GLenum>(names[static_cast<std::size_t>(value)]);
}

GLenum glName(Compare compare) {
  return glName(compare,
                std::array{GL_NEVER, GL_LESS, GL_EQUAL, GL_LEQUAL, GL_GREATER, GL_NOTEQUAL, GL_GEQUAL, GL_ALWAYS});
}

GLenum glName(StencilAction action) {
  return glName(action,
                std::array{GL_KEEP, GL_ZERO, GL_REPLACE, GL_INCR, GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP});
}

GLenum glName(BlendFactor factor) {
  return glName(factor,
                std::array{GL_ZERO, GL_ONE, GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA,
                           GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR, GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA});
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
  require(!pass.shader || stateOf(pass.shader).kind != ShaderKind::effect, "an effect belongs in Pass::effects");
  for (const Shader& effect : pass.effects)
    require(stateOf(effect).kind == ShaderKind::effect, "Pass::effects takes shaders from loadEffect");
}

gl::BlendState blendStateOf(const Blend& blend) {
  return {{glName(blend.source), glName(blend.target), glName(blend.alphaSource), glName(blend.alphaTarget)},
          glName(blend.operation, std::array{GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX})};
}

gl::DrawState drawStateOf(const Pass& pass, const Rect& viewport) {
  gl::DrawState state{.viewport = viewport,
                      .scissor = pass.scissor,
                      .cull = glName(pass.cull, std::array{GL_BACK, GL_FRONT, GL_NONE}),
                      .frontFace = glName(pass.winding, std::array{GL_CCW, GL_CW}),
                      .depthCompare = glName(pass.depth.test ? pass.depth.compare : Compare::always),
                      .writeDepth = pass.depth.write,
                      .depthRange = pass.depth.range,
                      .writeColor = pass.writeColor,
                      .polygonOffset = {pass.polygonOffset.slope, pass.polygonOffset.units},
                      .clipPlanes = static_cast<GLuint>(pass.clipPlanes.size())};
  if (pass.blend) state.blend = blendStateOf(*pass.blend);
  if (const auto& stencil = pass.stencil) {
    state.stencil = {glName(stencil->compare),
                     stencil->reference,
                     stencil->readMask,
                     {glName(stencil->onFail), glName(stencil->onDepthFail), glName(stencil->onPass)}};
    state.stencilWriteMask = stencil->writeMask;
  }
  return state;
}

Rect overlapOf(const Rect& a, const Rect& b) {
  const int x = std::max(a.x, b.x);
  const int y = std::max(a.y, b.y);
  return {x, y, std::max(std::min(a.x + a.width, b.x + b.width) - x, 0),
          std::max(std::min(a.y + a.height, b.y + b.height) - y, 0)};
}

}  // namespace vitrail
