// Fades what is far away. Distances are shares of the way from the near plane to the far one.
#include <vitrail/depth.glsl>

uniform float start = 0.35;   // range 0..1
uniform float density = 3.5;  // range 0..12
uniform vec3 fogColor = vec3(0.72, 0.78, 0.86);

out vec4 color;

float planeAt(float ndc) {
  vec4 point = inverse(u_projection) * vec4(0.0, 0.0, ndc, 1.0);
  return point.z / point.w;
}

void main() {
  float along = (viewPosition(v_uv).z - planeAt(-1.0)) / (planeAt(1.0) - planeAt(-1.0));
  float clear = isBackground(v_uv) ? 0.0 : exp(-pow(density * max(along - start, 0.0), 2.0));
  color = vec4(mix(fogColor, texture(u_scene_color, v_uv).rgb, clear), 1.0);
}
