// The linker drops those that a variant does not read.
VT_VARYING vec3 vt_relative;
VT_VARYING vec3 vt_normal;
VT_VARYING vec4 vt_tangent;
VT_VARYING vec2 vt_uv;
VT_VARYING vec2 vt_uv1;
VT_VARYING vec4 vt_uv23;
VT_VARYING vec4 vt_color;
flat VT_VARYING vec2 vt_metallicRoughness;
flat VT_VARYING vec3 vt_modelScale;
flat VT_VARYING float vt_item;
flat VT_VARYING int vt_primitive;  // Of the mesh, where strokes are drawn in its place.
