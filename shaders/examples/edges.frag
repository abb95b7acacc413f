// Draws a line wherever the surface folds or ends.
#include <vitrail/depth.glsl>

uniform float sensitivity = 1.0;  // range 0.1..4
uniform float wash = 0.55;        // range 0..1

out vec4 color;

// On a plane, window depth changes evenly across the screen, so only a fold or a step leaves anything here.
float bend(vec2 step) {
  float here = texture(u_scene_depth, v_uv).r;
  float before = here - texture(u_scene_depth, v_uv - step).r;
  float after = texture(u_scene_depth, v_uv + step).r - here;
  return abs(after - before) / (abs(after) + abs(before) + 0.5 / u_resolution.y);
}

void main() {
  vec2 pixel = 1.0 / u_resolution;
  float edge = smoothstep(0.2, 0.5, sensitivity * max(bend(vec2(pixel.x, 0.0)), bend(vec2(0.0, pixel.y))));
  vec3 paper = mix(texture(u_scene_color, v_uv).rgb, vec3(0.97, 0.95, 0.9), isBackground(v_uv) ? 1.0 : wash);
  color = vec4(mix(paper, vec3(0.08, 0.08, 0.14), edge), 1.0);
}
