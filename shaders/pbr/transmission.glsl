// Light that comes through a surface: KHR_materials_transmission and KHR_materials_volume.

uniform sampler2D vt_backdrop;  // The opaque objects, in linear light, with mipmaps.
uniform mat4 vt_clipFromRelative;

// Returns the light behind the surface, and sets `passed` to the share of it that the volume lets through.
vec3 vtLightFromBehind(Surface s, float roughness, float ior, out vec3 passed) {
  vec3 inside = refract(-s.toEye, s.normal, 1.0 / ior) * vt_transmission.y * VT_THICKNESS_MAP(s).g * vt_modelScale;
  passed = exp(-vt_absorption * length(inside));
  vec4 leaving = vt_clipFromRelative * vec4(vt_relative + inside, 1.0);
  float blur = log2(float(textureSize(vt_backdrop, 0).x)) * roughness * clamp(2.0 * ior - 2.0, 0.0, 1.0);
  return textureLod(vt_backdrop, 0.5 + 0.5 * leaving.xy / leaving.w, blur).rgb;
}
