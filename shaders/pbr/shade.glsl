// The metallic-roughness model of glTF 2.0. A layer that a material lacks is compiled out.
// engine/src/asset/material_features.cpp declares the uniforms and maps of each, and says what they hold.
#include "pbr/lobes.glsl"
#include "pbr/environment.glsl"
#ifdef VT_IRIDESCENCE
#include "pbr/iridescence.glsl"
#endif
#ifdef VT_TRANSMISSION
#include "pbr/transmission.glsl"
#endif

#ifndef VT_IOR
const float vt_ior = 1.5;
#endif

const float VT_LEAST_ALPHA = 0.002;  // Keeps the highlight of a point light finite.

// The base layer: a mix of metal and dielectric.
struct VtBase {
  float roughness;
  vec3 f0;  // Both include the energy gain.
  vec3 f90;
  vec3 singleScatter;  // The share of a uniform light that its specular lobe returns after one bounce,
  vec3 multiScatter;   // and after more, by when it has lost its direction.
  vec3 entering;       // The share that goes on to be scattered or transmitted.
  float film;
  vec3 filmReflectance;
};

VtBase vtBaseLayer(Surface s, float nv) {
  VtBase base = VtBase(clamp(s.roughness, 0.0, 1.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), 0.0, vec3(0.0));
  float metallic = clamp(s.metallic, 0.0, 1.0);
  vec3 color = s.baseColor.rgb;
  vec3 f0 = vec3((vt_ior - 1.0) * (vt_ior - 1.0) / ((vt_ior + 1.0) * (vt_ior + 1.0)));
  vec3 f90 = vec3(1.0);
#ifdef VT_SPECULAR
  f90 = vec3(vt_specular.a * VT_SPECULAR_MAP(s).a);
  f0 = min(f0 * vt_specular.rgb * VT_SPECULAR_COLOR_MAP(s).rgb, 1.0) * f90;
#endif
#ifdef VT_SPECULAR_GLOSSINESS
  vec4 glossy = clamp(vt_specularGlossiness * VT_SPECULAR_GLOSSINESS_MAP(s), 0.0, 1.0);
  f0 = glossy.rgb;
  base.roughness = 1.0 - glossy.a;
  metallic = 0.0;
#endif
  vec2 albedos = vtAlbedos(nv, base.roughness).xy;
  vec3 metalF0 = clamp(color, 0.0, 1.0);
  vec3 gain = vtEnergyGain(albedos, f0, f90);
  vec3 metalGain = vtEnergyGain(albedos, metalF0, vec3(1.0));
  base.f0 = mix(f0 * gain, metalF0 * metalGain, metallic);
  base.f90 = mix(f90 * gain, metalGain, metallic);
  base.singleScatter = mix(f0, metalF0, metallic) * albedos.x + mix(f90, vec3(1.0), metallic) * albedos.y;
  base.multiScatter = base.f0 * albedos.x + base.f90 * albedos.y - base.singleScatter;
  float kept = vtMax3((f0 * albedos.x + f90 * albedos.y) * gain);
#ifdef VT_IRIDESCENCE
  float thickness = mix(vt_iridescence.z, vt_iridescence.w, VT_IRIDESCENCE_THICKNESS_MAP(s).g);
  base.film = float(thickness > 0.0) * vt_iridescence.x * VT_IRIDESCENCE_MAP(s).r;
  vec3 onDielectric = vtFilmReflectance(vt_iridescence.y, thickness, f0, nv);
  base.filmReflectance = mix(onDielectric, vtFilmReflectance(vt_iridescence.y, thickness, metalF0, nv), metallic);
  base.singleScatter = mix(base.singleScatter, base.filmReflectance, base.film);
  base.multiScatter *= 1.0 - base.film;
  kept = mix(kept, vtMax3(onDielectric), base.film);
#endif
  base.entering = color * ((1.0 - metallic) * max(1.0 - kept, 0.0));
  return base;
}

// All layers of a surface, and the light that each has reflected so far.
struct VtLayers {
  vec3 n;
  vec3 v;
  float nv;
  VtBase base;
  float alpha;
  vec3 scattered;
  vec3 color;
#ifdef VT_ANISOTROPY
  float stretch;
  mat3 grainAxes;
#endif
#ifdef VT_TRANSMISSION
  vec3 transmitted;
#endif
#ifdef VT_SHEEN
  float sheenAlpha;
  vec3 sheen;
#endif
#ifdef VT_CLEARCOAT
  vec3 coatNormal;
  float coatNv;
  float coatAlpha;
  vec3 coat;
#endif
};

