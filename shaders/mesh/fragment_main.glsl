void main() {
#ifdef VT_INSTANCED_UNIFORMS
  vtLoadUniforms(int(vt_item) - 1);
#endif
  Surface s = vtReadSurface();
  vtLookAtSky(vtReceiverOf(s), s.occlusion);
#ifdef VT_SURFACE_HOOK
  surface(s);
  s.normal = normalize(s.normal);
#endif

#if defined(VT_SHADE_HOOK)
  vec4 vtColor = shade(s);
  vtColor.rgb = vtEncode(vtToneMap(vtColor.rgb));
#elif defined(VT_PBR)
  vec4 vtColor = vec4(vtEncode(vtToneMap(vtShadePbr(s))), s.baseColor.a);
#elif defined(VT_LAMBERT)
  vec4 vtColor = vec4(vtEncode(vtToneMap(vtShadeLambert(s))), s.baseColor.a);
#elif defined(VT_SHOW_NORMALS)
  vec4 vtColor = vec4(0.5 + 0.5 * s.normal, s.baseColor.a);
#elif defined(VT_SHOW_DEPTH)
  vec4 vtColor = vec4(vec3(dot(vt_depthRamp, vec4(vt_relative, 1.0))), s.baseColor.a);
#elif defined(VT_UNLIT_EMISSION)
  vec4 vtColor = vec4(vtEncode(s.baseColor.rgb + s.emissive), s.baseColor.a);
#else
  vec4 vtColor = vec4(vtEncode(s.baseColor.rgb), s.baseColor.a);
#endif

#ifdef VT_ALPHA_MASK
  if (vtColor.a < vt_alphaCutoff) discard;
#endif
#ifdef VT_BEHIND_GLASS
  if (vtIsBeforeGlass()) discard;
#endif
#ifdef VT_LAYERED
  if (!vtIsInLayer()) discard;
#endif
#ifndef VT_ALPHA_BLEND
  vtColor.a = 1.0;
#endif
#if defined(VT_SURFACE_DATA)
  vec2 vtFolded = s.normal.xy / dot(abs(s.normal), vec3(1.0));
  if (s.normal.z < 0.0) vtFolded = (1.0 - abs(vtFolded.yx)) * (2.0 * step(0.0, vtFolded) - 1.0);
  vtColor = vec4(dot(vt_distanceAxis, vt_relative), vt_item, vtFolded);
#elif defined(VT_DISTANCES)
  vtColor = vec4(dot(vt_distanceAxis, vt_relative));
#elif defined(VT_DEPTH_ONLY)
  vtColor = vec4(0.0);  // Lets the compiler drop all that does not decide on a discard.
#endif
  vt_fragColor = vtColor;
}
