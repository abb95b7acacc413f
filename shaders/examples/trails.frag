// Feeds each frame into the next, so that bright things leave smoke behind.

uniform float fade = 0.93;  // range 0..1
uniform float rise = 2.0;   // range 0..8

out vec4 color;

void main() {
  vec2 drift = vec2(sin(18.0 * v_uv.y + 2.0 * u_time), 1.0) * rise / u_resolution;
  color = max(texture(u_scene_color, v_uv), fade * texture(u_previous, v_uv - drift));
}
