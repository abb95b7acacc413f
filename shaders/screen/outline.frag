// Finds the distance to the mask's edge among the rows above and below, from what outline_rows.frag has left.
uniform sampler2D vt_edgesInRows;
uniform float vt_outlineWidth;
uniform vec2 vt_viewportCorner;
uniform vec4 vt_outlineColor;
layout(location = 0) out vec4 vt_fragColor;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy - vt_viewportCorner);
  int reach = int(ceil(vt_outlineWidth));
  float toEdge = 255.0;
  for (int i = -reach; i <= reach; ++i) {
    vec2 inRow = texelFetch(vt_edgesInRows, ivec2(pixel.x, clamp(pixel.y + i, 0, textureSize(vt_edgesInRows, 0).y - 1)), 0).rg;
    toEdge = min(toEdge, length(vec2(inRow.x * 255.0, i)) + 0.5 - inRow.y);
  }
  float share = clamp(vt_outlineWidth + 0.5 - toEdge, 0.0, 1.0) - texelFetch(vt_edgesInRows, pixel, 0).b;
  vt_fragColor = vec4(vt_outlineColor.rgb, 1.0) * (max(share, 0.0) * vt_outlineColor.a);
}
