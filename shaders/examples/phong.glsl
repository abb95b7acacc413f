// Phong's model of 1975: ambient, diffuse and a highlight.
#include <vitrail/lighting.glsl>

uniform float shininess = 40.0;  // range 1..200
uniform float ambient = 0.4;     // range 0..1
uniform vec3 highlightColor = vec3(0.8);

vec4 shade(Surface s) {
  vec3 color = s.emissive + ambient * s.baseColor.rgb * ambientLight(s.normal);
  for (int i = 0; i < lightCount(); ++i) {
    LightSample lamp = lightAt(i, s);
    color += lamp.color * (s.baseColor.rgb * lambertTerm(s.normal, lamp.toLight) +
                           highlightColor * phongTerm(s.normal, lamp.toLight, s.toEye, shininess));
  }
  return vec4(color, s.baseColor.a);
}
