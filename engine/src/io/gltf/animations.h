#pragma once

#include "io/gltf/node_tree.h"

namespace vitrail {

[[nodiscard]] std::vector<ModelSkin> readSkins(GltfDocument& document, const NodeTree& tree);
[[nodiscard]] std::vector<Animation> readAnimations(GltfDocument& document, const NodeTree& tree);

}  // namespace vitrail
