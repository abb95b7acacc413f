// The half of `MeshStore` that fills buffers.

#include <algorithm>

#include "render/stores/mesh_store.h"
#include "render/stores/texture_store.h"

namespace vitrail {
namespace {

GLenum usageOf(const MeshState& mesh) {
  return std::array<GLenum, 3>{GL_STATIC_DRAW, GL_DYNAMIC_DRAW, GL_STREAM_DRAW}.at(
      static_cast<std::size_t>(mesh.data.usage));
}

Variant attributeFeatures(const MeshState& mesh) {
  Variant variant;
  const bool hasNormals = mesh.findAttribute("a_normal") != nullptr;
  variant.set(Feature::normals, hasNormals);
  variant.set(Feature::tangents, hasNormals && mesh.findAttribute("a_tangent"));
  variant.set(Feature::uv, mesh.findAttribute("a_uv") != nullptr);
  variant.set(Feature::uv1, mesh.findAttribute("a_uv1") != nullptr);
  variant.set(Feature::colors, mesh.findAttribute("a_color") != nullptr);
  variant.set(Feature::noFaces, !mesh.hasTriangles());
  return variant;
}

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
  gpu_.state.forgetBindings();
  std::size_t size = 0;
  for (const VertexStream& stream : mesh.streams) {
    constexpr std::size_t kAlignment = 16;
    copy.streamOffsets.push_back(size);
    size += (stream.bytes.size() + kAlignment - 1) / kAlignment * kAlignment;
  }
  copy.vertices = gl::Buffer(gpu_.gl);
  gpu_.gl.BindBuffer(GL_ARRAY_BUFFER, copy.vertices.name());
  gpu_.gl.BufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(size), nullptr, usageOf(mesh));
  for (std::size_t i = 0; i < mesh.streams.size(); ++i) write(copy.streamOffsets[i], mesh.streams[i].bytes);
  const std::size_t vertices = mesh.data.positions.size();
  if (vertices <= 0x10000) copy.indexBytes = vertices <= 0x100 ? 1 : 2;
  copy.attributes = attributeFeatures(mesh);
  if (!mesh.data.morphTargets.empty()) uploadMorphTargets(copy, mesh.data);
}

bool MeshStore::uploadEdits(GpuMesh& copy, const MeshState& mesh) {
  const auto editOf = [&](std::uint64_t revision) -> const MeshEdit& {
    return mesh.recentEdits[revision % mesh.recentEdits.size()];
  };
  for (std::uint64_t revision = copy.revision + 1; revision <= mesh.revision(); ++revision) {
    if (editOf(revision).revision != revision) return false;
  }
  for (std::uint64_t revision = copy.revision + 1; revision <= mesh.revision(); ++revision) {
    const auto [unused, stream, first, count] = editOf(revision);
    if (stream) {
      const auto& [bytes, stride] = mesh.streams[*stream];
      gpu_.gl.BindBuffer(GL_ARRAY_BUFFER, copy.vertices.name());
      write(copy.streamOffsets[*stream] + first * stride, bytes.subspan(first * stride, count * stride));
    } else if (const gl::Buffer& indices = copy.orders[kOwnOrder].buffer) {
      gpu_.gl.BindBuffer(GL_ARRAY_BUFFER, indices.name());
      writeIndices(copy, first, std::span(mesh.data.indices).subspan(first, count));
    }
  }
  return true;
}

void MeshStore::uploadMorphTargets(GpuMesh& copy, const MeshData& data) {
  std::size_t kinds = 1;
  for (const MorphTarget& target : data.morphTargets) {
    if (!target.normals.empty()) kinds = std::max<std::size_t>(kinds, 2);
    if (!target.tangents.empty()) kinds = 3;
  }
  std::vector<glm::vec4> texels;
  texels.reserve(data.morphTargets.size() * data.positions.size() * kinds);
  for (const MorphTarget& target : data.morphTargets) {
    const std::array offsets{&target.positions, &target.normals, &target.tangents};
    for (std::size_t vertex = 0; vertex < data.positions.size(); ++vertex) {
      for (const auto* kind : std::span(offsets).first(kinds))
        texels.emplace_back(kind->empty() ? glm::vec3(0) : (*kind)[vertex], 0);
    }
  }
  const auto side = static_cast<int>(std::ceil(std::sqrt(static_cast<double>(texels.size()))));
  uploadTable(gpu_, copy.morphTargets, texels, std::clamp(side, 1, gpu_.gl.largestTexture));
  copy.morphLayout = {data.positions.size(), kinds};
  gpu_.stats.uploadedBytes += texels.size() * sizeof(glm::vec4);
}

void MeshStore::uploadOrder(GpuMesh& copy, const MeshState& mesh, std::uint8_t order) {
  const std::vector<std::uint32_t> reordered = order == kCacheOrder ? cacheOrder(mesh) : std::vector<std::uint32_t>();
  std::span<const std::uint32_t> indices = order == kOwnOrder ? mesh.data.indices : reordered;
  if (order >= kFirstDetailLevel) indices = detailLevelsOf(mesh)[order - kFirstDetailLevel].indices;
  copy.orders[order] = {gl::Buffer(gpu_.gl), static_cast<GLsizei>(indices.size())};
  gpu_.gl.BindBuffer(GL_ARRAY_BUFFER, copy.orders[order].buffer.name());
  gpu_.gl.BufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(indices.size() * copy.indexBytes), nullptr,
                     usageOf(mesh));
  writeIndices(copy, 0, indices);
}

void MeshStore::writeIndices(const GpuMesh& copy, std::size_t first, std::span<const std::uint32_t> indices) {
  const auto writeAs = [&]<class Narrow>(Narrow) {
    std::array<Narrow, 8192> chunk{};
    for (std::size_t done = 0; done < indices.size(); done += chunk.size()) {
      const auto part = indices.subspan(done, std::min(chunk.size(), indices.size() - done));
      std::ranges::transform(part, chunk.begin(), [](std::uint32_t index) { return static_cast<Narrow>(index); });
      write((first + done) * sizeof(Narrow), std::as_bytes(std::span(chunk).first(part.size())));
    }
  };
  if (copy.indexBytes == 1) writeAs(std::uint8_t{});
  if (copy.indexBytes == 2) writeAs(std::uint16_t{});
  if (copy.indexBytes == 4) write(first * 4, std::as_bytes(indices));
}

void MeshStore::write(std::size_t offset, std::span<const std::byte> bytes) {
  gpu_.gl.BufferSubData(GL_ARRAY_BUFFER, static_cast<GLintptr>(offset), static_cast<GLsizeiptr>(bytes.size()),
                        bytes.data());
  gpu_.stats.uploadedBytes += bytes.size();
}

}  // namespace vitrail
