// How much of the environment a point sees: by ambient occlusion, or under refinement by a few of its directions, each
// with shadow maps. Call vtLookAtSky first.

uniform vec3 vt_distanceAxis;
uniform vec2 vt_viewportCorner;

float vt_openShare = 1.0;  // Of a white sky's light on a matt surface.

#if defined(VT_SKY_SAMPLES)
// One pass of a refinement is an estimate that may fall below zero. Only the mean of all is clamped, or it would be biased.
#define vtNotNegative(light) (light)

vec4 vt_skyLit = vec4(1.0);
vec4 vt_skyBlocked = vec4(0.0);  // Above the surface's own horizon.

float vtSkyIsLit(int i, VtReceiver at) {
  vec4 place = vtInCascades(80 + 10 * i, 1, at.relative, vtLift(at.normal, vt_skyDirections[i].xyz, 1.5));
  return max(vtCompare(place.xy, place), float(place.w < 0.0));
}

void vtLookAtSky(VtReceiver at, float baked) {
#ifndef VT_UNSHADOWED_NODE
  vt_skyLit = vec4(vtSkyIsLit(0, at), vtSkyIsLit(1, at), vtSkyIsLit(2, at), vtSkyIsLit(3, at));
#endif
  vec4 cosines = vec4(at.normal, 0.0) * vt_skyDirections;
  vt_skyBlocked = (1.0 - vt_skyLit) * step(0.0, cosines);
  vt_openShare = 1.0 - (vt_skyLight * (vt_skyBlocked * cosines)).w;
}

// What a white matt surface shows. `open` is that with nothing in the way.
vec3 vtUnderSky(vec3 normal, vec3 open) { return (vt_skyLight * (max(vec4(normal, 0.0) * vt_skyDirections, 0.0) * vt_skyLit)).rgb; }

#else
// Filtered environments and the extrapolated colours of anti-aliased edges can both undershoot.
#define vtNotNegative(light) max(light, 0.0)

#ifdef VT_AMBIENT_OCCLUSION
// The open share, and the distance of the surface, at every second pixel of every second row.
uniform sampler2D vt_ambientOcclusion;

void vtLookAtSky(VtReceiver at, float baked) {
  vec2 place = 0.5 * (gl_FragCoord.xy - vt_viewportCorner - 0.5);
  ivec2 last = textureSize(vt_ambientOcclusion, 0) - 1;
  float own = dot(vt_distanceAxis, at.relative);
  vec2 slope = 2.0 * vec2(dFdx(own), dFdy(own));
  float tolerance = length(fwidth(at.relative)) * 2.0 + 1e-5 * abs(own);
  // Of the four around the fragment, those on its own surface count. With none, it is open.
  vec2 sum = vec2(1e-4);
  for (int i = 0; i < 4; ++i) {
    vec2 corner = floor(place) + vec2(i & 1, i >> 1);
    vec2 texel = texelFetch(vt_ambientOcclusion, min(ivec2(corner), last), 0).rg;
    vec2 nearness = 1.02 - abs(corner - place);
    float misfit = min(abs(texel.y - own - dot(slope, corner - place)) / tolerance, 1e3);
    sum += vec2(texel.x, 1.0) * (nearness.x * nearness.y / (1.0 + misfit * misfit * misfit));
  }
  // A material's occlusion map shows the same creases, so only the darker of the two counts.
  vt_openShare = min(sum.x / sum.y / max(baked, 1e-3), 1.0);
}
#else
void vtLookAtSky(VtReceiver at, float baked) {}
#endif

vec3 vtUnderSky(vec3 normal, vec3 open) { return open * vt_openShare; }
#endif

vec3 vtAmbientLight(vec3 normal) { return vtUnderSky(normal, vtHarmonicLight(normal)); }
