#pragma once

#include "io/gltf/document.h"

namespace vitrail {

/// The geometry of one primitive, with v turned to run upwards. None if it has no positions.
[[nodiscard]] std::optional<MeshData> readPrimitive(GltfDocument& document, const Json& primitive);

}  // namespace vitrail
