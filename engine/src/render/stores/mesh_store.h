#pragma once

#include "asset/detail_levels.h"
#include "gl/program.h"
#include "render/gpu.h"
#include "render/stores/gpu_cache.h"
#include "visibility/detail_choice.h"

namespace vitrail {

/// The attributes that a program reads. Programs that read the same ones share it, and with it their vertex arrays.
using VertexInputs = std::vector<gl::AttributeSlot>;

struct GpuMesh {
  struct Indices {
    gl::Buffer buffer;
    GLsizei count = 0;
  };
  struct Array {
    const VertexInputs* inputs;
    gl::VertexArray vertexArray;
    std::vector<const gl::AttributeSlot*> missing{};  ///< Those that the mesh lacks.
    GLuint indexBuffer = 0;
    std::optional<std::size_t> firstInstance{};  ///< Where its instance attributes point.
  };

  std::uint64_t revision = 0;
  gl::Buffer vertices;
  std::vector<std::size_t> streamOffsets;
  std::array<Indices, kFirstDetailLevel + kMostDetailLevels> orders;
  std::size_t indexBytes = 4;
  std::vector<Array> arrays;
  gl::Texture morphTargets;
  glm::ivec2 morphLayout{0};
  Variant attributes;  ///< Has the features that say which standard attributes there are.

  [[nodiscard]] static std::size_t trianglesOf(std::uint8_t order, const MeshState& mesh) {
    return order < kFirstDetailLevel ? mesh.triangleCount()
                                     : detailLevelsOf(mesh)[order - kFirstDetailLevel].indices.size() / 3;
  }
};

/// The GL copies of meshes, and the calls that draw them.
class MeshStore {
 public:
  explicit MeshStore(Gpu& gpu) : gpu_(gpu) {}

  /// Uploads whatever has changed.
  GpuMesh& copyOf(const Mesh& mesh);

  struct Draw {
    const VertexInputs* inputs;
    std::uint8_t order;
    GLuint instanceBuffer;
    std::size_t firstInstance;
    std::size_t instanceCount;
  };
  void draw(GpuMesh& copy, const MeshState& mesh, const Draw& call);
  void sweep() { copies_.sweep(); }

 private:
  void uploadAll(GpuMesh& copy, const MeshState& mesh);
  bool uploadEdits(GpuMesh& copy, const MeshState& mesh);
  void uploadMorphTargets(GpuMesh& copy, const MeshData& data);
  void uploadOrder(GpuMesh& copy, const MeshState& mesh, std::uint8_t order);
  void writeIndices(const GpuMesh& copy, std::size_t first, std::span<const std::uint32_t> indices);
  void write(std::size_t offset, std::span<const std::byte> bytes);
  GpuMesh::Array& bindArray(GpuMesh& copy, const MeshState& mesh, const VertexInputs& inputs);

  Gpu& gpu_;
  GpuCache<MeshState, GpuMesh> copies_;
};

}  // namespace vitrail
