// The metallic-roughness model of glTF 2.0. A layer that a material lacks is compiled out.
#include "pbr/lobes.glsl"
#include "pbr/environment.glsl"
#ifdef VT_IRIDESCENCE
#include "pbr/iridescence.glsl"
#endif
#ifdef VT_TRANSMISSION
#include "pbr/transmission.glsl"
#endif

uniform float vt_ior;
uniform vec4 vt_specular;            // Colour and strength.
uniform vec4 vt_specularGlossiness;  // Colour and glossiness.
uniform vec3 vt_clearcoat;           // Strength, roughness and normal scale.
uniform vec4 vt_sheen;               // Colour and roughness.
uniform vec4 vt_iridescence;         // Strength, IOR, least and greatest thickness.
uniform vec3 vt_anisotropy;          // Cosine and sine of the rotation, and strength.

const float VT_LEAST_ALPHA = 0.002;  // Keeps the highlight of a point light finite.

// The base layer: a mix of metal and dielectric.
struct VtBase {
  float roughness;
  vec3 f0;  // Both include the energy gain.
  vec3 f90;
  vec3 reflected;  // The share of a uniform light that its specular lobe returns after one bounce,
  vec3 rebounded;  // and after more, by when it has lost its direction.
  vec3 entering;   // The share that goes on to be scattered or transmitted.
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
  base.reflected = mix(f0, metalF0, metallic) * albedos.x + mix(f90, vec3(1.0), metallic) * albedos.y;
  base.rebounded = base.f0 * albedos.x + base.f90 * albedos.y - base.reflected;
  float kept = vtMax3((f0 * albedos.x + f90 * albedos.y) * gain);
#ifdef VT_IRIDESCENCE
  float thickness = mix(vt_iridescence.z, vt_iridescence.w, VT_IRIDESCENCE_THICKNESS_MAP(s).g);
  base.film = thickness > 0.0 ? vt_iridescence.x * VT_IRIDESCENCE_MAP(s).r : 0.0;
  vec3 onDielectric = vtFilmReflectance(vt_iridescence.y, thickness, f0, nv);
  base.filmReflectance = mix(onDielectric, vtFilmReflectance(vt_iridescence.y, thickness, metalF0, nv), metallic);
  base.reflected = mix(base.reflected, base.filmReflectance, base.film);
  base.rebounded *= 1.0 - base.film;
  kept = mix(kept, vtMax3(onDielectric), base.film);
#endif
  base.entering = color * ((1.0 - metallic) * max(1.0 - kept, 0.0));
  return base;
}

