#include "render/drawing/meshes.h"

#include <algorithm>

namespace vitrail {

bool Meshes::record(const PreparedView& view, DrawCall& call) {
  const MeshTable::Entry& mesh = meshOf(view, call.first);
  Features& features = call.surface.features;
  if (view.list.items()[call.first].pool == 0 || features.has(Feature::cap)) {
    call.mesh = &stores_.meshes.copyOf(mesh.mesh);
    features.add(call.mesh->attributes);
  } else {
    features.add(stores_.pool.arenaOf(mesh).attributes());
  }
  return true;
}

void Meshes::submit(const PreparedView& view, const DrawCall& call) {
  const DrawItem& item = view.list.items()[call.first];
  const MeshTable::Entry& mesh = meshOf(view, call.first);
  const VertexInputs& inputs = *call.program->inputs;
  MeshPool::Arena* arena = call.mesh ? nullptr : &stores_.pool.arenaOf(mesh);
  VertexBinding& binding = arena ? arena->bindingFor(inputs) : call.mesh->bindingFor(gpu_.device, inputs, *mesh.state);
  if (gpu_.rehearses) {
    uploadAllOrders(view, call);
    // One primitive is enough for a driver to finish its program.
    if (arena) {
      const MeshPool::Place& place = instances_.places()[call.first];
      binding.draw(arena->elements(), place.firstIndex, std::min(place.indexCount, 3U), instances_.range(), call.first,
                   1);
    } else {
      const GpuMesh::Order& own = stores_.meshes.orderOf(*call.mesh, *mesh.state, kOwnOrder);
      binding.draw(own.elements(), 0, std::min<std::size_t>(own.count, 3), instances_.range(), call.first, 1);
    }
    return;
  }
  if (call.surface.features.has(Feature::cap)) {
    drawInstanced(view, call, binding, kOwnOrder);  // Its count of windings needs every triangle, seen or not.
    return;
  }
  const auto [shader, shading, mayShade] = call.surface.choice;
  const bool predictable =
      !shader->may(kReadsNumbers) && shader->displacement() == 0 && shading != Shading::wireframe && item.pose == 0;
  if (software_.drawFewer(
          {call.first, call.count, arena != nullptr, predictable, call.surface.doubleSided, shader->may(kWritesDepth)},
          binding))
    return;
  if (arena) {
    drawMerged(call, binding, arena->elements());
  } else if (item.order == kInClusters) {
    drawClusters(view, call, binding);
  } else {
    drawInstanced(view, call, binding, item.order);
  }
}

void Meshes::uploadAllOrders(const PreparedView& view, const DrawCall& call) {
  for (std::size_t item = call.first; item < call.first + call.count; ++item) {
    const MeshTable::Entry& mesh = meshOf(view, item);
    forEachOrderOf(*mesh.state, [&](std::uint8_t order) {
      call.mesh ? static_cast<void>(stores_.meshes.orderOf(*call.mesh, *mesh.state, order))
                : stores_.pool.upload(mesh, order);
    });
    if (!call.mesh || !mesh.state->prepared.has(MeshPreparation::clusters)) continue;
    std::vector<const Cluster*> all;
    for (const Cluster& cluster : mesh.state->prepared.clusters().clusters) all.push_back(&cluster);
    stores_.meshes.clustersOf(*call.mesh, *mesh.state, all);
  }
}

void Meshes::drawInstanced(const PreparedView& view, const DrawCall& call, VertexBinding& binding, std::uint8_t order) {
  const GpuMesh::Order& indices = stores_.meshes.orderOf(*call.mesh, *meshOf(view, call.first).state, order);
  software_.inSlices(call.count, indices.triangles, [&](std::size_t first, std::size_t count) {
    gpu_.countDraw(count * indices.triangles);
    binding.draw(indices.elements(), 0, indices.count, instances_.range(), call.first + first, count);
  });
}

void Meshes::drawClusters(const PreparedView& view, const DrawCall& call, VertexBinding& binding) {
  const ClusterCuts& cuts = view.list.cuts();
  const std::span<const Cluster* const> clusters = cuts.clustersOf(cuts.of(view.list.items()[call.first].row));
  if (clusters.empty()) return;
  const gl::Elements elements = stores_.meshes.clustersOf(*call.mesh, *meshOf(view, call.first).state, clusters);
  runs_.clear(elements.indexBytes);
  std::size_t triangles = 0;
  for (const Cluster* cluster : clusters) {
    runs_.add(3 * std::size_t{cluster->firstTriangle}, 3 * std::size_t{cluster->triangleCount});
    triangles += cluster->triangleCount;
  }
  software_.pace(triangles);
  gpu_.countDraw(triangles);
  binding.draw(elements, runs_, instances_.range(), call.first);
}

void Meshes::drawMerged(const DrawCall& call, VertexBinding& binding, const gl::Elements& elements) {
  const std::span<const MeshPool::Place> places = instances_.places().subspan(call.first, call.count);
  const std::size_t mostIndices = 3 * std::min<std::size_t>(software_.trianglesPerCall(), 1U << 28U);
  for (std::size_t i = 0; i < places.size();) {
    runs_.clear(elements.indexBytes);
    std::size_t indices = 0;
    while (i < places.size() && indices < mostIndices) {
      const std::size_t first = places[i].firstIndex;
      std::size_t end = first;
      for (; i < places.size() && places[i].firstIndex == end && indices + (end - first) < mostIndices; ++i)
        end += places[i].indexCount;
      runs_.add(first, end - first);
      indices += end - first;
    }
    const std::size_t triangles = elements.primitive == Primitive::triangles ? indices / 3 : 0;
    software_.pace(triangles);
    gpu_.countDraw(triangles);
    binding.draw(elements, runs_, instances_.range(), call.first);
  }
}

}  // namespace vitrail
