// The table of the values that each instance gives to a hook's uniforms: see engine/src/asset/instanced_uniforms.h.
uniform usamplerBuffer vt_uniformTable;
uniform ivec2 vt_uniformTexels;  // Where the values of instance 0 would start, and how many texels each instance has.

uvec4 vtUniformTexel(int instance, int slot) {
  return texelFetch(vt_uniformTable, vt_uniformTexels.x + instance * vt_uniformTexels.y + slot);
}
