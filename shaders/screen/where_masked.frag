// Draws the pixels that a mask covers at all. The mask is 1 where it is not covered.
uniform sampler2D vt_mask;
layout(location = 0) out vec4 vt_fragColor;

void main() {
  if (texelFetch(vt_mask, ivec2(gl_FragCoord.xy), 0).r == 1.0) discard;
  vt_fragColor = vec4(0.0);
}
