layout(location = 0) out vec4 vt_fragColor;

void main() {
  vec4 vtColor = vec4(0.0, 0.0, 0.0, 1.0);
  mainImage(vtColor, gl_FragCoord.xy);
  vt_fragColor = vec4(vtColor.rgb, 1.0);
}
