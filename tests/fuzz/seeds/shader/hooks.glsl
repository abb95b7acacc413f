#version 300 es
#extension GL_OES_standard_derivatives : enable
#include <vitrail/noise.glsl>
precision highp float;
#define TWICE(x) (2.0 * \
 x)
uniform float a = -1.5, b[2]; // range -2..2
uniform vec3 tint = vec3(1, 0.5, 0); /* colour */
layout(location = 3) in float a_heat;
flat out ivec2 cell;
struct Fog { float d; };
void vertex(inout Vertex v) { v.position *= TWICE(a); }
vec4 shade(Surface s) { return vec4(tint, u_time); }
