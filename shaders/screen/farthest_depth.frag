// The greatest depth of any sample in each square tile of a viewport.

uniform sampler2DMS vt_depthSamples;
uniform int vt_sampleCount;
uniform int vt_tileSide;
uniform ivec2 vt_firstPixel;

layout(location = 0) out vec4 vt_fragColor;

void main() {
  ivec2 corner = vt_firstPixel + vt_tileSide * ivec2(gl_FragCoord.xy);
  ivec2 last = textureSize(vt_depthSamples) - 1;
  float farthest = 0.0;
  for (int y = 0; y < vt_tileSide; ++y) {
    for (int x = 0; x < vt_tileSide; ++x) {
      ivec2 pixel = min(corner + ivec2(x, y), last);
      for (int i = 0; i < vt_sampleCount; ++i) farthest = max(farthest, texelFetch(vt_depthSamples, pixel, i).r);
    }
  }
  vt_fragColor = vec4(farthest);
}
