#pragma once

#include "render/resources/pass_state.h"
#include "render/steps/background.h"

namespace vitrail {

/// What `HdrTarget::present` shows: for each `ColorKind`, an image of the surfaces of that kind, or none.
struct KindImages {
  std::array<gl::TextureRef, kColorKinds.size()> images{};
  glm::ivec2 corner{0};  ///< The pixel of the destination that their first texel is for.
  float weight = 1;
};

/// A float target that a pass draws into in place of its destination, so that light is blended, resolved and filtered
/// before it is tone mapped. Where it can, it starts transparent, and so what is behind the pass stays exactly as it
/// is.
class HdrTarget {
 public:
  /// It has the destination's samples, but one under refinement.
  HdrTarget(Recorder& recorder, const Pass& pass, const Destination& destination);

  [[nodiscard]] const SamplePattern& samples() const { return drawn_->samples; }
  /// What all of its colours are taken for. None if they keep their own kinds, and so have to be drawn kind by kind.
  [[nodiscard]] std::optional<ColorKind> kind() const { return kind_; }
  [[nodiscard]] Output output() const;

  /// Before each drawing of the scene. It takes over the depth and stencil that the pass does not clear.
  void recordStart(const PreparedView& view, EarlierImage& earlier);
  /// Hands depth and stencil to the destination, or returns false if they do not fit it.
  [[nodiscard]] bool recordDepthReturn();
  /// Gives its colours with one sample a pixel.
  [[nodiscard]] const Scratch& recordResolve();
  /// Tone maps images of what was drawn, and writes them to the destination.
  void recordPresent(const PreparedView& view, const KindImages& drawn, EarlierImage& earlier);

 private:
  /// Effects see the clear colour, and some ways of blending need what is behind.
  [[nodiscard]] bool startsWithBackground() const {
    return !blendsOver(pass_) || (pass_.clear.color && !pass_.effects.empty());
  }
  [[nodiscard]] ShaderInputs backgroundInputs(EarlierImage& earlier) const;

  Recorder& recorder_;
  const Pass& pass_;
  Output shown_;
  Rect area_;
  std::optional<ColorKind> kind_;
  TargetPool::Lease drawn_;
  TargetPool::Lease resolved_{nullptr, {}};
};

}  // namespace vitrail
