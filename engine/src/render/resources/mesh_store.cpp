#include "render/resources/mesh_store.h"

#include <algorithm>

#include "shader/variant.h"

namespace vitrail {
namespace {

std::uint16_t narrowIndex(std::uint32_t index) { return static_cast<std::uint16_t>(index); }

}  // namespace

GpuMesh& MeshStore::copyOf(const Mesh& mesh) {
  const std::shared_ptr<MeshState>& state = Internal::pointer(mesh);
  GpuMesh& copy = copies_[state];
  if (copy.revision != state->revision()) {
    if (!uploadEdits(copy, *state)) uploadAll(copy, *state);
    copy.revision = state->revision();
  }
  return copy;
}

void MeshStore::uploadAll(GpuMesh& copy, const MeshState& mesh) {
  copy = {};
  std::size_t size = 0;
  for (const VertexStream& stream : mesh.streams) {
    constexpr std::size_t kAlignment = 16;
    copy.streamOffsets.push_back(size);
    size += (stream.bytes.size() + kAlignment - 1) / kAlignment * kAlignment;
  }
  copy.vertices = gl::Buffer(gpu_.device, size, mesh.data.usage);
  for (std::size_t i = 0; i < mesh.streams.size(); ++i)
    gpu_.write(copy.vertices, copy.streamOffsets[i], mesh.streams[i].bytes);
  copy.attributes = attributeFeaturesOf(mesh);
  if (!mesh.data.morphTargets.empty() || !mesh.data.moreJoints.empty()) uploadVertexTable(copy, mesh.data);
}

bool MeshStore::uploadEdits(GpuMesh& copy, const MeshState& mesh) {
  // A mesh that has changed is drawn in its own order alone.
  copy.orders.resize(std::min<std::size_t>(copy.orders.size(), 1));
  copy.clusters = {};
  return mesh.forEachEditSince(copy.revision, [&](const MeshEdit& edit) {
    const auto [stream, first, count] = edit;
    if (stream) {
      const auto& [bytes, stride] = mesh.streams[*stream];
      gpu_.write(copy.vertices, copy.streamOffsets[*stream] + first * stride,
                 bytes.subspan(first * stride, count * stride));
    } else if (!copy.orders.empty() && copy.orders[kOwnOrder]) {
      writeIndices(*copy.orders[kOwnOrder], first, std::span(mesh.data.indices).subspan(first, count));
    }
  });
}

void MeshStore::uploadVertexTable(GpuMesh& copy, const MeshData& data) {
  std::size_t kinds = 1;
  for (const MorphTarget& target : data.morphTargets) {
    const std::array has{true, !target.normals.empty(), !target.tangents.empty(), !target.colors.empty(),
                         !target.uvs.empty() || !target.uvs1.empty()};
    for (std::size_t kind = kinds; kind < has.size(); ++kind) kinds = has[kind] ? kind + 1 : kinds;
  }
  std::vector<glm::vec4> texels;
  texels.reserve((data.morphTargets.size() * kinds + 2 * data.moreJoints.size()) * data.positions.size());
  for (const MorphTarget& target : data.morphTargets) {
    for (std::size_t vertex = 0; vertex < data.positions.size(); ++vertex) {
      const auto of = [&]<class Offset>(const std::vector<Offset>& kind) {
        return kind.empty() ? Offset(0) : kind[vertex];
      };
      const std::array offsets{glm::vec4(of(target.positions), 0), glm::vec4(of(target.normals), 0),
                               glm::vec4(of(target.tangents), 0), of(target.colors),
                               glm::vec4(of(target.uvs), of(target.uvs1))};
      std::copy_n(offsets.begin(), kinds, std::back_inserter(texels));
    }
  }
  copy.jointLayout = {texels.size(), data.moreJoints.size()};
  for (std::size_t vertex = 0; vertex < data.joints.size(); ++vertex) {
    for (const auto& [joints, weights] : data.moreJoints)
      texels.insert(texels.end(), {joints[vertex], weights[vertex]});
  }
  const auto side = static_cast<int>(std::ceil(std::sqrt(static_cast<double>(texels.size()))));
  copy.vertexTable = gl::Texture(gpu_.device);
  copy.vertexTable.writeTable(texels, std::clamp(side, 1, gpu_.capabilities().largestTexture));
  copy.morphLayout = {data.positions.size(), kinds};
  gpu_.stats.uploadedBytes += texels.size() * sizeof(glm::vec4);
}

const GpuMesh::Order& MeshStore::orderOf(GpuMesh& copy, const MeshState& mesh, std::uint8_t order) {
  if (order >= copy.orders.size()) copy.orders.resize(order + 1U);
  if (copy.orders[order]) return *copy.orders[order];
  const std::span<const std::uint32_t> indices = indicesOf(mesh, order);
  GpuMesh::Order made{.count = indices.size(), .triangles = indices.size() / 3};
  if (order == kOwnOrder)
    made = {.primitive = mesh.data.primitive, .count = mesh.elementCount(), .triangles = mesh.triangleCount()};
  if (!indices.empty()) {
    allocateIndices(made, mesh, indices.size());
    writeIndices(made, 0, indices);
  }
  return copy.orders[order].emplace(std::move(made));
}

gl::Elements MeshStore::clustersOf(GpuMesh& copy, const MeshState& mesh, std::span<const Cluster* const> clusters) {
  const ClusterHierarchy& hierarchy = mesh.prepared.clusters();
  if (!copy.clusters.indices) {
    copy.uploadedClusters.resize(hierarchy.clusters.size());
    allocateIndices(copy.clusters, mesh, hierarchy.corners.size());
  }
  const auto numberOf = [&](const Cluster* cluster) {
    return static_cast<std::size_t>(cluster - hierarchy.clusters.data());
  };
  if (std::ranges::all_of(clusters, [&](const Cluster* cluster) { return copy.uploadedClusters[numberOf(cluster)]; }))
    return copy.clusters.elements();
  // Each mapping waits for a threaded driver, so all go up in one. No draw has read their places, so none is waited
  // for.
  const gl::Buffer& buffer = copy.clusters.indices;
  const std::size_t width = copy.clusters.indexBytes;
  scratch_.reserve(3 * std::size_t{std::ranges::max(clusters, {}, &Cluster::triangleCount)->triangleCount});
  const std::span<std::byte> all = buffer.mapForParts();
  for (const Cluster* cluster : clusters) {
    if (copy.uploadedClusters[numberOf(cluster)]) continue;
    scratch_.clear();
    hierarchy.appendIndices(*cluster, scratch_);
    const std::size_t offset = 3 * width * cluster->firstTriangle;
    if (width == 2) {
      std::ranges::transform(scratch_, reinterpret_cast<std::uint16_t*>(&all[offset]), narrowIndex);
    } else {
      std::ranges::copy(std::as_bytes(std::span(scratch_)), &all[offset]);
    }
    buffer.flushPart(offset, width * scratch_.size());
    gpu_.stats.uploadedBytes += width * scratch_.size();
    copy.uploadedClusters[numberOf(cluster)] = true;
  }
  buffer.unmap();
  return copy.clusters.elements();
}

void MeshStore::allocateIndices(GpuMesh::Order& order, const MeshState& mesh, std::size_t count) {
  // Never single bytes, which many GPUs lack and their drivers widen at each draw.
  order.indexBytes = mesh.data.positions.size() <= 0x10000 ? 2 : 4;
  order.indices = gl::Buffer(gpu_.device, count * order.indexBytes, mesh.data.usage);
}

void MeshStore::writeIndices(const GpuMesh::Order& order, std::size_t first, std::span<const std::uint32_t> indices) {
  if (order.indexBytes == 4) {
    gpu_.write(order.indices, first * 4, std::as_bytes(indices));
    return;
  }
  std::array<std::uint16_t, 8192> chunk;  // NOLINT(*-member-init): filled as it is used.
  for (std::size_t done = 0; done < indices.size(); done += chunk.size()) {
    const auto part = indices.subspan(done, std::min(chunk.size(), indices.size() - done));
    std::ranges::transform(part, chunk.begin(), narrowIndex);
    gpu_.write(order.indices, (first + done) * 2, std::as_bytes(std::span(chunk).first(part.size())));
  }
}

VertexBinding& GpuMesh::bindingFor(gl::Device& device, const VertexInputs& inputs, const MeshState& mesh) {
  if (const auto found = std::ranges::find(bindings, &inputs, &VertexBinding::inputs); found != bindings.end())
    return *found;
  return bindings.emplace_back(
      device, inputs, vertices, [&](std::string_view name) -> std::optional<gl::AttributeSource> {
        const StreamAttribute* own = mesh.findAttribute(name);
        if (!own) return std::nullopt;
        return gl::AttributeSource{own->components, own->type, own->normalized, mesh.streams[own->stream].stride,
                                   streamOffsets[own->stream] + own->offset};
      });
}

}  // namespace vitrail
