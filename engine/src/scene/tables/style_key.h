#pragma once

#include <vitrail/asset/material.h>

#include <string>

namespace vitrail {

/// Replaces `key` with bytes that two materials share just if they differ only in name, base colour, metallic,
/// roughness and instanced uniforms. A NaN matches itself. Textures and shaders go by their addresses, so they must
/// outlive the key.
void writeStyleKey(const MaterialOptions& options, std::string& key);
/// Materials with the same hash mostly get the same program on a GPU.
[[nodiscard]] std::size_t programHashOf(const MaterialOptions& options);

}  // namespace vitrail
