#pragma once

#include "render/drawing/instance_stream.h"
#include "render/drawing/uniform_binder.h"
#include "render/drawing/variant_choice.h"
#include "visibility/draw_list.h"

namespace vitrail {

/// Everything about how one view is drawn, but where to.
struct ViewSetup {
  ViewInputs inputs;
  ViewFeatures features{};
  gl::DrawState state{};
  Shader shader{};  ///< The pass's own.
};

/// Turns draw lists into GL calls on the framebuffer that is bound.
class Drawer {
 public:
  Drawer(Gpu& gpu, Stores& stores)
      : gpu_(gpu), stores_(stores), binder_(gpu, stores), instances_(gpu), noAttributes_(gpu.gl) {}

  /// `asBackdrop` leaves out what transmits light.
  void drawList(const DrawList& list, ViewSetup& setup, bool asBackdrop = false);
  void drawSky(const ViewSetup& setup);
  /// Covers the viewport. `effect` is null for one of the engine's own programs.
  void drawScreen(ReadyProgram& program, const ViewInputs& inputs, const gl::DrawState& state,
                  const Shader* effect = nullptr);

 private:
  /// What was bound for the batch before, and need not be bound again if the next is like it.
  struct Bound {
    const MaterialOptions* material = nullptr;
    std::uint32_t attributes = 0;
    bool skinned = false;
    ShaderChoice choice{};
    ReadyProgram* program = nullptr;
  };

  void bindMaterial(Bound& bound, const ViewSetup& setup, const GpuMesh& mesh, const DrawItem& item);
  void drawBatch(const Bound& bound, const ViewSetup& setup, GpuMesh& mesh, std::span<const DrawItem> items,
                 std::size_t firstInstance);

  Gpu& gpu_;
  Stores& stores_;
  UniformBinder binder_;
  InstanceStream instances_;
  gl::VertexArray noAttributes_;
  std::size_t trianglesFlushed_ = 0;
  bool warnedOfMaps_ = false;
};

}  // namespace vitrail
