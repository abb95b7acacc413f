// Copies an image, times a weight.
uniform sampler2D vt_image;
uniform ivec2 vt_imageShift;  // From a pixel of the output to its texel.
uniform float vt_weight;
layout(location = 0) out vec4 vt_fragColor;

void main() {
  vec4 color = texelFetch(vt_image, ivec2(gl_FragCoord.xy) + vt_imageShift, 0);
  // One pass's overflow must not spoil the sum of all.
  vt_fragColor = mix(clamp(color * vt_weight, -65504.0, 65504.0), vec4(0.0), isnan(color));
}
