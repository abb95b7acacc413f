// The lights of a scene, in the layout of engine/src/render/lighting/light_block.h. Places are in relative space.

const float VT_PI = 3.14159265;

// What a light may be, as bits. Functions take these as a constant, so that the compiler drops the other cases.
const int VT_DISTANT = 1, VT_POINT = 2, VT_SPOT = 4, VT_SHADOWED = 8, VT_ANY_LIGHT = 15;

struct VtLight {
  vec4 position;   // w: 1 / range squared, or -1 for a directional light, whose xyz points towards it.
  vec4 color;      // w: the scale of a spot's cosine.
  vec4 direction;  // Along which a spot shines. w: the offset of its cosine.
  vec4 maps;       // Where its record starts in vt_shadows, which kind of light has made it or 0, and 1 / shadowDistance.
};

layout(std140) uniform VtLighting {
  vec4 vt_harmonics[9];
  vec4 vt_environment;  // x: intensity.
  ivec4 vt_counts;      // How many lights hooks know by number, whether those of a cell follow, and how many suns there are.
  VtLight vt_lights[8];  // Four suns, and if there are at most four lights in all, the others.
  mat4 vt_cellFromRelative;
  vec4 vt_gridSize;  // w: slices an octave.
  mat4 vt_skyDirections;
  mat4 vt_skyLight;  // What each of those gives a white matt surface that faces it. w: the same under a white sky.
  vec4 vt_shadows[280];  // Records of ten: for those lights, the four directions of the sky, and 16 other lights.
};

#if VT_PLAIN_LAMPS != 0
uniform sampler2D vt_lamps;  // All lights, 256 a row.

VtLight vtLamp(int number) {
  ivec2 at = ivec2((number & 255) << 2, number >> 8);
  return VtLight(texelFetch(vt_lamps, at, 0), texelFetch(vt_lamps, at + ivec2(1, 0), 0),
                 texelFetch(vt_lamps, at + ivec2(2, 0), 0), texelFetch(vt_lamps, at + ivec2(3, 0), 0));
}
#endif

struct VtLightSample {
  vec3 toLight;
  vec3 color;  // In lux.
  float lit;   // The share of that which no shadow takes.
};

VtLightSample vtLightAt(VtLight light, int kind, vec3 relative) {
  if ((kind & (VT_POINT | VT_SPOT)) == 0) return VtLightSample(light.position.xyz, light.color.rgb, 1.0);
  bool distant = (kind & VT_DISTANT) != 0 && light.position.w < 0.0;
  vec3 offset = distant ? light.position.xyz : light.position.xyz - relative;
  float squared = max(dot(offset, offset), 1e-12);
  float nearness = inversesqrt(squared);
  vec3 toLight = offset * nearness;
  float spent = distant ? 0.0 : squared * light.position.w;
  float spot = (kind & VT_SPOT) == 0 ? 1.0 : clamp(light.direction.w - dot(toLight, light.direction.xyz) * light.color.w, 0.0, 1.0);
  return VtLightSample(toLight, light.color.rgb * (max(1.0 - spent * spent, 0.0) * (nearness * nearness) * (spot * spot)), 1.0);
}

#ifdef VT_TURNED_ENVIRONMENT
uniform mat3 vt_environmentFromWorld;
#define vtInEnvironment(direction) (vt_environmentFromWorld * (direction))
#else
#define vtInEnvironment(direction) (direction)
#endif

// What a white matt surface shows under the open environment.
vec3 vtHarmonicLight(vec3 n) {
#ifdef VT_UNIFORM_ENVIRONMENT
  return vt_harmonics[0].rgb;
#else
  n = vtInEnvironment(n);
  vec4 sum = vt_harmonics[0] + vt_harmonics[1] * n.y + vt_harmonics[2] * n.z + vt_harmonics[3] * n.x +
             vt_harmonics[4] * (n.x * n.y) + vt_harmonics[5] * (n.y * n.z) + vt_harmonics[6] * (3.0 * n.z * n.z - 1.0) +
             vt_harmonics[7] * (n.x * n.z) + vt_harmonics[8] * (n.x * n.x - n.y * n.y);
  return max(sum.rgb, 0.0);
#endif
}

#ifdef VT_EITHER_LIGHTING
uniform bool vt_lightsVertices;
#endif

// The same with the lights added, where all are directional and known by number.
vec3 vtDistantLight(vec3 normal) {
  vec3 sum = vtHarmonicLight(normal);
#if VT_PLAIN_LAMPS != 0
  for (int i = 0; i < vt_counts.x; ++i) sum += vtLamp(i).color.rgb * (max(dot(normal, vtLamp(i).position.xyz), 0.0) / VT_PI);
#else
  for (int i = 0; i < VT_FIXED_LIGHTS; ++i) sum += vt_lights[i].color.rgb * (max(dot(normal, vt_lights[i].position.xyz), 0.0) / VT_PI);
#endif
  return sum;
}
