// A plane that is black, and as opaque as the share of its light that the scene blocks.
#include "screen/rays.glsl"
#include "light/lights.glsl"
#include "light/shadows.glsl"
#include "light/grid.glsl"
#include "light/open_sky.glsl"

uniform vec4 vt_ground;
uniform vec4 vt_towardsEye;
uniform mat4 vt_clipFromRelative;
uniform vec3 vt_depthFromNdc;  // A scale and an offset, and the sign of a step away from the eye.
layout(location = 0) out vec4 vt_fragColor;

// All light, and that which is blocked.
vec2 sums = vec2(0.0);

float brightness(vec3 light) { return dot(light, vec3(0.2126, 0.7152, 0.0722)); }

void gather(VtLightSample light) {
  sums += vec2(1.0, 1.0 - light.lit) * (brightness(light.color) * max(dot(vt_ground.xyz, light.toLight), 0.0) / VT_PI);
}

void main() {
  vec3 pixel = vec3(gl_FragCoord.xy - vt_viewportCorner, 1.0);
  float descent = -dot(vt_ground.xyz, vt_raySteps * pixel);
  float distance = dot(vt_ground, vec4(vt_rayStarts * pixel, 1.0)) / max(descent, 1e-6);
  bool seen = descent > 1e-6 && (distance > 0.0 || vt_towardsEye.w == 0.0);
#ifdef VT_DISTANCES
  vt_fragColor = vec4(seen ? distance : VT_NOTHING);
#else
  VtReceiver receiver = VtReceiver(vtPointAt(pixel.xy, distance), vt_ground.xyz);
  vtLookAtSky(receiver, 1.0);
  sums = vec2(1.0, 1.0 - vt_openShare) * brightness(vtHarmonicLight(receiver.normal));
#ifdef VT_SKY_SAMPLES
  sums.y = brightness((vt_skyLight * (vt_skyBlocked * (vec4(receiver.normal, 0.0) * vt_skyDirections))).rgb);
#endif
  VT_EACH_LIGHT(receiver, gather)
  float blocked = seen ? sums.y / max(sums.x, 1e-20) : 0.0;
#ifdef VT_SRGB_OUTPUT
  blocked = 1.0 - pow(max(1.0 - blocked, 0.0), 1.0 / 2.2);  // It will be blended with encoded colours.
#endif
  vt_fragColor = vec4(0.0, 0.0, 0.0, blocked);
#ifdef VT_EARLIER_DEPTH
  // A pixel nearer than it is, so that it shows on a floor which an earlier pass has drawn at its height.
  vec4 clip = vt_clipFromRelative * vec4(receiver.relative, 1.0);
  float depth = clamp(clip.z / clip.w, -1.0, 1.0) * vt_depthFromNdc.x + vt_depthFromNdc.y;
  gl_FragDepth = depth - vt_depthFromNdc.z * (fwidth(depth) + 1e-6);
#endif
#endif
}
