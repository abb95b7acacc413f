// Sets gl_Position and the varyings from the attributes.
void vtPlaceVertex() {
  vtFetchInstance();
#ifdef VT_INSTANCED_UNIFORMS
  vtLoadUniforms(vtInstanceNumber());
#endif
  Vertex v = Vertex(a_position, vec3(0.0, 0.0, 1.0), vec4(1.0, 0.0, 0.0, 1.0), vec2(0.0), vec2(0.0), vec4(1.0), mat4(1.0));
#ifdef VT_NORMALS
  v.normal = a_normal;
#endif
#ifdef VT_TANGENTS
  v.tangent = a_tangent;
#endif
#ifdef VT_UV
  v.uv = a_uv;
#endif
#ifdef VT_UV1
  v.uv1 = a_uv1;
#else
  v.uv1 = v.uv;
#endif
#ifdef VT_COLORS
  v.color = a_color;
#endif
#ifdef VT_MORPH
  vtMorph(v);
#endif

#ifdef VT_SKIN
  mat4 vtClipFromModel = vt_clipFromModel * vtSkinMatrix();
#else
  mat4 vtClipFromModel = vt_clipFromModel;
#endif
  mat4 vtRecovered = vt_relativeFromClip * vtClipFromModel;
  mat3 vtAxes = mat3(vtRecovered);
#ifdef VT_VERTEX_HOOK
  v.worldFromModel = mat4(vtAxes);
  v.worldFromModel[3].xyz = vtRecovered[3].xyz + vt_relativeAtClipZero + vt_eye;
  vertex(v);
#endif

  gl_Position = vtClipFromModel * vec4(v.position, 1.0);
  vec3 vtRelative = (vt_relativeFromClip * gl_Position).xyz + vt_relativeAtClipZero;
  vec3 vtNormal = vtTransformNormal(vtAxes, v.normal);
#ifdef VT_CLIP_PLANES
  float vtReach = length(vtRelative) + length(vtRecovered[3].xyz) + length(vt_relativeAtClipZero);
  vt_rounding = max(vt_rounding, 1e-6 * vtReach);
#endif
#ifdef VT_CAP
  vec4 vtPlane = vt_clipPlanes[vt_cappedPlane];
  float vtHeight = vtHeightOver(vtPlane, vtRelative);
  vtRelative -= vtPlane.xyz * (dot(vtPlane, vec4(vtRelative, 1.0)) / dot(vtPlane.xyz, vtPlane.xyz));
  vtNormal = -normalize(vtPlane.xyz);
  gl_Position = vt_clipFromRelative * vec4(vtRelative, 1.0);
#endif
  vt_relative = vtRelative;
  vt_normal = vtNormal;
  vt_tangent = vec4(normalize(vtAxes * v.tangent.xyz), v.tangent.w * (determinant(vtAxes) < 0.0 ? -1.0 : 1.0));
  vt_uv = v.uv;
  vt_uv1 = v.uv1;
#ifdef VT_MORE_UVS
  vt_uv23 = vt_moreUvs;
#else
  vt_uv23 = v.uv.xyxy;
#endif
  vt_metallicRoughness = vt_instanceValues.xy / 65535.0;
  vt_modelScale = vec3(length(vtAxes[0]), length(vtAxes[1]), length(vtAxes[2]));
#if defined(VT_EITHER_LIGHTING)
  vt_color = v.color * vt_instanceColor * vec4(vt_lightsVertices ? vtDistantLight(vtNormal) : vec3(1.0), 1.0);
#elif defined(VT_VERTEX_LIGHTING)
  vt_color = v.color * vt_instanceColor * vec4(vtDistantLight(vtNormal), 1.0);
#else
  vt_color = v.color * vt_instanceColor;
#endif
#ifdef VT_CLIP_PLANES
  for (int i = 0; i < 8; ++i) gl_ClipDistance[i] = vtHeightOver(vt_clipPlanes[i], vtRelative);
#endif
#ifdef VT_CAP
  for (int i = 0; i < 8; ++i) {
    if (i == vt_cappedPlane) gl_ClipDistance[i] = vtHeight;
  }
  if (vt_capColor.a >= 0.0) vt_color = vt_capColor;
#endif
#if defined(VT_SURFACE_DATA) || defined(VT_INSTANCED_UNIFORMS)
  vt_item = float(vtInstanceNumber() + 1);
#else
  vt_item = 0.0;
#endif
}

#ifdef VT_STROKES
#include "mesh/strokes_main.glsl"
#else
void main() { vtPlaceVertex(); }
#endif
