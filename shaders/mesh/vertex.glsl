// What the vertex stage of every built-in and hook shader starts with.

struct Vertex {
  vec3 position;
  vec3 normal;
  vec4 tangent;
  vec2 uv;
  vec2 uv1;
  vec4 color;
  mat4 worldFromModel;  // For reading. It includes the skin.
};

#ifdef VT_STROKES
// These are fetched from a table: see strokes.glsl.
#define VT_ATTRIBUTE
#define VT_VERTEX_ID vt_vertexNumber
int vt_vertexNumber;
vec3 a_position;
#else
#define VT_ATTRIBUTE in
#define VT_VERTEX_ID gl_VertexID
// Position takes location 0, which some drivers need to be an array.
layout(location = 0) in vec3 a_position;
#endif
VT_ATTRIBUTE vec3 a_normal;
VT_ATTRIBUTE vec4 a_tangent;
VT_ATTRIBUTE vec2 a_uv;
VT_ATTRIBUTE vec2 a_uv1;
VT_ATTRIBUTE vec4 a_color;
VT_ATTRIBUTE vec4 vt_moreUvs;

#include "mesh/instance.glsl"

// "Relative" space is world space with the eye at its origin. These two undo the projection, so that an instance needs
// no matrix but its MVP.
uniform mat4 vt_relativeFromClip;
uniform vec3 vt_relativeAtClipZero;
uniform vec3 vt_eye;

#define VT_VARYING out
#include "mesh/varyings.glsl"
#include "mesh/pose.glsl"
#include "light/lights.glsl"

#ifdef VT_CLIP_PLANES
uniform vec4 vt_clipPlanes[8];
out float gl_ClipDistance[8];
float vt_rounding = 0.0;  // How far off a position in relative space may be.

// A point that lies in the plane must not round to the side that is cut away.
float vtHeightOver(vec4 plane, vec3 relative) {
  float height = dot(plane, vec4(relative, 1.0));
  return abs(height) <= vt_rounding * length(plane.xyz) ? 0.0 : height;
}
#endif

#ifdef VT_CAP
uniform int vt_cappedPlane;
uniform vec4 vt_capColor;
uniform mat4 vt_clipFromRelative;
#endif

#ifdef VT_STROKES
#include "mesh/strokes.glsl"
#endif

invariant gl_Position;  // So that a second pass can test for equal depth.

// By the cofactors, which unlike the inverse survive a scale of zero.
vec3 vtTransformNormal(mat3 m, vec3 normal) {
  mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
  vec3 turned = cofactors * normal;
  float scale = inversesqrt(max(dot(turned, turned), 1e-37));
  return turned * (dot(m[0], cofactors[0]) < 0.0 ? -scale : scale);
}
