// Tone maps an image whose light is multiplied by its coverage, and lays it over a background that stays as it is.
#include "screen/background.glsl"

uniform sampler2D vt_light;
uniform ivec2 vt_imageShift;  // From a pixel of the output to its texel.
uniform vec3 vt_weights;      // Of the light, the colours and the values.
layout(location = 0) out vec4 vt_fragColor;

#ifdef VT_SEPARATE_SUMS
uniform sampler2D vt_colors;  // Of unlit surfaces, which are not tone mapped.
uniform sampler2D vt_values;  // Which are written as they are.
#endif

vec4 texelOf(sampler2D image, float weight) {
  ivec2 texel = min(ivec2(gl_FragCoord.xy) + vt_imageShift, textureSize(image, 0) - 1);
  return clamp(weight * texelFetch(image, texel, 0), 0.0, 65504.0);
}

void main() {
  vec4 light = texelOf(vt_light, vt_weights.x);
  vec4 colors = vec4(0.0);
  vec4 values = vec4(0.0);
#ifdef VT_SEPARATE_SUMS
  colors = texelOf(vt_colors, vt_weights.y);
  values = texelOf(vt_values, vt_weights.z);
#endif
#ifdef VT_ALPHA_MASK
  if (light + colors + values == vec4(0.0)) discard;
#endif
  // Light with no coverage is a glow, which adds to what is behind.
  float coverage = light.a > 0.0 ? min(light.a, 1.0) : 1.0;
  vec3 color = vtToneMap(light.rgb / coverage);
  vec4 background = vtBackground();
#ifdef VT_BACKGROUND_AS_LIGHT
  // The image started with the background. What tone mapping does not bring back of it is added where it still shows.
  vec3 start = vtLightOf(background.rgb);
  float likeness = max(1.0 - distance(light.rgb / coverage, start) / max(0.5 * length(start), 1e-3), 0.0);
  if (background.a > 0.0) color += (background.rgb - vtToneMap(start)) * likeness;
  background.a = 0.0;
#endif
  float covered = min(light.a + colors.a + values.a, 1.0);
  float behind = background.a * (1.0 - covered);
  color = color * coverage + colors.rgb + background.rgb * behind;
  float alpha = min(light.a + colors.a, 1.0) + behind;
  vt_fragColor = vec4((alpha > 0.0 ? vtEncode(color / alpha) * alpha : vtEncode(color)) + values.rgb, covered + behind);
}
