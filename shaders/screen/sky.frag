#include "light/output.glsl"

uniform sampler2D vt_sky;
uniform float vt_skyIntensity;
uniform mat3 vt_environmentFromWorld;
uniform mat4 vt_relativeFromNdc;
uniform vec4 vt_towardsEye;
in vec2 v_uv;
layout(location = 0) out vec4 vt_fragColor;

void main() {
  // Both are homogeneous, so either may lie at infinity.
  vec4 point = vt_relativeFromNdc * vec4(2.0 * v_uv - 1.0, 0.0, 1.0);
  vec3 direction = vt_environmentFromWorld * normalize(point.xyz * vt_towardsEye.w - vt_towardsEye.xyz * point.w);
  vec2 uv = 0.5 + vec2(0.5 * atan(direction.z, direction.x), asin(clamp(direction.y, -1.0, 1.0))) / 3.14159265;
  vt_fragColor = vec4(vtEncode(vtToneMap(max(textureLod(vt_sky, uv, 0.0).rgb, 0.0) * vt_skyIntensity)), 1.0);
}
