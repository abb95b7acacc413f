#pragma once

#include <vitrail/vitrail.h>

/// A bicycle that heads along +X. Each part that turns is a node, with what it carries below it.
class Bicycle {
 public:
  Bicycle(vitrail::Scene& scene, glm::vec3 position);

  /// Rolls on by `distance`, with the handlebar turned by `steering` radians.
  void ride(vitrail::Scene& scene, float distance, float steering);

 private:
  vitrail::Node frame_;
  vitrail::Node fork_;
  vitrail::Node crank_;
  std::array<vitrail::Node, 2> wheels_;
  std::array<vitrail::Node, 2> pedals_;
};
