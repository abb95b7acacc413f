// Reflection from a thin film, by the equations of KHR_materials_iridescence.
// Belcour and Barla, "A Practical Extension to Microfacet Theory for the Modeling of Varying Iridescence", 2017.

vec3 vtReflectanceOf(vec3 inner, float outer) {
  vec3 root = (inner - outer) / (inner + outer);
  return root * root;
}

// The eye's response to one order of interference, as Gaussians in Fourier space. `path` is in nanometres.
vec3 vtInterference(float path, vec3 shift) {
  const vec4 heights = vec4(5.4856, 4.4201, 5.2481, 0.97470) * 1e-4;
  const vec4 centers = vec4(1.6810, 1.7953, 2.2084, 2.2399) * 1e-3;
  const vec4 variances = vec4(4.3278, 9.3046, 6.6121, 4.5282) * 1e-9;
  float phase = 2.0 * VT_PI * path;
  vec4 lobes = heights * sqrt(2.0 * VT_PI * variances) * cos(centers * phase + shift.xyzx) * exp(-variances * phase * phase);
  vec3 xyz = (lobes.xyz + vec3(lobes.w, 0.0, 0.0)) / 1.0685e-7;
  return vec3(dot(xyz, vec3(3.2404542, -1.5371385, -0.4985314)), dot(xyz, vec3(-0.9692660, 1.8760108, 0.0415560)),
              dot(xyz, vec3(0.0556434, -0.2040259, 1.0572252)));
}

vec3 vtFilmReflectance(float filmIor, float thickness, vec3 baseF0, float cosine) {
  float ior = mix(1.0, filmIor, smoothstep(0.0, 0.03, thickness));
  float squared = 1.0 - (1.0 - cosine * cosine) / (ior * ior);
  if (squared < 0.0) return vec3(1.0);
  float cosineInside = sqrt(squared);
  vec3 rootF0 = sqrt(clamp(baseF0, 0.0, 0.9999));
  vec3 baseIor = (1.0 + rootF0) / (1.0 - rootF0);

  float atTop = mix(vtReflectanceOf(vec3(ior), 1.0).x, 1.0, vtSchlick(cosine));
  vec3 atBottom = mix(vtReflectanceOf(baseIor, ior), vec3(1.0), vtSchlick(cosineInside));
  vec3 shift = VT_PI * (vec3(lessThan(baseIor, vec3(ior))) + (ior < 1.0 ? 0.0 : 1.0));
  vec3 roundTrip = clamp(atTop * atBottom, 1e-5, 0.9999);
  vec3 fromBelow = (1.0 - atTop) * (1.0 - atTop) * atBottom / (1.0 - roundTrip);

  float path = 2.0 * ior * thickness * cosineInside;
  vec3 amplitude = 2.0 * (fromBelow - (1.0 - atTop)) * sqrt(roundTrip);
  vec3 waves = vtInterference(path, shift) + sqrt(roundTrip) * vtInterference(2.0 * path, 2.0 * shift);
  return max(atTop + fromBelow + amplitude * waves, 0.0);
}
