// What lies behind a pass: its clear colour, or what an earlier pass has left. Either is a colour for the screen, which
// the features for output say how to undo.
#include "light/output.glsl"

uniform vec2 vt_viewportCorner;
uniform float vt_brightestBackground;  // The most light that a colour is taken to stand for.

#ifdef VT_EARLIER_COLOR
uniform sampler2D vt_earlierColor;

// Linear, and not multiplied by its alpha.
vec4 vtBackground() {
  vec4 stored = texelFetch(vt_earlierColor, ivec2(gl_FragCoord.xy - vt_viewportCorner), 0);
  vec3 color = stored.a > 0.0 ? stored.rgb / stored.a : vec3(0.0);
#ifdef VT_SRGB_OUTPUT
  color = vtLinearFromSrgb(color);
#endif
  return vec4(color, clamp(stored.a, 0.0, 1.0));
}
#else
uniform vec4 vt_clearColor;

vec4 vtBackground() { return vt_clearColor; }
#endif

float vtPeakOf(vec3 color) { return max(max(color.r, color.g), color.b); }

// The light that tone mapping turns into a colour. No light gives one that is both bright and saturated, since bright
// light is bleached, so those get the light of an unlit surface of their hue.
vec3 vtLightOf(vec3 color) {
#if defined(VT_NEUTRAL_TONES)
  const float reflection = 0.04;
  const float knee = 0.8 - reflection;
  color = clamp(color, 0.0, 0.997);  // White itself would take endless light. This rounds to it in 8 bits.
  float squeezed = vtPeakOf(color);
  if (squeezed > knee) {
    vec3 hue = color / squeezed;
    float paleness = min(min(hue.r, hue.g), hue.b);
    float bleachesToIt = squeezed + paleness / max(0.15 * (1.0 - paleness), 1e-6);
    float peak = (1.0 - knee) * (1.0 - knee) / (1.0 - squeezed) + 2.0 * knee - 1.0;
    peak = min(peak, clamp(bleachesToIt, 1.0, vt_brightestBackground));
    squeezed = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
    color = max(peak * (1.0 + (hue - 1.0) * (0.15 * (peak - squeezed) + 1.0)), 0.0);
  }
  float least = min(min(color.r, color.g), color.b);
  return color + (least < reflection ? sqrt(4.0 * reflection * least) - least : reflection);
#elif defined(VT_ACES_TONES)
  vec3 y = clamp(color, 0.0, 0.997) * inverse(VT_ACES_OUTPUT);
  vec3 a = 1.0 - 0.983729 * y;
  vec3 b = 0.0245786 - 0.4329510 * y;
  vec3 x = (sqrt(b * b + 4.0 * a * (0.000090537 + 0.238081 * y)) - b) / (2.0 * a);
  vec3 light = max(0.6 * x * inverse(VT_ACES_INPUT), 0.0);
  return light * min(vt_brightestBackground / max(vtPeakOf(light), 1e-6), 1.0);
#else
  return color;
#endif
}
