#pragma once

#include "render/effects.h"
#include "render/lighting/lighting.h"

namespace vitrail {

/// Takes a scene through the stages of one pass.
class PassRunner {
 public:
  PassRunner(Gpu& gpu, Stores& stores)
      : gpu_(gpu), stores_(stores), drawer_(gpu, stores), lighting_(gpu, drawer_), effects_(gpu, stores, drawer_) {}

  Stats run(SceneData& scene, const Camera& camera, const Pass& pass, const Destination& destination);
  void sweep() { effects_.sweep(); }

  Optimizations optimizations;

 private:
  [[nodiscard]] View viewOf(const SceneData& scene, const Camera& camera, const Pass& pass, const Rect& viewport) const;
  [[nodiscard]] ViewSetup setupOf(const SceneData& scene, const View& view, const Pass& pass,
                                  const Destination& destination, const Rect& viewport);
  [[nodiscard]] bool needsLight(const SceneData& scene, const View& view) const;
  void drawBackdrop(const Pass& pass, ViewSetup& setup);

  Gpu& gpu_;
  Stores& stores_;
  Drawer drawer_;
  Lighting lighting_;
  Effects effects_;
  DrawList list_;
  RenderTarget backdrop_;
  Stopwatch age_;
};

}  // namespace vitrail
