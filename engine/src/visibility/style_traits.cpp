#include "visibility/style_traits.h"

#include "asset/texture_state.h"

namespace vitrail {
namespace {

/// It goes by the material's own shader, so that all passes of a view agree, whatever theirs.
bool allowsLessDetail(const MaterialOptions& style) {
  const ShaderState& own = stateOf(orDefault(style.shader));
  return style.alphaMode != AlphaMode::blend && !own.may(kReadsNumbers) && own.margin() == 0 &&
         own.shading != Shading::wireframe && own.shading != Shading::depth;
}

}  // namespace

StyleTraits StyleTraitsCache::traitsOf(const MaterialOptions& style) const {
  const ShaderChoice shaded = chooseShader(style, *view_);
  const ShaderChoice choice = view_->shadowCasters ? forDepthAlone(shaded, style) : shaded;
  const ShaderState& shader = *choice.shader;
  const bool raw = shader.kind == ShaderKind::raw;
  const bool filled = choice.shading != Shading::wireframe;
  const bool transmits = style.transmission.strength > 0 && choice.shading == Shading::pbr;
  const bool blends = style.alphaMode == AlphaMode::blend && !view_->shadowCasters;
  StyleTraits traits{.margin = shader.displacement(), .doubleSided = style.doubleSided};
  if (style.alphaMode != AlphaMode::opaque) traits.queue = blends ? Queue::blended : Queue::masked;
  if (transmits) traits.queue = blends ? Queue::blendedGlass : Queue::solidGlass;
  traits.leftOut = view_->shadowCasters && (transmits || !filled || style.additive);

  traits.renumberable = !shader.may(kReadsNumbers);
  traits.occludes = traits.queue == Queue::solid && filled && !decidesCoverage(shader, style);
  traits.occludable = filled && !shader.may(kWritesDepth) && std::isfinite(traits.margin);
  traits.reorderable = view_->orderIndependent && !blends && filled && traits.renumberable;
  const bool needsEveryVertex = shader.margin() > 0 || !traits.renumberable;
  traits.simplifiable = view_->shadowCasters ? traits.reorderable && !needsEveryVertex
                                             : allowsLessDetail(style) && filled && (raw || !needsEveryVertex);
  traits.needsOnlyPlaces = view_->shadowCasters && traits.occludes;
  traits.lit = choice.isLit();
  const Texture& map = style.baseColorMap.texture;
  traits.changesByItself = decidesCoverage(shader, style) || (style.alphaMode != AlphaMode::opaque && map &&
                                                              std::holds_alternative<DrawnImage>(stateOf(map).pixels));
  return traits;
}

}  // namespace vitrail
