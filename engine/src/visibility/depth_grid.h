#pragma once

#include <vector>

#include "geometry/placement.h"
#include "visibility/occluder.h"
#include "visibility/view.h"

namespace vitrail {

/// A coarse depth buffer that errs on one side only: a cell holds a depth in NDC that none of its samples lies beyond.
class DepthGrid {
 public:
  void clear(const Viewpoint& viewpoint, glm::ivec2 pixels);

  /// Makes ready to draw the pieces of one object. False if its matrix is singular.
  bool place(const Affine& worldFromModel);
  /// `backsCover` lets a polygon count from behind.
  void draw(const OccluderPiece& piece, bool backsCover);

  [[nodiscard]] bool hides(const ObjectBounds& bounds) const;
  /// A length of 1 at a clip-space w of 1 spans about this many cells.
  [[nodiscard]] float cellsPerUnit() const { return cellsPerUnit_; }

 private:
  /// A function a x + b y + c of the place in cells.
  using Linear = glm::dvec3;

  void fill();

  glm::ivec2 size_{0};
  int stride_ = 0;
  std::vector<float> cells_;
  double margin_ = 0;  ///< In cells: how far rounding in the driver may move an edge.
  float cellsPerUnit_ = 0;
  glm::vec3 eye_{0};
  glm::dmat4 cellsFromWorld_{1};
  glm::mat4 cellsFromRelative_{1};
  glm::dmat4 cellsFromModel_{1};
  glm::dmat4 modelFromCells_{1};
  bool mirrored_ = false;
  std::vector<Linear> depths_;   ///< Of the piece's front faces.
  std::vector<Linear> outline_;  ///< Each is positive inside.
};

}  // namespace vitrail
