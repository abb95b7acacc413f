// Ripples that run up the model. The vertex stage moves it, and passes the wave on for the colour.

uniform float height = 0.03;     // range 0..0.2
uniform float frequency = 14.0;  // range 1..40
uniform vec3 crestColor = vec3(0.1, 0.7, 1.0);

varying float wave;

void vertex(inout Vertex v) {
  float phase = frequency * v.position.y - 3.0 * u_time;
  wave = sin(phase);
  v.position += v.normal * height * wave;
  vec3 uphill = vec3(0.0, 1.0, 0.0) - v.normal * v.normal.y;
  v.normal = normalize(v.normal - uphill * height * frequency * cos(phase));
}

void surface(inout Surface s) { s.baseColor.rgb = mix(s.baseColor.rgb, crestColor, 0.6 * smoothstep(0.4, 1.0, wave)); }
