#include "visibility/style_traits.h"

namespace vitrail {

StyleTraits StyleTraitsCache::traitsOf(const MaterialOptions& style) const {
  const ShaderChoice choice = chooseShader(style, view_->shader);
  const bool raw = choice.shader->kind == ShaderKind::raw;
  const bool filled = choice.shading != Shading::wireframe;
  StyleTraits traits{.margin = choice.shader->margin(), .doubleSided = style.doubleSided};
  if (style.alphaMode == AlphaMode::mask) traits.queue = Queue::masked;
  traits.transmits = style.transmission.strength > 0 && choice.shading == Shading::pbr;
  if (traits.transmits) traits.queue = Queue::transmissive;
  traits.leftOut = view_->shadowCasters && (traits.queue == Queue::transmissive || !filled);
  if (style.alphaMode == AlphaMode::blend) traits.queue = view_->shadowCasters ? Queue::masked : Queue::blended;

  // A user's shader may discard fragments, and a raw one may set their depth or count the primitives.
  traits.occludes = traits.queue == Queue::opaque && filled && choice.shader->kind == ShaderKind::builtIn;
  traits.occludable = filled && !raw && std::isfinite(traits.margin);
  traits.reorderable = view_->nearestWins && traits.queue != Queue::blended && filled && !raw;
  traits.simplifiable = traits.reorderable && traits.margin == 0;
  return traits;
}

}  // namespace vitrail
