// #include <vitrail/lighting.glsl>
// All vectors are of unit length and point away from the surface.

float lambertTerm(vec3 normal, vec3 toLight) { return max(dot(normal, toLight), 0.0); }

float phongTerm(vec3 normal, vec3 toLight, vec3 toEye, float shininess) {
  return dot(normal, toLight) > 0.0 ? pow(max(dot(reflect(-toLight, normal), toEye), 1e-6), shininess) : 0.0;
}

float fresnelTerm(vec3 normal, vec3 toEye, float f0) { return mix(f0, 1.0, pow(clamp(1.0 - dot(normal, toEye), 0.0, 1.0), 5.0)); }

// The rest is for `surface` and `shade` hooks.
#ifdef VT_HOOKS
struct LightSample {
  vec3 toLight;
  vec3 color;  // What a white matt surface that faces the light shows, after distance, cone and shadow.
};

int lightCount() { return vtLightCount(vt_relative); }

LightSample lightAt(int index, Surface s) {
  VtLightSample light = vtShadowedLight(vtLightNumber(index, vt_relative), VT_ANY_LIGHT, vtReceiverOf(s));
  return LightSample(light.toLight, light.color * (light.lit / VT_PI));
}

// What a white matt surface shows under the environment.
vec3 ambientLight(vec3 normal) { return vtAmbientLight(normal); }
vec3 reflectedLight(vec3 direction, float roughness) { return vtNotNegative(vtReflectedLight(direction, clamp(roughness, 0.0, 1.0))); }
vec4 shadePbr(Surface s) { return vec4(vtShadePbr(s), s.baseColor.a); }
#endif