vec3 vtShadePbr(Surface s) {
  vec3 n = s.normal;
  vec3 v = s.toEye;
  float nv = clamp(abs(dot(n, v)), 1e-4, 1.0);
  VtBase base = vtBaseLayer(s, nv);
  float alpha = max(base.roughness * base.roughness, VT_LEAST_ALPHA);
  vec3 scattered = base.entering;
  vec3 mirrorNormal = n;
  vec3 color = vec3(0.0);

#ifdef VT_ANISOTROPY
  vec3 grain = vec3(1.0, 0.0, 1.0);
#ifdef VT_ANISOTROPY_UV
  grain = VT_ANISOTROPY_MAP(s).rgb * vec3(2.0, 2.0, 1.0) - vec3(1.0, 1.0, 0.0);
#endif
  float stretch = clamp(vt_anisotropy.z * grain.z, 0.0, 1.0);
  vec2 heading = mat2(vt_anisotropy.xy, -vt_anisotropy.y, vt_anisotropy.x) * grain.xy;
  vec3 across = vtUnitOr(cross(n, s.tangent * heading.x + s.bitangent * heading.y), s.bitangent);
  mat3 grainAxes = mat3(cross(across, n), across, n);
  float straight = 1.0 - stretch * (1.0 - base.roughness);
  mirrorNormal = normalize(mix(cross(cross(across, v), across), n, straight * straight * straight * straight));
#endif
#ifdef VT_TRANSMISSION
  vec3 transmitted = scattered * (vt_transmission.x * VT_TRANSMISSION_MAP(s).r);
  scattered -= transmitted;
  vec3 passed;
  color = vtLightFromBehind(s, base.roughness, vt_ior, passed) * transmitted;
  color *= passed;
  transmitted *= passed;
#endif
  vec3 mirrored = reflect(-v, mirrorNormal);
  color += (scattered + base.rebounded) * vtDiffuseLight(n) + base.reflected * vtReflectedLight(mirrored, base.roughness);
  color *= s.occlusion;

#ifdef VT_SHEEN
  vec3 sheenColor = vt_sheen.rgb * VT_SHEEN_COLOR_MAP(s).rgb;
  float sheenRoughness = clamp(vt_sheen.a * VT_SHEEN_ROUGHNESS_MAP(s).a, 0.07, 1.0);
  float sheenAlbedo = vtAlbedos(nv, sheenRoughness).z;
  vec3 sheen = vtSheenLight(reflect(-v, n), sheenRoughness * sheenRoughness) * (sheenAlbedo * s.occlusion);
#endif
#ifdef VT_CLEARCOAT
  vec3 coatNormal = s.geometricNormal;
#ifdef VT_CLEARCOAT_NORMAL_UV
  coatNormal = vtMappedNormal(s, VT_CLEARCOAT_NORMAL_MAP(s), vt_clearcoat.z);
#endif
  float coatNv = clamp(abs(dot(coatNormal, v)), 1e-4, 1.0);
  float coatRoughness = clamp(vt_clearcoat.y * VT_CLEARCOAT_ROUGHNESS_MAP(s).g, 0.0, 1.0);
  vec3 coat = vtReflectedLight(reflect(-v, coatNormal), coatRoughness) * s.occlusion;
#endif

  for (int i = 0; i < VT_LIGHT_COUNT; ++i) {
    VtLightSample light = vtShadowedLight(i, s);
    vec3 l = light.toLight;
    vec3 h = vtUnitOr(l + v, n);
    float nl = max(dot(n, l), 0.0);
    float nh = dot(n, h);
#ifdef VT_ANISOTROPY
    float lobe = vtAnisotropicGgx(vec2(mix(alpha, 1.0, stretch * stretch), alpha), h * grainAxes, abs(v * grainAxes), abs(l * grainAxes));
#else
    float lobe = vtGgx(alpha, nh, nv, nl);
#endif
    vec3 fresnel = mix(mix(base.f0, base.f90, vtSchlick(dot(v, h))), base.filmReflectance, base.film);
    color += light.color * nl * (scattered / VT_PI + fresnel * lobe);
#ifdef VT_TRANSMISSION
    float behind = max(-dot(n, l), 0.0);
    float throughAlpha = max(alpha * clamp(2.0 * vt_ior - 2.0, 0.0, 1.0), VT_LEAST_ALPHA);
    color += light.color * behind * transmitted * vtGgx(throughAlpha, dot(n, vtUnitOr(reflect(l, n) + v, n)), nv, behind);
#endif
#ifdef VT_SHEEN
    sheen += light.color * nl * vtCharlie(sheenRoughness * sheenRoughness, nh, nv, nl);
#endif
#ifdef VT_CLEARCOAT
    float coatNl = max(dot(coatNormal, l), 0.0);
    coat += light.color * coatNl * vtGgx(max(coatRoughness * coatRoughness, VT_LEAST_ALPHA), dot(coatNormal, h), coatNv, coatNl);
#endif
  }

#ifdef VT_SHEEN
  color = color * (1.0 - vtMax3(sheenColor) * sheenAlbedo) + sheenColor * sheen;
#endif
  color += s.emissive;
#ifdef VT_CLEARCOAT
  color = mix(color, coat, vt_clearcoat.x * VT_CLEARCOAT_MAP(s).r * mix(0.04, 1.0, vtSchlick(coatNv)));
#endif
  return color;
}
