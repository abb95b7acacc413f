// Burns holes that grow and heal. They show in the shadow too.
#include <vitrail/noise.glsl>

uniform float amount = 0.4;  // range 0..1
uniform float grain = 4.0;   // range 0.5..30
uniform vec3 emberColor = vec3(1.0, 0.25, 0.02);

varying vec3 place;

void vertex(inout Vertex v) { place = v.position; }

void surface(inout Surface s) {
  float left = fractalNoise(place * grain, 3) - amount - 0.15 * sin(u_time);
  if (left < 0.0) discard;
  s.baseColor.rgb *= smoothstep(0.02, 0.07, left);
  s.emissive += 4.0 * emberColor * (1.0 - smoothstep(0.0, 0.025, left));
}
