vec3 vtSrgbFromLinear(vec3 linear) {
  linear = max(linear, 0.0);
  return mix(1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055, 12.92 * linear, lessThan(linear, vec3(0.0031308)));
}

vec3 vtLinearFromSrgb(vec3 srgb) {
  return mix(pow((max(srgb, 0.0) + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, lessThan(srgb, vec3(0.04045)));
}

// Khronos PBR Neutral, by the equations of its specification.
vec3 vtNeutralTones(vec3 light) {
  const float reflection = 0.04;
  const float knee = 0.8 - reflection;
  float least = min(min(min(light.r, light.g), light.b), 2.0 * reflection);
  light -= least - least * least / (4.0 * reflection);
  float peak = max(max(max(light.r, light.g), light.b), knee);
  float squeezed = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
  return squeezed * mix(vec3(1.0), light / peak, 1.0 / (0.15 * (peak - squeezed) + 1.0));
}

// Stephen Hill's fit of the ACES rendering and output transforms. Its matrices multiply from the right.
const mat3 VT_ACES_INPUT = mat3(0.59719, 0.35458, 0.04823, 0.07600, 0.90834, 0.01566, 0.02840, 0.13383, 0.83777);
const mat3 VT_ACES_OUTPUT = mat3(1.60475, -0.53108, -0.07367, -0.10208, 1.10813, -0.00605, -0.00327, -0.07276, 1.07602);

vec3 vtAcesTones(vec3 light) {
  vec3 x = min(light / 0.6, 1e4) * VT_ACES_INPUT;
  vec3 y = (x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.4329510) + 0.238081);
  return clamp(y * VT_ACES_OUTPUT, 0.0, 1.0);
}
