// The share of the sky that the surface at every second pixel of every second row sees, from the horizons
// in a few slices through it.
// Jimenez, Wu, Pesce and Jarabo, "Practical Real-Time Strategies for Accurate Indirect Occlusion", 2016.
#include "screen/rays.glsl"

uniform sampler2D vt_distances;
uniform vec4 vt_towardsEye;
uniform float vt_occlusionRadius;  // 0 fits it to the view.
layout(location = 0) out vec4 vt_fragColor;

const int SLICES = 4;
const int STEPS = 8;
const float HALF_PI = 1.5707963;

ivec2 size = textureSize(vt_distances, 0);

float distanceAt(ivec2 pixel) {
  bool inside = all(greaterThanEqual(pixel, ivec2(0))) && all(lessThan(pixel, size));
  return inside ? texelFetch(vt_distances, clamp(pixel, ivec2(0), size - 1), 0).r : VT_NOTHING;
}

// Along the surface, towards the side on which it goes on more evenly, and so has no edge.
vec3 tangentAlong(ivec2 pixel, ivec2 axis, float own) {
  vec2 first = vec2(distanceAt(pixel + axis), distanceAt(pixel - axis));
  vec2 second = vec2(distanceAt(pixel + 2 * axis), distanceAt(pixel - 2 * axis));
  vec2 unevenness = abs(2.0 * first - second - own) + 0.1 * abs(first - own);
  float side = unevenness.x <= unevenness.y ? 1.0 : -1.0;
  float other = side > 0.0 ? first.x : first.y;
  vec2 center = vec2(pixel) + 0.5;
  return normalize(vtStepAt(vec2(axis), own) + vt_raySteps * vec3(center + side * vec2(axis), 1.0) * (other < VT_NOTHING ? side * (other - own) : 0.0));
}

// The light between the eye's direction and a horizon, on a surface whose normal is at `tilt` from the eye's.
float arc(float horizon, float tilt) { return 0.25 * (cos(tilt) + 2.0 * horizon * sin(tilt) - cos(2.0 * horizon - tilt)); }

void main() {
  ivec2 pixel = 2 * ivec2(gl_FragCoord.xy);
  vec2 center = vec2(pixel) + 0.5;
  float own = texelFetch(vt_distances, pixel, 0).r;
  vt_fragColor = vec4(1.0, own, 0.0, 0.0);
  if (own >= VT_NOTHING) return;
  vec3 point = vtPointAt(center, own);
  vec3 toEye = normalize(vt_towardsEye.xyz - point * vt_towardsEye.w);
  vec3 normal = normalize(cross(tangentAlong(pixel, ivec2(1, 0), own), tangentAlong(pixel, ivec2(0, 1), own)));
  normal = faceforward(normal, -toEye, normal);
  float pixelSize = length(vtStepAt(vec2(0.0, 1.0), own));
  float radius = vt_occlusionRadius > 0.0 ? vt_occlusionRadius : pixelSize * float(size.y) / 5.0;
  float reach = min(radius / pixelSize, 0.5 * float(max(size.x, size.y)));
  // The normal is only as exact as the distances, whose rounding must not darken a flat floor.
  float leastRise = 0.03 + 1e-6 * abs(own) / pixelSize;

  // Each texel of a block of 4 by 4 has its own turn and its own steps, which the blur then joins.
  ivec2 cell = ivec2(gl_FragCoord.xy) & 3;
  float turn = (float(((cell.x + cell.y) & 3) * 4 + cell.x) + 0.5) / 16.0;
  float stagger = (float(((cell.y + 2 * cell.x + (cell.x >> 1)) & 3) * 4 + cell.y) + 0.5) / 16.0;
  float blocked = 0.0;
  int side = 0;
  do {
    float angle = (float(side >> 1) + turn) * (2.0 * HALF_PI / float(SLICES)) + float(side & 1) * 2.0 * HALF_PI;
    vec2 heading = vec2(cos(angle), sin(angle));
    vec3 along = vtStepAt(heading, own);
    along = normalize(along - toEye * dot(along, toEye));
    vec2 inSlice = vec2(dot(normal, toEye), dot(normal, along));
    float tilt = atan(inSlice.y, max(inSlice.x, 1e-4));
    float lowest = -sin(tilt);
    float horizon = lowest;  // As the cosine of its angle from the eye's direction.
    int i = 0;
    do {
      float share = (float(i) + stagger) / float(STEPS);
      ivec2 other = ivec2(floor(center + heading * (1.0 + reach * share * share)));
      vec3 offset = vtPointAt(vec2(other) + 0.5, min(distanceAt(other), own + 2.0 * radius)) - point;
      float apart = length(offset);
      // What is far in front fades out, and so leaves no halo.
      float weight = clamp(2.5 - 2.5 * apart / radius, 0.0, 1.0) * step(leastRise * apart, dot(offset, normal));
      horizon = max(horizon, mix(lowest, dot(offset, toEye) / apart, weight));
    } while (++i < STEPS);
    if (horizon > lowest) blocked += length(inSlice) * (arc(tilt + HALF_PI, tilt) - arc(acos(min(horizon, 1.0)), tilt));
  } while (++side < 2 * SLICES);
  vt_fragColor.r = 1.0 - blocked / float(SLICES);
}
