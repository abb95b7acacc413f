#pragma once

#include "asset/mesh/mesh_state.h"
#include "core/range_allocator.h"
#include "core/side_table.h"
#include "gl/texture.h"
#include "render/base/gpu.h"

namespace vitrail {

/// The meshes that are drawn as strokes, in one texture of four 32-bit words a texel, from which vertex shaders fetch.
/// A mesh takes a run of texels:
/// - a header of its primitive, its number of corners, and how far on its indices start, or 0 if it has none;
/// - for each vertex, one texel of floats for each attribute, in the order of their names;
/// - its indices, four to a texel.
class StrokeTable {
 public:
  explicit StrokeTable(Gpu& gpu) : gpu_(gpu) {}

  /// Uploads whatever has changed, and returns the number of the mesh's header.
  std::uint32_t placeOf(const Mesh& mesh);
  /// Which of a vertex's texels has an attribute, or -1.
  [[nodiscard]] static int slotOf(const MeshState& mesh, std::string_view attribute);
  [[nodiscard]] gl::TextureRef texture() const { return texture_.ref(); }
  void sweep() { entries_.sweep(); }

 private:
  struct Range {
    std::size_t first;
    std::size_t count;
  };
  struct GiveBack {
    RangeAllocator* ranges;
    void operator()(const Range* range) const;
  };
  struct Entry {
    std::unique_ptr<const Range, GiveBack> range{nullptr, {}};
    std::uint64_t revision = 0;
  };

  void allocate(Entry& entry, const MeshState& mesh);
  void writeAll(std::size_t header, const MeshState& mesh);
  /// With no stream, the range is of indices.
  void write(std::size_t header, const MeshState& mesh, const MeshEdit& part);

  Gpu& gpu_;
  gl::Texture texture_;
  RangeAllocator ranges_;
  SideTable<MeshState, Entry> entries_;
  std::vector<glm::uvec4> texels_;
};

}  // namespace vitrail
