// The reflection lobes of glTF 2.0, appendix B, and of its extensions. Each is D times V, without Fresnel.

float vtMax3(vec3 v) { return max(max(v.x, v.y), v.z); }

float vtSchlick(float cosine) {
  float away = clamp(1.0 - cosine, 0.0, 1.0);
  return away * away * away * away * away;
}

float vtGgx(float alpha, float nh, float nv, float nl) {
  float a2 = alpha * alpha;
  float root = max(1.0 - nh * nh, 0.0) + nh * nh * a2;
  float masking = nl * sqrt(nv * nv * (1.0 - a2) + a2) + nv * sqrt(nl * nl * (1.0 - a2) + a2);
  return a2 / (VT_PI * root * root) * 0.5 / max(masking, 1e-7);
}

// The vectors are in the frame of the anisotropy, with the normal along z.
float vtAnisotropicGgx(vec2 alpha, vec3 h, vec3 v, vec3 l) {
  vec3 stretch = vec3(alpha, 1.0);
  float root = dot(h / stretch, h / stretch);
  float masking = l.z * length(v * stretch) + v.z * length(l * stretch);
  return 0.5 / (VT_PI * alpha.x * alpha.y * root * root * max(masking, 1e-7));
}

// Estevez and Kulla's "Charlie" distribution, with Ashikhmin's visibility.
float vtCharlie(float alpha, float nh, float nv, float nl) {
  float distribution = (2.0 + 1.0 / alpha) * pow(max(1.0 - nh * nh, 1e-7), 0.5 / alpha) / (2.0 * VT_PI);
  return distribution / max(4.0 * (nl + nv - nl * nv), 1e-4);
}

uniform sampler2D vt_albedoTable;

// GGX reflects f0 * x + f90 * y of a uniform light, and sheen z.
vec3 vtAlbedos(float nv, float roughness) {
  float side = float(textureSize(vt_albedoTable, 0).x);
  return textureLod(vt_albedoTable, (vec2(sqrt(nv), roughness) * (side - 1.0) + 0.5) / side, 0.0).xyz;
}

// What to multiply GGX by for the light that bounces between facets more than once.
// Fdez-Aguera, "A Multiple-Scattering Microfacet Model for Real-Time Image-based Lighting", 2019.
vec3 vtEnergyGain(vec2 albedos, vec3 f0, vec3 f90) {
  return 1.0 / (1.0 - mix(f0, f90, 1.0 / 21.0) * (1.0 - albedos.x - albedos.y));
}
