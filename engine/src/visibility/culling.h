#pragma once

#include <vector>

#include "scene/scene_data.h"
#include "visibility/style_traits.h"

namespace vitrail {

/// The bounds of a row, grown by a shader's finite margin.
[[nodiscard]] inline ObjectBounds displacedBounds(const SceneData& scene, Row row, float margin) {
  ObjectBounds bounds = scene.placements[row].bounds;
  if (margin > 0) {
    const float reach = margin * scene.stretchAt(row);
    bounds.radius += reach;
    bounds.half += reach;
  }
  return bounds;
}

/// Finds the drawable rows that may reach into a view.
class FrustumCuller {
 public:
  /// They come out in order, so that nothing later depends on the shape of the index.
  void findRows(const SceneData& scene, const View& view, StyleTraitsCache& styles, Workers& workers,
                std::vector<Row>& rows);

 private:
  struct Candidate {
    const BoundsBatch* batch;
    std::uint64_t lanes;
    bool crossesEdge;  ///< If not, all its lanes are in view.
  };

  std::vector<Candidate> candidates_;
  BitSet found_;
};

}  // namespace vitrail
