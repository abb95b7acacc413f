// A material's values at one fragment. Vectors are in world space and colours are linear.

struct Surface {
  vec3 position;
  vec3 normal;
  vec3 geometricNormal;  // Before the normal map.
  vec3 tangent;
  vec3 bitangent;
  vec3 toEye;
  vec2 uv;
  vec2 uv1;
  vec4 baseColor;
  float metallic;
  float roughness;
  float occlusion;
  vec3 emissive;
};

uniform vec3 vt_eye;
uniform vec4 vt_towardsEye;  // The eye's place in relative space: a direction for an orthographic view.

vec2 vtUvOfSet(Surface s, int set) { return set < 2 ? (set == 1 ? s.uv1 : s.uv) : (set == 2 ? vt_uv23.xy : vt_uv23.zw); }

vec3 vtUnitOr(vec3 vector, vec3 fallback) {
  float squared = dot(vector, vector);
  return squared > 1e-36 ? vector * inversesqrt(squared) : fallback;
}

// The directions in which u and v grow, for a mesh without tangents.
void vtDeriveTangents(inout Surface s, vec2 uv) {
  vec3 alongX = dFdx(vt_relative);
  vec3 alongY = dFdy(vt_relative);
  vec2 uvX = dFdx(uv);
  vec2 uvY = dFdy(uv);
  float turn = sign(uvX.x * uvY.y - uvY.x * uvX.y);
  vec3 alongU = (alongX * uvY.y - alongY * uvX.y) * turn;
  vec3 alongV = (alongY * uvX.x - alongX * uvY.x) * turn;
  vec3 n = s.geometricNormal;
  s.tangent = vtUnitOr(alongU - n * dot(n, alongU), normalize(cross(n, abs(n.y) < 0.9 ? vec3(0, 1, 0) : vec3(1, 0, 0))));
  s.bitangent = cross(n, s.tangent);
  if (dot(s.bitangent, alongV) < 0.0) s.bitangent = -s.bitangent;
}

vec3 vtMappedNormal(Surface s, vec4 texel, float scale) {
  vec3 bent = (texel.xyz * 2.0 - 1.0) * vec3(scale, scale, 1.0);
  return vtUnitOr(mat3(s.tangent, s.bitangent, s.geometricNormal) * bent, s.geometricNormal);
}

#if defined(VT_PREMULTIPLIED_MAP) && defined(VT_BASE_COLOR_UV)
uniform vec4 vt_mapBackground;  // The colour that the map's texels were blended over, and whether that was done in sRGB.

// The base colour map is a render target, whose colours are multiplied by alpha. Blending was done on the encoded
// values and filtering is done on linear ones, so alpha is divided out of each texel before they are mixed.
vec4 vtStraightBaseColor(Surface s) {
  vec2 size = vec2(textureSize(vt_map0, 0));
  vec2 place = VT_BASE_COLOR_UV(s) * size - 0.5;
  vec3 stored = vec3(1e-6);
  vec3 straight = vec3(1e-6);
  float alpha = 1e-6;
  for (int i = 0; i < 4; ++i) {
    vec2 corner = floor(place) + vec2(i & 1, i >> 1);
    vec2 nearness = 1.0 - abs(corner - place);
    float weight = nearness.x * nearness.y;
    vec4 texel = textureLod(vt_map0, (corner + 0.5) / size, 0.0);
    vec3 color = vt_mapBackground.a > 0.0 ? vtSrgbFromLinear(texel.rgb) : texel.rgb;
    color = max(color - vt_mapBackground.rgb * (1.0 - texel.a), 0.0) / max(texel.a, 1e-3);
    stored += weight * texel.rgb;
    straight += weight * texel.a * (vt_mapBackground.a > 0.0 ? vtLinearFromSrgb(min(color, 1.0)) : color);
    alpha += weight * texel.a;
  }
  // As a correction of the usual sample, so that the map's own filter and mipmaps still count.
  vec4 filtered = VT_BASE_COLOR_MAP(s);
  vec3 corrected = (filtered.rgb + 1e-6) * (straight / stored) / max(filtered.a, 1e-3);
  return vec4(abs(filtered.a - alpha) < 0.01 ? corrected : min(corrected, max(straight / alpha, filtered.rgb)), filtered.a);
}
#else
#define vtStraightBaseColor(s) VT_BASE_COLOR_MAP(s)
#endif

Surface vtReadSurface() {
  Surface s;
  s.position = vt_relative + vt_eye;
#ifdef VT_EYE_AT_ORIGIN
  s.toEye = -normalize(vt_relative);
#else
  s.toEye = normalize(vt_towardsEye.xyz - vt_relative * vt_towardsEye.w);
#endif
  s.uv = vt_uv;
  s.uv1 = vt_uv1;

#if defined(VT_NORMALS)
  s.geometricNormal = vtUnitOr(vt_normal, s.toEye);
#elif defined(VT_NO_FACES)
  s.geometricNormal = s.toEye;
#else
  s.geometricNormal = vtUnitOr(cross(normalize(dFdx(vt_relative)), normalize(dFdy(vt_relative))), s.toEye);
  if (dot(s.geometricNormal, s.toEye) * (gl_FrontFacing ? 1.0 : -1.0) < 0.0) s.geometricNormal = -s.geometricNormal;
#endif

#if defined(VT_TANGENTS)
  s.tangent = vtUnitOr(vt_tangent.xyz - s.geometricNormal * dot(s.geometricNormal, vt_tangent.xyz), vec3(1, 0, 0));
  s.bitangent = cross(s.geometricNormal, s.tangent) * (vt_tangent.w < 0.0 ? -1.0 : 1.0);
#elif defined(VT_NORMAL_UV)
  vtDeriveTangents(s, VT_NORMAL_UV(s));
#elif defined(VT_CLEARCOAT_NORMAL_UV)
  vtDeriveTangents(s, VT_CLEARCOAT_NORMAL_UV(s));
#else
  vtDeriveTangents(s, s.uv);
#endif
#if !defined(VT_CAP) && !defined(VT_NO_FACES)
  if (!gl_FrontFacing) {
    s.geometricNormal = -s.geometricNormal;
    s.tangent = -s.tangent;
    s.bitangent = -s.bitangent;
  }
#endif
#ifdef VT_NORMAL_UV
  s.normal = vtMappedNormal(s, VT_NORMAL_MAP(s), vt_normalScale);
#else
  s.normal = s.geometricNormal;
#endif

  s.baseColor = vt_color * vtStraightBaseColor(s);
  vec2 metallicRoughness = vt_metallicRoughness * VT_METALLIC_ROUGHNESS_MAP(s).bg;
  s.metallic = metallicRoughness.x;
  s.roughness = metallicRoughness.y;
  s.occlusion = 1.0 + vt_occlusionStrength * (VT_OCCLUSION_MAP(s).r - 1.0);
  s.emissive = vec3(0.0);
#ifdef VT_EMISSIVE
  s.emissive = vt_emissive * VT_EMISSIVE_MAP(s).rgb;
#endif
  return s;
}