void vtReflect(inout VtLayers m, VtLightSample light) {
  vec3 arriving = light.color * light.lit;
  vec3 l = light.toLight;
  vec3 h = vtUnitOr(l + m.v, m.n);
  float nl = max(dot(m.n, l), 0.0);
  float nh = dot(m.n, h);
#ifdef VT_ANISOTROPY
  vec2 alphas = vec2(mix(m.alpha, 1.0, m.stretch * m.stretch), m.alpha);
  float lobe = vtAnisotropicGgx(alphas, h * m.grainAxes, abs(m.v * m.grainAxes), abs(l * m.grainAxes));
#else
  float lobe = vtGgx(m.alpha, nh, m.nv, nl);
#endif
  vec3 fresnel = mix(mix(m.base.f0, m.base.f90, vtSchlick(dot(m.v, h))), m.base.filmReflectance, m.base.film);
  m.color += arriving * nl * (m.scattered / VT_PI + fresnel * lobe);
#ifdef VT_TRANSMISSION
  float behind = max(-dot(m.n, l), 0.0);
  float throughAlpha = max(m.alpha * clamp(2.0 * vt_ior - 2.0, 0.0, 1.0), VT_LEAST_ALPHA);
  m.color += arriving * behind * m.transmitted * vtGgx(throughAlpha, dot(m.n, vtUnitOr(reflect(l, m.n) + m.v, m.n)), m.nv, behind);
#endif
#ifdef VT_SHEEN
  m.sheen += arriving * nl * vtCharlie(m.sheenAlpha, nh, m.nv, nl);
#endif
#ifdef VT_CLEARCOAT
  float coatNl = max(dot(m.coatNormal, l), 0.0);
  m.coat += arriving * coatNl * vtGgx(m.coatAlpha, dot(m.coatNormal, h), m.coatNv, coatNl);
#endif
}

vec3 vtShadePbr(Surface s) {
  VtLayers m;
  m.n = s.normal;
  m.v = s.toEye;
  m.nv = clamp(abs(dot(m.n, m.v)), 1e-4, 1.0);
  m.base = vtBaseLayer(s, m.nv);
  m.alpha = max(m.base.roughness * m.base.roughness, VT_LEAST_ALPHA);
  m.scattered = m.base.entering;
  m.color = vec3(0.0);
  vec3 mirrorNormal = m.n;

#ifdef VT_ANISOTROPY
  vec3 grain = vec3(1.0, 0.0, 1.0);
#ifdef VT_ANISOTROPY_UV
  grain = VT_ANISOTROPY_MAP(s).rgb * vec3(2.0, 2.0, 1.0) - vec3(1.0, 1.0, 0.0);
#endif
  m.stretch = clamp(vt_anisotropy.z * grain.z, 0.0, 1.0);
  vec2 heading = mat2(vt_anisotropy.xy, -vt_anisotropy.y, vt_anisotropy.x) * grain.xy;
  vec3 across = vtUnitOr(cross(m.n, s.tangent * heading.x + s.bitangent * heading.y), s.bitangent);
  m.grainAxes = mat3(cross(across, m.n), across, m.n);
  float straight = 1.0 - m.stretch * (1.0 - m.base.roughness);
  mirrorNormal = normalize(mix(cross(cross(across, m.v), across), m.n, straight * straight * straight * straight));
#endif
#ifdef VT_TRANSMISSION
  m.transmitted = m.scattered * (vt_transmission.x * VT_TRANSMISSION_MAP(s).r);
  m.scattered -= m.transmitted;
  vec3 passed;
  m.color = vtLightFromBehind(s, m.base.roughness, vt_ior, passed) * m.transmitted;
  m.color *= passed;
  m.transmitted *= passed;
#endif
  vec3 mirrored = vtReflectedLight(reflect(-m.v, mirrorNormal), m.base.roughness);
  m.color += (m.scattered + m.base.multiScatter) * vtDiffuseLight(m.n) + m.base.singleScatter * mirrored;
  m.color *= s.occlusion;

#ifdef VT_SHEEN
  vec3 sheenColor = vt_sheen.rgb * VT_SHEEN_COLOR_MAP(s).rgb;
  float sheenRoughness = clamp(vt_sheen.a * VT_SHEEN_ROUGHNESS_MAP(s).a, 0.07, 1.0);
  float sheenAlbedo = vtAlbedos(m.nv, sheenRoughness).z;
  m.sheenAlpha = sheenRoughness * sheenRoughness;
  // Its lobe keeps to the horizon from wherever it is seen, and so is looked up along the normal.
  m.sheen = vtSheenLight(m.n, m.sheenAlpha) * (sheenAlbedo * s.occlusion);
#endif
#ifdef VT_CLEARCOAT
  m.coatNormal = s.geometricNormal;
#ifdef VT_CLEARCOAT_NORMAL_UV
  m.coatNormal = vtMappedNormal(s, VT_CLEARCOAT_NORMAL_MAP(s), vt_clearcoat.z);
#endif
  m.coatNv = clamp(abs(dot(m.coatNormal, m.v)), 1e-4, 1.0);
  float coatRoughness = clamp(vt_clearcoat.y * VT_CLEARCOAT_ROUGHNESS_MAP(s).g, 0.0, 1.0);
  m.coatAlpha = max(coatRoughness * coatRoughness, VT_LEAST_ALPHA);
  m.coat = vtReflectedLight(reflect(-m.v, m.coatNormal), coatRoughness) * s.occlusion;
#endif

  VtReceiver receiver = vtReceiverOf(s);
#define VT_REFLECT(light) vtReflect(m, light)
  VT_EACH_LIGHT(receiver, VT_REFLECT)

#ifdef VT_SHEEN
  m.color = m.color * (1.0 - vtMax3(sheenColor) * sheenAlbedo) + sheenColor * m.sheen;
#endif
  m.color = vtNotNegative(m.color) + s.emissive;
#ifdef VT_CLEARCOAT
  m.color = mix(m.color, vtNotNegative(m.coat), vt_clearcoat.x * VT_CLEARCOAT_MAP(s).r * mix(0.04, 1.0, vtSchlick(m.coatNv)));
#endif
  return m.color;
}
