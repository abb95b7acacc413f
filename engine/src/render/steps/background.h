#pragma once

#include "render/drawing/resolver.h"

namespace vitrail {

/// What a pass draws over: its clear colour, or what an earlier pass has left in the destination. That is copied when a
/// step first asks for it, which must be before anything is recorded into the destination.
class EarlierImage {
 public:
  EarlierImage(Resolver& resolver, const PreparedView& view, const Destination& destination)
      : resolver_(resolver), view_(view), destination_(destination) {}

  /// For shaders/screen/background.glsl. With `asStored`, it gives the destination's numbers, and not light.
  [[nodiscard]] ShaderInputs color(bool asStored = false);
  /// For shaders/screen/background.frag. Empty unless the pass tests its surfaces against other ones that were there.
  [[nodiscard]] ShaderInputs depth();

 private:
  Resolver& resolver_;
  const PreparedView& view_;
  const Destination& destination_;
  TargetPool::Lease color_{nullptr, {}};
  TargetPool::Lease depth_{nullptr, {}};
};

/// With `behindDepth`, it shows only where the output's depth is at the far plane.
void recordSky(Recorder& recorder, const PreparedView& view, const Output& output, bool behindDepth);
/// The sky and the ground, if the pass has them. They leave depth alone, and with `keepsDepth` stay behind it.
void recordBackground(Recorder& recorder, const PreparedView& view, const Output& output, const ShaderInputs& lighting,
                      bool keepsDepth);
/// For an image of distances.
void recordGroundDistances(Recorder& recorder, const PreparedView& view, const Output& output);

}  // namespace vitrail
