#pragma once

#include "render/base/shader_inputs.h"
#include "render/programs/program_store.h"
#include "render/programs/variant_choice.h"
#include "render/resources/mesh_store.h"

namespace vitrail {

class Drawable;

/// A batch with all that it is drawn with.
struct DrawCall {
  std::uint32_t first;  ///< Into the list's items, and so into its instances.
  std::uint32_t count;
  Queue queue;
  ShadedSurface surface;
  Drawable* drawable = nullptr;
  GpuMesh* mesh = nullptr;  ///< If the items share a mesh whose GL copy is needed.
  ShaderProgram* program = nullptr;
  /// The material's values for plain uniforms, which all the items share. Instanced ones come from each item instead.
  const UniformValues* uniforms = nullptr;
  bool lightsVertices = false;  ///< Whether lighting is worked out for each vertex, in a program that can do either.
};

/// One way to turn items into GL calls. `SceneDrawer` does what all have in common: programs, uniforms and state.
class Drawable {
 public:
  Drawable() = default;
  virtual ~Drawable() = default;
  Drawable(const Drawable&) = delete;
  Drawable& operator=(const Drawable&) = delete;
  Drawable(Drawable&&) = delete;
  Drawable& operator=(Drawable&&) = delete;

  /// Returns false for a batch of another kind. Otherwise it uploads the geometry, and adds the features that its
  /// program needs to the call's surface. It may throw.
  [[nodiscard]] virtual bool record(const PreparedView& view, DrawCall& call) = 0;
  /// Adjusts the state and the inputs of a call before they are bound. Returns whether it has set any input.
  [[nodiscard]] virtual bool configure(const PreparedView& /*view*/, const DrawCall& /*call*/, gl::DrawState& /*state*/,
                                       ShaderInputs& /*inputs*/) {
    return false;
  }
  /// Draws the items of a call, whose view is staged and whose program and state are bound.
  virtual void submit(const PreparedView& view, const DrawCall& call) = 0;
  /// Frees what it keeps of meshes that are gone.
  virtual void sweep() {}
};

[[nodiscard]] inline const MeshTable::Entry& meshOf(const PreparedView& view, std::size_t item) {
  return view.scene.meshes[view.list.items()[item].mesh];
}

}  // namespace vitrail
