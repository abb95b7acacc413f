#include <vitrail/asset/color.h>

#include <cmath>

namespace vitrail {
namespace {

// The transfer functions of IEC 61966-2-1.
float decodeSrgb(float value) { return value <= 0.04045F ? value / 12.92F : std::pow((value + 0.055F) / 1.055F, 2.4F); }

float encodeSrgb(float value) {
  if (value == 1) return 1;  // The formula misses white by a rounding error.
  return value <= 0.0031308F ? value * 12.92F : 1.055F * std::pow(value, 1 / 2.4F) - 0.055F;
}

}  // namespace

Color Color::fromHex(std::uint32_t rgb) {
  const auto channel = [rgb](unsigned shift) { return static_cast<float>(rgb >> shift & 0xFFU) / 255; };
  return {channel(16), channel(8), channel(0)};
}

Color Color::fromLinear(glm::vec3 linear, float alpha) {
  return {encodeSrgb(linear.r), encodeSrgb(linear.g), encodeSrgb(linear.b), alpha};
}

glm::vec4 Color::linear() const { return {decodeSrgb(r), decodeSrgb(g), decodeSrgb(b), a}; }

}  // namespace vitrail
