#pragma once

#include "render/drawing/recorder.h"

namespace vitrail {

/// Turns the samples of anti-aliased images into pixels: colour by their mean, and depth as at the pixel's centre.
class Resolver {
 public:
  Resolver(Stores& stores, Recorder& recorder) : stores_(stores), recorder_(recorder) {}

  /// Records a copy of a viewport's colour or depth, whichever `format` is for. What lies outside the source is blank.
  [[nodiscard]] TargetPool::Lease capture(const Destination& source, const Rect& viewport, gl::Format format);

  // These execute at once.

  /// Gives a framebuffer with one sample a pixel and the source's colour or depth in `area`, to be read right away.
  [[nodiscard]] gl::FramebufferRef resolveNow(const Destination& source, const Rect& area, gl::Aspect aspect);
  /// After a pass, brings the textures of its target up to date. Depth is costly, and waits until it is wanted.
  void publish(const Destination& destination);
  /// Catches up on the targets whose `depth()` has been asked for since.
  void publishDepths();

 private:
  /// The result may be a scratch image that is no longer lent, so record its reader before the next is borrowed.
  [[nodiscard]] gl::FramebufferRef resolve(const Destination& source, const Rect& area, gl::Aspect aspect);
  void resolveDepth(const Destination& source, const gl::FramebufferRef& to, const Rect& area);

  Stores& stores_;
  Recorder& recorder_;
  std::vector<std::weak_ptr<RenderTargetState>> staleDepths_;
};

}  // namespace vitrail
