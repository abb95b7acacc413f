#pragma once

#include "render/drawing/drawable.h"
#include "render/drawing/strokes/stroke_table.h"
#include "render/software/software_path.h"

namespace vitrail {

/// Draws wide lines, wide wireframes and round points as instanced quads with round ends: see
/// shaders/mesh/strokes.glsl. An instance is a run of strokes of one object, so that long lines and many short ones
/// both take few calls.
class Strokes final : public Drawable {
 public:
  Strokes(Gpu& gpu, MeshStore& meshes, const InstanceStream& instances, SoftwarePath& software)
      : gpu_(gpu), meshes_(meshes), instances_(instances), software_(software) {}

  bool record(const PreparedView& view, DrawCall& call) override;
  bool configure(const PreparedView& view, const DrawCall& call, gl::DrawState& state, ShaderInputs& inputs) override;
  void submit(const PreparedView& view, const DrawCall& call) override;
  void sweep() override { table_.sweep(); }

 private:
  static constexpr std::size_t kLongestRun = 256;
  static constexpr int kMostPairs = 6;

  struct Run {
    Instance instance;
    glm::uvec4 strokes;  ///< `vt_run` in shaders/mesh/instance.glsl.
  };

  /// The triangles of a longest run.
  const gl::Buffer& indicesFor(int pairs);
  VertexBinding& bindingFor(const VertexInputs& inputs);

  Gpu& gpu_;
  MeshStore& meshes_;
  const InstanceStream& instances_;
  SoftwarePath& software_;
  StrokeTable table_{gpu_};
  std::vector<Run> runs_;
  gl::StreamBuffer stream_{gpu_.device, sizeof(Run)};
  std::array<gl::Buffer, kMostPairs> indices_;
  std::vector<VertexBinding> bindings_;
  std::vector<int> slots_;
  int pairs_ = 1;  ///< Of vertices in each round end, for the call that was configured last.
};

}  // namespace vitrail
