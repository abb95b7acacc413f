// Pen strokes, in more directions the darker it gets.
#include <vitrail/color.glsl>
#include <vitrail/lighting.glsl>

uniform float spacing = 6.0;  // range 3..16
uniform vec3 paperColor = vec3(1.0, 0.93, 0.78);
uniform vec3 inkColor = vec3(0.02, 0.025, 0.08);

float stroke(float angle, float weight) {
  float across = dot(gl_FragCoord.xy, vec2(cos(angle), sin(angle))) / spacing;
  return clamp(clamp(weight, 0.0, 1.0) * 1.3 - abs(fract(across) - 0.5) * spacing, 0.0, 1.0);
}

vec4 shade(Surface s) {
  s.baseColor.rgb = mix(s.baseColor.rgb, vec3(0.8), 0.6);
  float dark = 1.0 - luminance(shadePbr(s).rgb);
  float ink = max(max(stroke(0.8, dark * 3.0 - 0.6), stroke(2.3, dark * 4.0 - 2.0)), stroke(1.5, dark * 6.0 - 4.2));
  return vec4(mix(paperColor, inkColor, ink), s.baseColor.a);
}
