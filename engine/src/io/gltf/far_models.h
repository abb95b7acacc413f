#pragma once

#include <vitrail/asset/model.h>

#include <span>

namespace vitrail {

/// Gives a model that lies far out an origin of its own, and moves its nodes and meshes so that floats keep their
/// detail. `parentFromNode` has each node's transform in double precision.
void recenterNodes(Model& model, std::span<const glm::dmat4> parentFromNode);

}  // namespace vitrail
