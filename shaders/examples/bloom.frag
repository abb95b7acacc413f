// Lets the brightest parts of the picture glow.

uniform float threshold = 0.75;  // range 0..1
uniform float strength = 3.0;    // range 0..8
uniform float radius = 0.05;     // range 0..0.15

out vec4 color;

void main() {
  const int taps = 48;
  vec2 reach = radius * u_resolution.y / u_resolution;
  float turn = 6.2832 * fract(dot(gl_FragCoord.xy, vec2(0.7549, 0.5698)));  // Trades rings for fine grain.
  vec3 glow = vec3(0.0);
  for (int i = 0; i < taps; ++i) {
    float angle = turn + 2.4 * float(i);  // The golden angle spreads the taps evenly.
    vec2 offset = vec2(cos(angle), sin(angle)) * (float(i) + 0.5) / float(taps);
    glow += max(texture(u_scene_color, v_uv + offset * reach).rgb - threshold, 0.0);
  }
  color = texture(u_scene_color, v_uv) + vec4(glow * strength / float(taps), 0.0);
}
