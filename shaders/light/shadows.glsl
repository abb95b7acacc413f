#ifdef VT_SHADOWS
uniform sampler2DArrayShadow vt_shadowMaps;

// Nine filtered comparisons make a tent that is four texels wide.
float vtFilterShadow(vec3 place, int map, float texel) {
  float lit = 0.0;
  for (int y = -1; y <= 1; ++y) {
    for (int x = -1; x <= 1; ++x) {
      float weight = (x == 0 ? 0.4 : 0.3) * (y == 0 ? 0.4 : 0.3);
      lit += weight * texture(vt_shadowMaps, vec4(place.xy + vec2(x, y) * texel, float(map), place.z));
    }
  }
  return lit;
}

// The share of a light that gets through, from the finest of its maps that covers the fragment.
float vtShadow(int light, vec3 normal, vec3 toLight) {
  int first = int(vt_lights[light].cone.z);
  int end = first + int(vt_lights[light].cone.w);
  float texel = 1.0 / float(textureSize(vt_shadowMaps, 0).x);
  // Stepping off the surface by the reach of the filter keeps it from shadowing itself at any slope.
  float cosine = dot(normal, toLight);
  vec3 lift = normal * (sign(cosine) * 2.6 * sqrt(max(1.0 - cosine * cosine, 0.0))) + toLight;
  for (int map = first; map < end; ++map) {
    float w = (vt_shadowFromRelative[map] * vec4(vt_relative, 1.0)).w;
    vec4 clip = vt_shadowFromRelative[map] * vec4(vt_relative + lift * (vt_shadowTexels[map].x * w), 1.0);
    vec3 place = 0.5 + 0.5 * clip.xyz / clip.w;
    float border = map + 1 < end ? 2.0 * texel : 0.0;
    if (w > 0.0 && all(lessThanEqual(abs(place.xy - 0.5), vec2(0.5 - border))) && (place.z <= 1.0 || map + 1 == end)) {
      return vtFilterShadow(vec3(place.xy, min(place.z, 1.0)), map, texel);
    }
  }
  return 1.0;
}
#endif

VtLightSample vtShadowedLight(int i, Surface s) {
  VtLightSample light = vtLightAt(i, vt_relative);
#ifdef VT_SHADOWS
  light.color *= vtShadow(i, s.geometricNormal, light.toLight);
#endif
  return light;
}
