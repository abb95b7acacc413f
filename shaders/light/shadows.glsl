// Reads the pages that engine/src/render/steps/shadow_maps.h draws. A software driver runs both sides of each branch, and
// reads a uniform once for each pixel, so the map is found first, from few numbers, and filtered once.

struct VtReceiver {
  vec3 relative;
  vec3 normal;  // Before any normal map.
};

#ifdef VT_SHADOWS
uniform sampler2DArrayShadow vt_shadowMaps;

// A place in the maps has the page in w, or -1 if no map covers it.
const vec4 VT_UNSHADOWED = vec4(0.5, 0.5, 0.0, -1.0);

#define vt_pageSide float(textureSize(vt_shadowMaps, 0).x)

float vtCompare(vec2 uv, vec4 place) { return texture(vt_shadowMaps, vec4(uv, place.w, min(place.z, 1.0))); }

// A tent that is four texels wide, as four filtered comparisons.
float vtFilterShadow(vec4 place) {
  vec2 texels = place.xy * vt_pageSide - 0.5;
  vec2 corner = floor(texels);
  vec2 within = texels - corner;
  vec2 share = 0.3 + 0.4 * within;  // Of the second pair of texels.
  vec2 first = (corner - 0.5 + (0.4 - 0.1 * within) / (1.0 - share)) * (1.0 / vt_pageSide);
  vec2 second = (corner + 1.5 + 0.3 * within / share) * (1.0 / vt_pageSide);
  float below = mix(vtCompare(first, place), vtCompare(vec2(second.x, first.y), place), share.x);
  float above = mix(vtCompare(vec2(first.x, second.y), place), vtCompare(second, place), share.x);
  return place.w < 0.0 ? 1.0 : mix(below, above, share.y);
}

// In texels. Stepping off the surface by the reach of the filter keeps it from shadowing itself at any slope.
vec3 vtLift(vec3 normal, vec3 toLight, float reach) {
  float cosine = dot(normal, toLight);
  return normal * (sign(cosine) * reach * sqrt(max(1.0 - cosine * cosine, 0.0))) + toLight;
}

// The record has two axes of the light's space. Then each of four cascades, the finest first, has the scale and offset
// from there to texels, and the same from texels to depth, with its page. Those that are missing lie far away.
vec4 vtInCascades(int record, int finest, vec3 relative, vec3 lift) {
  mat3 axes = mat3(vt_shadows[record].xyz, cross(vt_shadows[record + 1].xyz, vt_shadows[record].xyz), vt_shadows[record + 1].xyz);
  vec3 point = relative * axes;
  vec3 lifted = lift * axes;
  vec4 found = vec4(0.0, 0.0, 0.0, -1.0);
  for (int i = 3; i >= finest; --i) {
    vec3 cascade = vt_shadows[record + 2 + 2 * i].xyz;
    vec3 texels = point * cascade.z + lifted + vec3(cascade.xy, 0.0);
    // A finer one gives way where the filter would leave it.
    found = max(abs(texels.x), abs(texels.y)) <= 0.5 * vt_pageSide - (i == 3 ? 0.0 : 2.0) ? vec4(texels, i) : found;
  }
  vec3 depth = vt_shadows[record + 3 + 2 * int(max(found.w, 0.0))].xyz;
  return vec4(0.5 + found.xy * (1.0 / vt_pageSide), found.z * depth.x + depth.y, found.w < 0.0 ? -1.0 : depth.z);
}

// The record has the map's matrix, and then the size of a texel where w is 1, and the page.
vec4 vtInSpot(int record, vec3 relative, vec3 lift) {
  mat4 mapFromRelative = mat4(vt_shadows[record], vt_shadows[record + 1], vt_shadows[record + 2], vt_shadows[record + 3]);
  float w = (mapFromRelative * vec4(relative, 1.0)).w;
  vec4 lifted = mapFromRelative * vec4(relative + lift * (vt_shadows[record + 4].x * w), 1.0);
  vec3 place = lifted.xyz / lifted.w;
  return w > 0.0 && max(abs(place.x - 0.5), abs(place.y - 0.5)) <= 0.5 ? vec4(place, vt_shadows[record + 4].y) : VT_UNSHADOWED;
}

// The record has the centre with the size of a texel, the projection, and two pages. The faces go +X, -X, +Y, -Y, +Z, -Z.
vec4 vtInCube(int record, vec3 relative, vec3 lift) {
  vec3 offset = relative - vt_shadows[record].xyz;
  offset += lift * (vt_shadows[record].w * max(max(abs(offset.x), abs(offset.y)), abs(offset.z)));
  vec3 size = abs(offset);
  vec4 turned = size.x >= max(size.y, size.z) ? vec4(offset.yzx, 0.0) : size.y >= size.z ? vec4(offset.zxy, 1.0) : vec4(offset, 2.0);
  float nearness = 1.0 / max(abs(turned.z), 1e-20);
  vec3 projection = vt_shadows[record + 1].xyz;
  vec2 quarter = vec2(turned.z < 0.0, turned.w == 1.0) + 0.5 + turned.xy * (projection.x * nearness);
  float page = turned.w == 2.0 ? vt_shadows[record + 2].y : vt_shadows[record + 2].x;
  return vec4(quarter * (floor(0.5 * vt_pageSide) / vt_pageSide), projection.y + projection.z * nearness, page);
}
#endif

// `maps` is the kind of light that has made the record.
VtLightSample vtShadowedLight(VtLight light, int kind, int record, int maps, VtReceiver at) {
  VtLightSample arriving = vtLightAt(light, kind, at.relative);
#if defined(VT_SHADOWS) && !defined(VT_UNSHADOWED_NODE)
  if ((kind & VT_SHADOWED) == 0) return arriving;
#ifdef VT_ANY_LIGHTS
  if (light.maps.y == 0.0) return arriving;
#endif
  vec3 lift = vtLift(at.normal, arriving.toLight, 2.6);
  vec4 place = VT_UNSHADOWED;
  if ((kind & VT_DISTANT) != 0 && maps == VT_DISTANT) place = vtInCascades(record, 0, at.relative, lift);
  if ((kind & VT_SPOT) != 0 && maps == VT_SPOT) place = vtInSpot(record, at.relative, lift);
  if ((kind & VT_POINT) != 0 && maps == VT_POINT) place = vtInCube(record, at.relative, lift);
  arriving.lit = vtFilterShadow(place);
#ifdef VT_SHADOW_DISTANCE
  arriving.lit = mix(arriving.lit, 1.0, clamp(10.0 * light.maps.z * length(at.relative) - 9.0, 0.0, 1.0));
#endif
#endif
  return arriving;
}

VtLightSample vtShadowedLight(VtLight light, int kind, VtReceiver at) {
  return vtShadowedLight(light, kind, int(light.maps.x), int(light.maps.y), at);
}

VtLightSample vtFixedLight(int i, int kind, VtReceiver at) {
  return vtShadowedLight(vt_lights[i], kind, 10 * i, (kind & VT_DISTANT) != 0 ? VT_DISTANT : int(vt_lights[i].maps.y), at);
}
