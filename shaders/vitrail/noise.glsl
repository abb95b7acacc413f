// #include <vitrail/noise.glsl>

// A fixed random number in [0, 1) for each cell of a grid.
float cellNoise(vec3 point) {
  uvec3 cell = uvec3(ivec3(floor(point)));
  uint bits = cell.x * 0x9E3779B1u + cell.y * 0x85EBCA77u + cell.z * 0xC2B2AE3Du;
  bits = (bits ^ (bits >> 15u)) * 0x2C1B3C6Du;
  bits = (bits ^ (bits >> 12u)) * 0x297A2D39u;
  return float(bits >> 8u) / 16777216.0;
}

// Smooth, in [0, 1], with features about one unit across.
float valueNoise(vec3 point) {
  vec3 within = smoothstep(0.0, 1.0, fract(point));
  float sum = 0.0;
  for (int i = 0; i < 8; ++i) {
    vec3 corner = vec3(i & 1, (i >> 1) & 1, i >> 2);
    vec3 weights = mix(1.0 - within, within, corner);
    sum += weights.x * weights.y * weights.z * cellNoise(floor(point) + corner);
  }
  return sum;
}

// Layers of value noise, each twice as fine and half as strong as the one before. In [0, 1].
float fractalNoise(vec3 point, int layers) {
  vec2 sum = vec2(0.0);
  for (int i = 0; i < layers; ++i) sum += exp2(-float(i)) * vec2(valueNoise(point * exp2(float(i)) + 17.3 * float(i)), 1.0);
  return sum.x / max(sum.y, 1.0);
}
