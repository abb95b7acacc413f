// Walks the lights that reach a point: the fixed ones, and those of its cell in engine/src/visibility/lights/light_grid.h.

#if VT_PLAIN_LAMPS != 0
uniform sampler2D vt_lightGrid;  // 1024 numbers a row.

int vtInGrid(int index) { return int(texelFetch(vt_lightGrid, ivec2(index & 1023, index >> 10), 0).r); }

// Where a list of the point's cell starts and ends. List 1 has the lights with shadows.
ivec2 vtLampsAt(vec3 relative, int list) {
  vec4 place = vt_cellFromRelative * vec4(relative, 1.0);
  vec3 cell = floor(clamp(vec3(place.xy / place.w, log2(max(place.z, 1.0)) * vt_gridSize.w), vec3(0.0), vt_gridSize.xyz - 1.0));
  int index = int(((float(list) * vt_gridSize.z + cell.z) * vt_gridSize.y + cell.y) * vt_gridSize.x + cell.x);
  return ivec2(vtInGrid(index), vtInGrid(index + 1));
}

// The test comes last, since a software driver runs a loop's body once more than a test at the top lets it.
#define VT_EACH_LAMP(list, kind, at, add) { ivec2 k = vtLampsAt(at.relative, list); if (k.x < k.y) do add(vtShadowedLight(vtLamp(vtInGrid(k.x)), kind, at)); while (++k.x < k.y); }
#endif

// Calls `add(VtLightSample)` for each light at a VtReceiver.
#if VT_SHADOWED_LAMPS != 0
#define VT_EACH_LIGHT(at, add) VT_EACH_FIXED_LIGHT(at, add) VT_EACH_LAMP(0, VT_PLAIN_LAMPS, at, add) VT_EACH_LAMP(1, VT_SHADOWED_LAMPS, at, add)
#elif VT_PLAIN_LAMPS != 0
#define VT_EACH_LIGHT(at, add) VT_EACH_FIXED_LIGHT(at, add) VT_EACH_LAMP(0, VT_PLAIN_LAMPS, at, add)
#else
#define VT_EACH_LIGHT(at, add) VT_EACH_FIXED_LIGHT(at, add)
#endif

// The same lights by number, for hooks.
#if VT_PLAIN_LAMPS != 0
int vtLightCount(vec3 relative) {
  ivec4 lists = ivec4(vtLampsAt(relative, 0), vtLampsAt(relative, 1));
  return vt_counts.x + vt_counts.y * (lists.y - lists.x + lists.w - lists.z);
}

VtLight vtLightNumber(int i, vec3 relative) {
  ivec4 lists = ivec4(vtLampsAt(relative, 0), vtLampsAt(relative, 1));
  int index = lists.x + i - vt_counts.x;
  return vtLamp(i < vt_counts.x ? i : vtInGrid(index < lists.y ? index : index - lists.y + lists.z));
}
#else
int vtLightCount(vec3 relative) { return VT_FIXED_LIGHTS; }
VtLight vtLightNumber(int i, vec3 relative) { return vt_lights[VT_FIXED_PLACES[i]]; }
#endif
