// Averages occlusion over four texels along one axis, within one surface.
#include "screen/rays.glsl"

uniform sampler2D vt_occlusion;  // The open share, and the distance.
uniform ivec2 vt_blurAxis;
layout(location = 0) out vec4 vt_fragColor;

vec2 texelAt(int offset) {
  ivec2 pixel = clamp(ivec2(gl_FragCoord.xy) + offset * vt_blurAxis, ivec2(0), textureSize(vt_occlusion, 0) - 1);
  return texelFetch(vt_occlusion, pixel, 0).rg;
}

void main() {
  vec2 own = texelAt(0);
  mat4x2 others = mat4x2(texelAt(-2), texelAt(-1), texelAt(1), texelAt(2));
  vec4 rises = vec2(0.0, 1.0) * others - own.y;
  float slope = abs(rises.y) < abs(rises.z) ? -rises.y : rises.z;
  float tolerance = 8.0 * length(vtStepAt(vec2(vt_blurAxis), min(own.y, 1e15))) + min(abs(slope), 1e15);
  vec4 weights = vec4(0.5, 1.0, 1.0, 0.5) * step(abs(rises - slope * vec4(-2.0, -1.0, 1.0, 2.0)), vec4(tolerance));
  vt_fragColor = vec4(clamp((own.x + (others * weights).x) / (1.0 + dot(weights, vec4(1.0))), 0.0, 1.0), own.y, 0.0, 0.0);
}
