#pragma once

#include <vector>

#include "visibility/depth_grid.h"
#include "visibility/kernels.h"
#include "visibility/style_traits.h"

namespace vitrail {

/// Drops what is hidden behind the largest objects in view. It keeps nothing from one frame to the next.
class OcclusionCuller {
 public:
  /// Starts a view. False if the view does not allow occlusion culling.
  bool begin(const View& view);
  /// Offers an object that `occludes`. `w` is its centre's, in clip space.
  void offer(Row row, float radius, float w) {
    if (radius > leastRadiusPerW_ * w) candidates_.push_back({row, radius / std::max(w, radius * 1e-3F), w});
  }
  /// Returns how many were dropped. The rest keep their order.
  std::size_t dropHidden(const SceneData& scene, const View& view, StyleTraitsCache& styles,
                         std::vector<DrawItem>& items);

 private:
  struct Candidate {
    Row row;
    float size;
    float w;
  };

  bool drawOccluders(const SceneData& scene, const View& view, StyleTraitsCache& styles);

  float leastRadiusPerW_ = 0;
  std::vector<Candidate> candidates_;
  DepthGrid grid_;
};

}  // namespace vitrail
