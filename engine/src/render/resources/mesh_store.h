#pragma once

#include "core/side_table.h"
#include "render/base/gpu.h"
#include "render/resources/vertex_binding.h"
#include "shader/features.h"
#include "visibility/draw_item.h"

namespace vitrail {

/// A mesh in a vertex buffer of its own, with a connectivity buffer for each order that it has been drawn in.
struct GpuMesh {
  struct Order {
    Primitive primitive = Primitive::triangles;
    gl::Buffer indices{};  ///< None takes the vertices in order.
    std::size_t indexBytes = 4;
    std::size_t count = 0;
    std::size_t triangles = 0;

    [[nodiscard]] gl::Elements elements() const { return {primitive, indices ? &indices : nullptr, indexBytes}; }
  };

  VertexBinding& bindingFor(gl::Device& device, const VertexInputs& inputs, const MeshState& mesh);

  std::uint64_t revision = 0;
  gl::Buffer vertices;
  std::vector<std::size_t> streamOffsets;
  std::vector<std::optional<Order>> orders;  ///< By `DrawItem::order`.
  Order clusters;                            ///< Has room for all of them.
  std::vector<bool> uploadedClusters;
  std::vector<VertexBinding> bindings;
  gl::Texture vertexTable;  ///< Morph targets and further joints, laid out as shaders/mesh/pose.glsl says.
  glm::ivec2 morphLayout{0};
  glm::ivec2 jointLayout{0};
  Features attributes;
};

/// The GL copies of meshes.
class MeshStore {
 public:
  explicit MeshStore(Gpu& gpu) : gpu_(gpu) {}

  /// Uploads whatever has changed.
  GpuMesh& copyOf(const Mesh& mesh);
  /// Uploads it the first time.
  const GpuMesh::Order& orderOf(GpuMesh& copy, const MeshState& mesh, std::uint8_t order);
  /// Uploads those that are new to it. Each lies at three times its `firstTriangle`.
  gl::Elements clustersOf(GpuMesh& copy, const MeshState& mesh, std::span<const Cluster* const> clusters);
  void sweep() { copies_.sweep(); }

 private:
  void uploadAll(GpuMesh& copy, const MeshState& mesh);
  bool uploadEdits(GpuMesh& copy, const MeshState& mesh);
  void uploadVertexTable(GpuMesh& copy, const MeshData& data);
  void allocateIndices(GpuMesh::Order& order, const MeshState& mesh, std::size_t count);
  void writeIndices(const GpuMesh::Order& order, std::size_t first, std::span<const std::uint32_t> indices);

  Gpu& gpu_;
  SideTable<MeshState, GpuMesh> copies_;
  std::vector<std::uint32_t> scratch_;
};

}  // namespace vitrail
