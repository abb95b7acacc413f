// #include <vitrail/color.glsl>
#include "light/tones.glsl"

vec3 srgbFromLinear(vec3 linear) { return vtSrgbFromLinear(linear); }

vec3 linearFromSrgb(vec3 srgb) {
  srgb = max(srgb, 0.0);
  return mix(pow((srgb + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, lessThan(srgb, vec3(0.04045)));
}

float luminance(vec3 linear) { return dot(linear, vec3(0.2126, 0.7152, 0.0722)); }

// Hue, saturation and value are each in [0, 1].
vec3 rgbFromHsv(vec3 hsv) {
  vec3 sector = mod(vec3(5.0, 3.0, 1.0) + hsv.x * 6.0, 6.0);
  return hsv.z * (1.0 - hsv.y * clamp(min(sector, 4.0 - sector), 0.0, 1.0));
}

// Both take linear light and give linear colour.
vec3 neutralTones(vec3 light) { return vtNeutralTones(light); }
vec3 acesTones(vec3 light) { return vtAcesTones(light); }
