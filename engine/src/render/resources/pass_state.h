#pragma once

#include "render/base/destination.h"
#include "render/base/output.h"
#include "render/base/prepared_view.h"
#include "render/resources/target_pool.h"

// From a pass, as the user gives it, to the outputs of its steps.
namespace vitrail {

/// Lays colours that are multiplied by alpha over the target.
inline constexpr Blend kBlendOver{.source = BlendFactor::one};
/// Blackens whatever is drawn, whichever colour a raw shader gives it. Over white, that makes a mask.
inline constexpr Blend kBlendToBlack{BlendFactor::zero, BlendFactor::zero, BlendFactor::zero, BlendFactor::zero};
/// Adds a glow, which hides nothing.
inline constexpr Blend kBlendAdditive{BlendFactor::sourceAlpha, BlendFactor::one, BlendFactor::zero, BlendFactor::one};

/// Whether the pass only lays surfaces over what is behind them, so that the two can be drawn apart and joined later.
[[nodiscard]] inline bool blendsOver(const Pass& pass) {
  Blend blend = pass.blend.value_or(Blend());
  if (blend.source == BlendFactor::one) blend.source = BlendFactor::sourceAlpha;
  return blend == Blend() || blend == kBlendAdditive;
}

[[nodiscard]] Output outputOf(const Pass& pass, const Destination& destination);
/// For a full-screen draw into all of a step's own image.
[[nodiscard]] inline Output outputOf(const Scratch& image) {
  return {image.framebuffer(), {.viewport = image.whole()}};
}
/// For the nearest surfaces of the same view in a step's own image, in linear light.
[[nodiscard]] Output scratchOutputOf(const PreparedView& view, const Output& output, const Scratch& image,
                                     Content content);
/// For a full-screen draw over the same pixels, which leaves depth and stencil alone.
[[nodiscard]] Output overlayOutputOf(const Output& output, const std::optional<Blend>& blend = std::nullopt);
/// The pixels that a pass can change.
[[nodiscard]] Rect drawnAreaOf(const Pass& pass, const Destination& destination);
[[nodiscard]] glm::vec4 storedValueOf(const Color& color, ColorSpace space);
[[nodiscard]] gl::ClearValues clearValuesOf(const Clear& clear, ColorSpace space);
[[nodiscard]] Rect overlapOf(const Rect& a, const Rect& b);

}  // namespace vitrail
