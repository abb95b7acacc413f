#pragma once

#include <map>

#include "core/range_allocator.h"
#include "core/side_table.h"
#include "render/base/gpu.h"
#include "render/resources/vertex_binding.h"
#include "shader/features.h"
#include "visibility/draw_list.h"

namespace vitrail {

/// Small meshes in buffers that they share, so that one call draws any number of different ones. Each vertex has the
/// number of its slot, by which the vertex shader finds its object's instance. Vertices stay in model space, so merging
/// changes no pixel, and an object that moves needs nothing undone. A mesh that is edited leaves the pool.
class MeshPool {
 public:
  /// The buffers for the meshes of one `MeshSummary::layout`.
  class Arena {
   public:
    Arena(Gpu& gpu, const MeshState& model);

    [[nodiscard]] Features attributes() const { return attributes_; }
    [[nodiscard]] gl::Elements elements() const { return {primitive_, &indices_.buffer, sizeof(std::uint32_t)}; }
    [[nodiscard]] VertexBinding& bindingFor(const VertexInputs& inputs);

   private:
    friend class MeshPool;
    struct Storage {
      gl::Buffer buffer;
      RangeAllocator ranges;
    };

    /// Returns where the elements went.
    std::uint32_t add(Storage& storage, std::span<const std::byte> bytes, std::size_t elementSize);

    Gpu& gpu_;
    Primitive primitive_;
    Features attributes_;
    std::vector<std::pair<std::string_view, gl::AttributeSource>> sources_;  ///< The slot's comes last.
    std::size_t stride_ = 0;
    Storage vertices_;
    Storage indices_;
    std::vector<VertexBinding> bindings_;
  };

  /// Where one object's mesh lies in its arena. The indices include `firstVertex`.
  struct Place {
    std::uint32_t firstVertex = 0;
    std::uint32_t firstIndex = 0;
    std::uint32_t indexCount = 0;
  };
  /// A slot is one copy of a mesh's vertices. A mesh has as many as one view has drawn it times.
  struct Slot {
    std::uint32_t number = 0;
    Place place;
  };

  explicit MeshPool(Gpu& gpu) : gpu_(gpu) {}

  /// Frees every slot for the next view.
  void beginView(const SceneData& scene);
  /// A slot for the item's mesh that no other item of the view has. It uploads what it lacks.
  Slot slotFor(const SceneData& scene, const DrawItem& item) {
    Recent& recent = recent_[item.mesh];
    if (recent.view == view_ || recent.view == 0 || recent.order != item.order) return findSlot(scene, item);
    recent.view = view_;
    recent.copies = 1;
    return recent.slot;
  }
  [[nodiscard]] Arena& arenaOf(const MeshTable::Entry& mesh) {
    return arenas_.try_emplace(mesh.summary.layout, gpu_, *mesh.state).first->second;
  }
  /// An order for all slots of a mesh, before they need it.
  void upload(const MeshTable::Entry& mesh, std::uint8_t order);
  /// All slots have numbers below it.
  [[nodiscard]] std::size_t slotExtent() const { return slotNumbers_.end(); }
  void sweep();

 private:
  struct Copy {
    std::uint32_t slot = 0;
    std::uint32_t firstVertex = 0;
    std::vector<std::pair<std::uint32_t, std::uint32_t>>
        orders{};  ///< The first index and their count, 0 until uploaded.
  };
  struct Member {
    Member() = default;
    ~Member();
    Member(const Member&) = delete;
    Member& operator=(const Member&) = delete;
    Member(Member&&) = delete;
    Member& operator=(Member&&) = delete;

    std::vector<Copy> copies;
    MeshPool* pool = nullptr;
    Arena* arena = nullptr;
    std::uint32_t vertexCount = 0;
  };
  /// The first slot that a mesh last took. Most frames need no more, and this spares them most of their cache misses.
  struct Recent {
    Slot slot;
    std::uint32_t view = 0;
    std::uint8_t order = 0;
    std::uint8_t copies = 0;  ///< Taken in that view.
  };

  Slot findSlot(const SceneData& scene, const DrawItem& item);
  void addCopy(Member& member, const MeshTable::Entry& mesh);
  Place placeOf(Copy& copy, const MeshTable::Entry& mesh, std::uint8_t order);

  Gpu& gpu_;
  std::map<std::uint32_t, Arena> arenas_;
  RangeAllocator slotNumbers_;
  SideTable<MeshState, Member> members_;
  std::vector<Recent> recent_;  ///< By the number of a mesh in the scene.
  std::uint64_t numbering_ = 0;
  std::uint32_t view_ = 0;
  std::vector<std::byte> vertexScratch_;
  std::vector<std::uint32_t> indexScratch_;
};

}  // namespace vitrail
