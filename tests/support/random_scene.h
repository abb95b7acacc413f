#pragma once

#include "support/drawing.h"

namespace vitrail::test {

/// Walls, solids and clutter of every kind that an optimization could get wrong, and edits to them.
class RandomScene {
 public:
  explicit RandomScene(unsigned seed);

  void add(int count);
  /// Adds, removes, moves, reparents or changes one thing.
  void edit();
  [[nodiscard]] Camera anyCamera();
  [[nodiscard]] Pass anyPass();

  Scene scene;
  Random random;

 private:
  Node anyNode();

  std::vector<Mesh> meshes_;
  std::vector<Material> materials_;
  std::vector<Node> nodes_;
};

}  // namespace vitrail::test
