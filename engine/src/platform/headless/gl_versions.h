#pragma once

#include <array>
#include <utility>

namespace vitrail {

/// The major and minor versions to ask for in turn. NVIDIA's driver gives exactly the one that is asked for, and so
/// would keep later GLSL and extensions from users' shaders.
inline constexpr auto kGlVersions =
    std::to_array<std::pair<int, int>>({{4, 6}, {4, 5}, {4, 4}, {4, 3}, {4, 2}, {4, 1}, {4, 0}, {3, 3}});

}  // namespace vitrail
