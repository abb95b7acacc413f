#pragma once

#include "asset/environment/environment_sampler.h"
#include "render/base/prepared_view.h"
#include "render/lighting/shadow_fit.h"

namespace vitrail {

/// The lights of a pass share this many pages of the atlas.
inline constexpr int kShadowPageBudget = 16;
/// Each pass of a refinement takes this many directions of the environment, with pages beyond the budget.
inline constexpr std::size_t kSkySamples = 4;
inline constexpr int kMostSkyCascades = 3;

struct ShadowMap {
  /// Names a page from one pass to the next: a light's slot, and which of its pages.
  using Owner = std::pair<Slot, int>;

  ShadowView view;
  Owner owner;
  Rect area;     ///< Of its page.
  int page = 0;  ///< For `ShadowMaps` to choose.
};

/// Which shadow maps a view needs. It makes no GL call, and keeps its memory from one view to the next.
class ShadowPlan {
 public:
  struct SkySample {
    EnvironmentSampler::Sample sample;
    std::span<const ShadowMap> maps;
  };

  /// Directional lights come first, by their brightness, and then the others, by theirs at the eye.
  void make(const PreparedView& view, int pageSide);

  [[nodiscard]] std::span<ShadowMap> maps() { return maps_; }
  /// Of the view's light with that index: cascades from the finest on, one map, or six faces.
  [[nodiscard]] std::span<const ShadowMap> mapsOf(std::size_t light) const;
  [[nodiscard]] std::span<const SkySample> sky() const { return sky_; }
  [[nodiscard]] int pageSide() const { return pageSide_; }
  /// How many lights were left without the shadows that they ask for.
  [[nodiscard]] std::size_t overBudget() const { return overBudget_; }

 private:
  struct Caster {
    std::size_t light;
    std::pair<bool, float> importance;
    std::size_t firstMap = 0;
    std::size_t mapCount = 0;
  };

  void planLights(const PreparedView& view, ShadowSetting setting);
  void planSky(const PreparedView& view, ShadowSetting setting);
  /// Turns `fitted_` into maps.
  void take(Slot owner, bool isCube);

  int pageSide_ = 0;
  std::size_t overBudget_ = 0;
  std::vector<Caster> casters_;  ///< Those with maps, by index, once the plan is made.
  std::vector<ShadowView> fitted_;
  std::vector<ShadowMap> maps_;
  std::vector<SkySample> sky_;
};

/// In world space, facing up.
[[nodiscard]] glm::dvec4 groundPlaneOf(const PreparedView& view);

[[nodiscard]] inline bool castsShadows(const Light& light, const Pass& pass) {
  return light.castsShadows && (light.type != LightType::point || pass.pointShadows);
}

}  // namespace vitrail
