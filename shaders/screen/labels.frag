uniform sampler2D vt_coverage;  // The coverage of all letters, one after another.
flat in ivec2 vt_glyph;
flat in vec4 vt_ink;
in vec2 vt_inGlyph;
layout(location = 0) out vec4 vt_fragColor;

void main() {
  int width = textureSize(vt_coverage, 0).x;
  int index = vt_glyph.x < 0 ? 0 : vt_glyph.x + int(vt_inGlyph.y) * vt_glyph.y + int(vt_inGlyph.x);
  float coverage = vt_glyph.x < 0 ? 1.0 : texelFetch(vt_coverage, ivec2(index % width, index / width), 0).r;
  vt_fragColor = vec4(vt_ink.rgb, 1.0) * (min(vt_ink.a, 1.0) * coverage);
}
