// Shows how UVs stretch and where their seams lie. Hue follows u, and saturation v.
#include <vitrail/color.glsl>

uniform int squares = 12;  // range 2..64
uniform bool secondSet = false;

void surface(inout Surface s) {
  vec2 uv = secondSet ? s.uv1 : s.uv;
  vec2 cell = floor(uv * float(squares));
  vec2 middle = fract((cell + 0.5) / float(squares));
  float value = mod(cell.x + cell.y, 2.0) < 1.0 ? 0.95 : 0.45;
  s.baseColor.rgb = linearFromSrgb(rgbFromHsv(vec3(middle.x, 0.25 + 0.55 * middle.y, value)));
  s.metallic = 0.0;
  s.roughness = 0.7;
}
