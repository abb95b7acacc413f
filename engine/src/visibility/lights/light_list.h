#pragma once

#include <optional>
#include <span>
#include <vector>

#include "scene/scene_data.h"
#include "visibility/view.h"

namespace vitrail {

/// In world space.
struct PlacedLight {
  const Light* light;
  Slot slot;
  glm::vec3 position;
  glm::vec3 direction;
  /// Where shaders find it without a table: the first directional lights from 0 on, and if all lights are few, the
  /// others from `LightList::kMostFixed` on.
  std::optional<std::size_t> place{};
  bool isSun = false;  ///< One of those directional lights, which every pixel takes. All others are binned.

  /// Around all that it shines on. The radius may be infinite.
  [[nodiscard]] Sphere reach() const;
};

/// The lights that shine in one view. It keeps its memory from one view to the next.
class LightList {
 public:
  /// There are at most this many suns. With no more lights than that in all, a program can have each compiled in.
  static constexpr std::size_t kMostFixed = 4;
  /// Up to this many keep the scene's order, and none is left out, since hooks may know them by their numbers.
  static constexpr std::size_t kMostNumbered = 64;

  /// The scene must be refreshed.
  void build(const SceneData& scene, const View& view);

  /// Unless they are `numbered`, the suns come first, and those that cannot reach the view are left out.
  [[nodiscard]] std::span<const PlacedLight> lights() const { return lights_; }
  [[nodiscard]] bool numbered() const { return numbered_; }
  [[nodiscard]] std::size_t sunCount() const { return sunCount_; }
  [[nodiscard]] bool few() const { return numbered_ && lights_.size() <= kMostFixed; }

  // These two count the lights that were left out, so that shaders stay the same as the camera moves.

  [[nodiscard]] bool bins(LightType type) const { return binned_[static_cast<std::size_t>(type)]; }
  [[nodiscard]] bool binsCaster(LightType type) const { return binnedCasters_[static_cast<std::size_t>(type)]; }

 private:
  std::vector<PlacedLight> lights_;
  std::size_t sunCount_ = 0;
  bool numbered_ = true;
  std::array<bool, 3> binned_{};
  std::array<bool, 3> binnedCasters_{};
};

}  // namespace vitrail
