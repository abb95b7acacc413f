#include "letter.h"

#include <vitrail/asset/color.h>

namespace {

glm::vec4 rgb(std::uint32_t hex) {
  const vitrail::Color color = vitrail::Color::fromHex(hex);
  return {color.r, color.g, color.b, 1};  // A raw shader's output is written as it is, so these stay sRGB.
}

}  // namespace

vitrail::Mesh flatLetter() {
  vitrail::MeshData data{.primitive = vitrail::Primitive::polygon};
  for (const glm::vec2 corner : kOutline) data.positions.emplace_back(corner, 0);
  data.colors.assign(kOutline.size(), rgb(0xE8553C));
  return vitrail::Mesh(data);
}

vitrail::Mesh solidLetter() {
  vitrail::MeshData data{.primitive = vitrail::Primitive::quads};
  const auto corner = [](std::size_t index, float side) {
    return glm::vec3(kOutline[index % kOutline.size()], side * kHalfDepth);
  };
  const auto addFace = [&](std::initializer_list<glm::vec3> corners, std::uint32_t color) {
    data.positions.insert(data.positions.end(), corners);
    data.colors.insert(data.colors.end(), 4, rgb(color));
  };
  addFace({corner(0, 1), corner(1, 1), corner(2, 1), corner(7, 1)}, 0xE8553C);
  addFace({corner(6, 1), corner(3, 1), corner(4, 1), corner(5, 1)}, 0xE8553C);
  addFace({corner(7, -1), corner(2, -1), corner(1, -1), corner(0, -1)}, 0x3C6FE8);
  addFace({corner(5, -1), corner(4, -1), corner(3, -1), corner(6, -1)}, 0x3C6FE8);
  constexpr std::array<std::uint32_t, 8> kSides{0x9B59D0, 0x3CC48A, 0x2AA8C8, 0xF0C03C,
                                                0xF2F0E6, 0xE880B0, 0x88B83C, 0xF09030};
  for (std::size_t i = 0; i < kOutline.size(); ++i)
    addFace({corner(i, 1), corner(i, -1), corner(i + 1, -1), corner(i + 1, 1)}, kSides[i]);
  return vitrail::Mesh(data);
}
