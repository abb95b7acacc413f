#pragma once

#include "render/lighting/shadow_atlas.h"
#include "render/lighting/view_preparer.h"
#include "render/steps/section_caps.h"

namespace vitrail {

/// Brings the shadow maps of a view up to date. Still casters are drawn once; a map that follows the camera keeps them
/// where it overlaps its old place; and moving casters go over a copy of them.
class ShadowMaps {
 public:
  struct Result {
    const ShadowPlan& plan;  ///< It lasts until the next view is recorded.
    ShaderInputs inputs{};
  };

  ShadowMaps(Gpu& gpu, TextureStore& textures, Recorder& recorder, ViewPreparer& views, SectionCaps& caps)
      : gpu_(gpu), textures_(textures), recorder_(recorder), views_(views), caps_(caps), atlas_(gpu) {}

  [[nodiscard]] Result record(const PreparedView& view);

 private:
  /// Returns whether the view's lights cast shadows at all.
  bool rehearse(const PreparedView& view);
  void recordMap(const PreparedView& view, const ShadowMap& map);
  /// Moves the still casters that the map had by so many texels, and draws those that come into it.
  void recordScroll(const PreparedView& view, const ShadowMap& map, glm::ivec2 shift);
  /// Clears an area of the map's page, and draws the casters in it.
  void recordArea(const PreparedView& view, const ShadowMap& map, const Rect& area, Mobility mobility);
  [[nodiscard]] const PreparedView& findCasters(const PreparedView& view, const ShadowMap& map, const Rect& area,
                                                Mobility mobility);
  void recordCasters(const PreparedView& casters, const ShadowMap& map, const Rect& area);
  void noteCutouts(const PreparedView& casters, CachedShadowMap& kept);
  [[nodiscard]] bool cutoutsHold(const CachedShadowMap& kept);

  Gpu& gpu_;
  TextureStore& textures_;
  Recorder& recorder_;
  ViewPreparer& views_;
  SectionCaps& caps_;
  ShadowPlan plan_;
  ShadowAtlas atlas_;
};

}  // namespace vitrail
