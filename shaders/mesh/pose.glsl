// Skinning and morphing. An instance's pose is a run of texels: (joints, targets), then (index, weight) for each morph
// target in use, then three rows of a matrix for each joint.

#if defined(VT_SKIN) || defined(VT_MORPH)
uniform sampler2D vt_poses;
uniform sampler2D vt_vertexTable;

vec4 vtVertexTexel(int index) {
  int width = textureSize(vt_vertexTable, 0).x;
  return texelFetch(vt_vertexTable, ivec2(index % width, index / width), 0);
}

// The table is 1024 wide.
vec4 vtPoseTexel(int offset) {
  int index = int(vt_instanceValues.z) + offset;
  return texelFetch(vt_poses, ivec2(index & 1023, int(vt_instanceValues.w) + (index >> 10)), 0);
}
#endif

#ifdef VT_MORPH
// The number of vertices, and how many of position, normal, tangent, colour and UVs each one has in a target.
uniform ivec2 vt_morphLayout;

void vtMorph(inout Vertex v) {
  int count = int(vtPoseTexel(0).y);
  for (int i = 0; i < count; ++i) {
    vec2 target = vtPoseTexel(1 + i).xy;
    int first = (int(target.x) * vt_morphLayout.x + VT_VERTEX_ID) * vt_morphLayout.y;
    v.position += target.y * vtVertexTexel(first).xyz;
    if (vt_morphLayout.y > 1) v.normal += target.y * vtVertexTexel(first + 1).xyz;
    if (vt_morphLayout.y > 2) v.tangent.xyz += target.y * vtVertexTexel(first + 2).xyz;
#ifdef VT_MORPHED_SURFACE
    v.color += target.y * vtVertexTexel(first + 3);
    vec4 uvs = vt_morphLayout.y > 4 ? target.y * vtVertexTexel(first + 4) : vec4(0.0);
    v.uv += uvs.xy;
    v.uv1 += uvs.zw;
#endif
  }
#ifdef VT_MORPHED_SURFACE
  v.color = clamp(v.color, 0.0, 1.0);
#endif
}
#endif

#ifdef VT_SKIN
VT_ATTRIBUTE vec4 a_joints;
VT_ATTRIBUTE vec4 a_weights;
uniform ivec2 vt_jointLayout;  // Where further sets of joints and weights start, and how many each vertex has.

mat3x4 vtWeightedJoints(vec4 joints, vec4 shares) {
  vec2 counts = vtPoseTexel(0).xy;
  mat3x4 rows = mat3x4(0.0);
  for (int i = 0; i < 4; ++i) {
    int first = 1 + int(counts.y) + 3 * int(min(joints[i], counts.x - 1.0));
    rows += shares[i] * mat3x4(vtPoseTexel(first), vtPoseTexel(first + 1), vtPoseTexel(first + 2));
  }
  return rows;
}

mat4 vtSkinMatrix() {
  vec4 weights = max(a_weights, 0.0);
  float sum = dot(weights, vec4(1.0));
#ifdef VT_MORE_JOINTS
  mat3x4 more = mat3x4(0.0);
  for (int i = 0; i < vt_jointLayout.y; ++i) {
    int first = vt_jointLayout.x + 2 * (VT_VERTEX_ID * vt_jointLayout.y + i);
    vec4 own = max(vtVertexTexel(first + 1), 0.0);
    sum += dot(own, vec4(1.0));
    more += vtWeightedJoints(vtVertexTexel(first), own);
  }
#endif
  mat3x4 rows = vtWeightedJoints(a_joints, sum > 0.0 ? weights / sum : vec4(1.0, 0.0, 0.0, 0.0));
#ifdef VT_MORE_JOINTS
  if (sum > 0.0) rows += more / sum;
#endif
  return mat4(transpose(rows));
}
#endif
