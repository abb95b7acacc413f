// Turns each point, line or edge into a capsule on screen: a quad with round ends, which also join lines. Being
// triangles, they are anti-aliased as any others. An instance is a run of capsules, whose vertices have no attributes:
// each fetches and places both ends of its line. engine/src/render/drawing/strokes/stroke_table.h has the layout of the
// table, and engine/src/shader/stroke_code.h writes the functions that depend on a hook's variables.

uniform usampler2D vt_strokeTable;
uniform vec4 vt_stroke;       // Half the viewport and half the width, in pixels; and the winding that is kept, or 0.
uniform ivec2 vt_strokeSizes;  // The pairs of vertices in each round end, and the texels of each vertex of the mesh.

// In the order of `Primitive`.
const int VT_LINE_LIST = 1, VT_TRIANGLE_LIST = 4, VT_TRIANGLE_STRIP = 5, VT_TRIANGLE_FAN = 6;

uvec4 vtStrokeTexel(int offset) {
  int index = int(vt_run.x) + offset;
  int width = textureSize(vt_strokeTable, 0).x;
  return texelFetch(vt_strokeTable, ivec2(index % width, index / width), 0);
}

vec4 vtAttribute(int slot, vec4 missing) {
  if (slot < 0) return missing;
  return uintBitsToFloat(vtStrokeTexel(1 + vt_vertexNumber * vt_strokeSizes.y + slot));
}

void vtFetchVertex();
void vtPlaceVertex();

// For one corner of a point, line or triangle of the mesh.
void vtPlaceCorner(ivec4 mesh, int element, int corner) {
  int primitive = mesh.x;
  int place = corner + element * (primitive == VT_TRIANGLE_LIST ? 3 : primitive == VT_LINE_LIST ? 2 : 1);
  if (primitive == VT_TRIANGLE_STRIP && (element & 1) == 1 && corner < 2) place = element + 1 - corner;
  if ((primitive == VT_TRIANGLE_FAN && corner == 0) || place >= mesh.y) place = 0;
  vt_vertexNumber = mesh.z == 0 ? place : int(vtStrokeTexel(mesh.z + (place >> 2))[place & 3]);
  vtFetchVertex();
  vtPlaceVertex();
}

// The part of a line that lies in the view and a margin. It is cut before the division by w, which would turn it over
// behind the eye.
vec2 vtSharesInView(vec4 first, vec4 last) {
  vec3 bounds = vec3(1.0 + (vt_stroke.z + 2.0) / vt_stroke.xy, 1.0);
  vec2 shares = vec2(0.0, 1.0);
  for (int i = 0; i < 6; ++i) {
    vec2 inside = bounds[i >> 1] * vec2(first.w, last.w) + float(2 * (i & 1) - 1) * vec2(first[i >> 1], last[i >> 1]);
    if (inside.x < 0.0 && inside.y < 0.0) shares.x = 2.0;
    if (inside.x < 0.0 && inside.y >= 0.0) shares.x = max(shares.x, inside.x / (inside.x - inside.y));
    if (inside.x >= 0.0 && inside.y < 0.0) shares.y = min(shares.y, inside.x / (inside.x - inside.y));
  }
  return shares;
}

// From an end of the line to a vertex of its capsule, in pixels. The vertices come in pairs across the line, and the
// last pair of an end lies at right angles to it.
vec2 vtCapsuleOffset(int vertex, vec2 along) {
  int pairs = vt_strokeSizes.x;
  bool atStop = vertex >= 2 * pairs;
  int fromTip = atStop ? 2 * pairs - 1 - (vertex >> 1) : vertex >> 1;
  float turn = 3.14159265 / float(2 * pairs - 1);
  float angle = (float(fromTip) + 0.5) * turn;
  // A polygon with its corners on the circle would be too small.
  vec2 corner = fromTip == pairs - 1 ? vec2(0.0, 1.0) : vec2(cos(angle), sin(angle)) * (1.0 + turn * turn / 12.0);
  return along * (atStop ? corner.x : -corner.x) + vec2(-along.y, along.x) * ((vertex & 1) == 0 ? corner.y : -corner.y);
}
