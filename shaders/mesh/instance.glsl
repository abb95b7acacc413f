// What the vertex stage knows of its object, in the layout of `Instance` in engine/src/visibility/instance_kernel.h.
// vt_instanceValues has metallic and roughness times 65535, and then the first texel of the object's pose.

#ifndef VT_POOLED
in mat4 vt_clipFromModel;
in vec4 vt_instanceColor;
in vec4 vt_instanceValues;

void vtFetchInstance() {}

#ifdef VT_STROKES
layout(location = 0) in uvec4 vt_run;  // The mesh's first texel, the run's first stroke and its end, and the object's number.
int vtInstanceNumber() { return int(vt_run.w); }
#else
in float vt_firstInstance;
int vtInstanceNumber() { return int(vt_firstInstance) + gl_InstanceID; }
#endif
#else
// Many meshes are merged into one call, so each vertex looks its instance up.
in float vt_slot;
uniform usamplerBuffer vt_instances;
uniform ivec2 vt_slotTexels;  // Where the instances start, and where a table does with the index of each slot's.

mat4 vt_clipFromModel;
vec4 vt_instanceColor;
vec4 vt_instanceValues;

int vtInstanceNumber() {
  int slot = int(vt_slot);
  return int(texelFetch(vt_instances, vt_slotTexels.y + (slot >> 2))[slot & 3]);
}

void vtFetchInstance() {
  int first = vt_slotTexels.x + 5 * vtInstanceNumber();
  for (int i = 0; i < 4; ++i) vt_clipFromModel[i] = uintBitsToFloat(texelFetch(vt_instances, first + i));
  uvec4 pairs = texelFetch(vt_instances, first + 4);
  vt_instanceColor = vec4((pairs.xxyy >> uvec4(0, 16, 0, 16)) & 0xFFFFu) * (1.0 / 65535.0);
  vt_instanceValues = vec4(pairs.z & 0xFFFFu, pairs.z >> 16, 0, 0);
}
#endif
