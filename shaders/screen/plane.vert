// One triangle that covers the viewport, at the depth of a plane.
uniform vec3 vt_ndcDepthFromPlace;  // Takes (x, y, 1) in NDC.

void main() {
  vec2 place = 4.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0;
  gl_Position = vec4(place, dot(vt_ndcDepthFromPlace, vec3(place, 1.0)), 1.0);
}
