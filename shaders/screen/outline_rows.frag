// For each pixel, the nearest one in its row that the mask covers: how far it is and how much covered, and then how
// much the pixel itself is covered. The mask is 1 where it is not covered.
uniform sampler2D vt_mask;
uniform float vt_outlineWidth;
layout(location = 0) out vec4 vt_fragColor;

float coverageAt(int offset) {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  return 1.0 - texelFetch(vt_mask, ivec2(clamp(pixel.x + offset, 0, textureSize(vt_mask, 0).x - 1), pixel.y), 0).r;
}

void main() {
  vec2 nearest = vec2(255.0, 0.0);
  for (int i = int(ceil(vt_outlineWidth)); i >= 0; --i) {
    float coverage = max(coverageAt(i), coverageAt(-i));
    if (coverage > 0.0) nearest = vec2(i, coverage);
  }
  vt_fragColor = vec4(nearest.x / 255.0, nearest.y, coverageAt(0), 0.0);
}
