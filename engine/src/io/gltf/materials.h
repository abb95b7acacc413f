#pragma once

#include "io/gltf/document.h"

namespace vitrail {

/// The file's materials in order, and then glTF's default one. It reports progress from `firstShare` on.
[[nodiscard]] std::vector<Material> readMaterials(GltfDocument& document, double firstShare);
/// From linear RGB in the file.
[[nodiscard]] Color readColor(const Json& json, double fallback);

}  // namespace vitrail
