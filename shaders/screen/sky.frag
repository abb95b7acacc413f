#include "light/output.glsl"

uniform sampler2D vt_sky;
uniform float vt_skyIntensity;
uniform mat4 vt_relativeFromNdc;
in vec2 v_uv;
layout(location = 0) out vec4 vt_fragColor;

void main() {
  vec4 nearer = vt_relativeFromNdc * vec4(2.0 * v_uv - 1.0, -1.0, 1.0);
  vec4 farther = vt_relativeFromNdc * vec4(2.0 * v_uv - 1.0, 0.5, 1.0);
  vec3 direction = normalize(farther.xyz / farther.w - nearer.xyz / nearer.w);
  vec2 uv = 0.5 + vec2(0.5 * atan(direction.z, direction.x), asin(clamp(direction.y, -1.0, 1.0))) / 3.14159265;
  vt_fragColor = vec4(vtEncode(vtToneMap(textureLod(vt_sky, uv, 0.0).rgb * vt_skyIntensity)), 1.0);
}
