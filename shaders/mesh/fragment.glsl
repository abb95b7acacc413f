// What the fragment stage of every built-in and hook shader starts with.

#define VT_VARYING in
#include "mesh/varyings.glsl"
#include "light/output.glsl"
#include "mesh/surface.glsl"
#include "light/lights.glsl"
#include "light/shadows.glsl"
#include "light/grid.glsl"
#include "light/open_sky.glsl"
#include "mesh/layers.glsl"

VtReceiver vtReceiverOf(Surface s) { return VtReceiver(vt_relative, s.geometricNormal); }

#if defined(VT_PBR) || defined(VT_HOOKS)
#include "pbr/shade.glsl"
#endif

uniform float vt_alphaCutoff;
uniform vec4 vt_depthRamp;  // A plane that is 1 at the near plane and 0 at the far one.

#ifdef VT_BEHIND_GLASS
uniform sampler2D vt_glassDepth;
uniform float vt_nearestGlass;  // Stands in beside the glass, where refraction and blur look too.

bool vtIsBeforeGlass() {
  float glass = texelFetch(vt_glassDepth, ivec2(gl_FragCoord.xy), 0).r;
  return gl_FragCoord.z < (glass < 1.0 ? glass : vt_nearestGlass);
}
#endif

layout(location = 0) out vec4 vt_fragColor;

vec3 vtOnMatt(vec3 normal, VtLightSample light) { return light.color * (light.lit * max(dot(normal, light.toLight), 0.0) / VT_PI); }

vec3 vtShadeLambert(Surface s) {
#ifdef VT_VERTEX_LIGHTING
  return vtNotNegative(s.baseColor.rgb) + s.emissive;
#else
#ifdef VT_EITHER_LIGHTING
  if (vt_lightsVertices) return vtNotNegative(s.baseColor.rgb) + s.emissive;
#endif
  vec3 sum = vtAmbientLight(s.normal) * s.occlusion;
  VtReceiver receiver = vtReceiverOf(s);
#define VT_SCATTER(light) sum += vtOnMatt(s.normal, light)
  VT_EACH_LIGHT(receiver, VT_SCATTER)
  return vtNotNegative(s.baseColor.rgb * sum) + s.emissive;
#endif
}
