#include "render/drawing/strokes/strokes.h"

#include <algorithm>

namespace vitrail {
namespace {

/// In pixels. None if the driver's own lines or points are to be drawn.
std::optional<float> strokeWidthOf(const Pass& pass, const ShadedSurface& surface, const MeshState& mesh) {
  const MaterialOptions& material = *surface.material;
  if (mesh.data.primitive == Primitive::points)
    return pass.pointSize || !material.roundPoints ? pass.pointSize : material.pointSize;
  if (mesh.hasTriangles() && surface.choice.shading != Shading::wireframe) return std::nullopt;
  return pass.lineWidth ? pass.lineWidth : material.lineWidth;
}

std::size_t strokeCountOf(const MeshState& mesh) {
  const std::size_t corners = mesh.elementCount();
  if (mesh.hasTriangles()) return 3 * mesh.triangleCount();
  if (mesh.data.primitive == Primitive::points) return corners;
  if (mesh.data.primitive == Primitive::lines || corners < 2) return corners / 2;
  return mesh.data.primitive == Primitive::lineStrip ? corners - 1 : corners;
}

/// Strokes are filled and face any way, so it is their vertex shader that culls a wireframe's triangles. It keeps those
/// whose area on screen has this sign, or all for 0.
float takeOverCulling(gl::DrawState& state) {
  const float sign = (state.cull == Cull::back) == (state.winding == Winding::counterClockwise) ? 1 : -1;
  state.wireframe = false;
  state.winding = Winding::counterClockwise;
  return std::exchange(state.cull, Cull::none) == Cull::none ? 0 : sign;
}

}  // namespace

bool Strokes::record(const PreparedView& view, DrawCall& call) {
  const MeshTable::Entry& mesh = meshOf(view, call.first);
  if (!strokeWidthOf(view.pass, call.surface, *mesh.state)) return false;
  if (call.surface.choice.shader->kind == ShaderKind::raw) {
    gpu_.warn("a raw shader draws the driver's own lines and points, whatever width is asked for");
    return false;
  }
  call.surface.features.add(attributeFeaturesOf(*mesh.state)).add(Feature::strokes);
  if (view.list.items()[call.first].pose != 0) call.mesh = &meshes_.copyOf(mesh.mesh);  // For its vertex table.
  const std::size_t meshCount = view.list.items()[call.first].pool == 0 ? 1 : call.count;
  for (std::size_t i = 0; i < meshCount; ++i) table_.placeOf(meshOf(view, call.first + i).mesh);
  return true;
}

bool Strokes::configure(const PreparedView& view, const DrawCall& call, gl::DrawState& state, ShaderInputs& inputs) {
  const MeshState& mesh = *meshOf(view, call.first).state;
  const float halfWidth = strokeWidthOf(view.pass, call.surface, mesh).value_or(1) / 2;
  // A wireframe's ends lie mostly within its other edges.
  pairs_ = std::min(static_cast<int>(1.5F + 1.25F * std::sqrt(halfWidth)), mesh.hasTriangles() ? 2 : kMostPairs);
  // As with the driver's own lines and points, an offset that pushes surfaces away lays these on top of them.
  if (!mesh.hasTriangles() && (state.polygonOffset.units > 0) == view.nearerIsLess(state.depthRange))
    state.polygonOffset.units = 0;
  if (!mesh.hasTriangles() && (state.polygonOffset.slope > 0) == view.nearerIsLess(state.depthRange))
    state.polygonOffset.slope = 0;
  slots_.clear();
  for (const std::string& name : call.program->fetchedAttributes) slots_.push_back(StrokeTable::slotOf(mesh, name));
  inputs.set("vt_strokeTable", table_.texture())
      .set("vt_stroke", glm::vec4(glm::vec2(view.resolution) / 2.0F, halfWidth, takeOverCulling(state)))
      .set("vt_strokeSizes", glm::ivec2(pairs_, mesh.attributes.size()))
      .set("vt_attributeSlot", std::span<const int>(slots_));
  return true;
}

void Strokes::submit(const PreparedView& view, const DrawCall& call) {
  const std::size_t end = call.first + call.count;
  std::size_t strokes = 0;
  for (std::size_t item = call.first; item < end; ++item) {
    strokes += strokeCountOf(*meshOf(view, item).state);
    gpu_.stats.triangles += meshOf(view, item).summary.triangles;
  }
  if (strokes == 0) return;
  // The last run of each object is drawn at full length, so runs divide an average object evenly.
  const auto partsOf = [](std::size_t whole, std::size_t part) { return (whole + part - 1) / part; };
  const std::size_t average = partsOf(strokes, call.count);
  const std::size_t length = partsOf(average, partsOf(average, kLongestRun));
  runs_.clear();
  for (std::size_t item = call.first; item < end; ++item) {
    const Instance instance = instances_.instanceOf(view, item);
    const std::uint32_t place = table_.placeOf(meshOf(view, item).mesh);
    const std::size_t own = strokeCountOf(*meshOf(view, item).state);
    for (std::size_t first = 0; first < own; first += length) runs_.push_back({instance, {place, first, own, item}});
  }
  const std::span<const std::byte> bytes = std::as_bytes(std::span(runs_));
  const gl::StreamBuffer::Range range =
      stream_.write(bytes.size(), [&](std::span<std::byte> out) { std::ranges::copy(bytes, out.begin()); });
  const gl::Elements elements{Primitive::triangles, &indicesFor(pairs_), sizeof(std::uint16_t)};
  const std::size_t triangles = length * static_cast<std::size_t>(4 * pairs_ - 2);
  software_.inSlices(runs_.size(), triangles, [&](std::size_t first, std::size_t count) {
    gpu_.countDraw(0);
    bindingFor(*call.program->inputs).draw(elements, 0, 3 * triangles, range, first, count);
  });
}

const gl::Buffer& Strokes::indicesFor(int pairs) {
  gl::Buffer& buffer = indices_.at(static_cast<std::size_t>(pairs - 1));
  if (buffer) return buffer;
  std::vector<glm::u16vec3> triangles;
  // Each stroke is a strip.
  for (int first = 0; std::cmp_less(first / (4 * pairs), kLongestRun); ++first) {
    if (first % (4 * pairs) < 4 * pairs - 2)
      triangles.emplace_back(first + first % 2, first + 1 - first % 2, first + 2);
  }
  buffer = gl::Buffer(gpu_.device, triangles.size() * sizeof(glm::u16vec3), Usage::fixed);
  buffer.write(0, std::as_bytes(std::span(triangles)));
  return buffer;
}

VertexBinding& Strokes::bindingFor(const VertexInputs& inputs) {
  if (const auto found = std::ranges::find(bindings_, &inputs, &VertexBinding::inputs); found != bindings_.end())
    return *found;
  const auto findNone = [](std::string_view) { return std::optional<gl::AttributeSource>(); };
  return bindings_.emplace_back(gpu_.device, inputs, gl::Buffer(), findNone, sizeof(Run));
}

}  // namespace vitrail
