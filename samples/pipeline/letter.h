#pragma once

#include <vitrail/asset/mesh.h>

#include <array>

/// The outline of a T, counter-clockwise.
inline constexpr std::array<glm::vec2, 8> kOutline{{{-0.12F, -0.5F},
                                                    {0.12F, -0.5F},
                                                    {0.12F, 0.26F},
                                                    {0.4F, 0.26F},
                                                    {0.4F, 0.5F},
                                                    {-0.4F, 0.5F},
                                                    {-0.4F, 0.26F},
                                                    {-0.12F, 0.26F}}};
inline constexpr float kHalfDepth = 0.12F;

/// A concave polygon in the XY plane.
[[nodiscard]] vitrail::Mesh flatLetter();
/// The same with depth, and with a colour a face.
[[nodiscard]] vitrail::Mesh solidLetter();
