#pragma once

#include "gl/vertex_array.h"
#include "render/programs/uniform_binder.h"

namespace vitrail {

/// Which vertices a shader without attributes runs for. The default is one triangle over the viewport.
struct VertexRange {
  std::size_t first = 0;
  std::size_t count = 3;
};

/// Runs programs that place their own vertices, as full-screen shaders do.
class ScreenDrawer {
 public:
  ScreenDrawer(Gpu& gpu, UniformBinder& uniforms) : gpu_(gpu), uniforms_(uniforms), noAttributes_(gpu.device) {}

  /// `view` may be null if the program reads nothing of one.
  void draw(ShaderProgram& program, const PreparedView* view, const Output& output, const ShaderInputs& inputs,
            VertexRange vertices = {}, const GivenValues& given = {}) {
    if (view) uniforms_.bindView(program, *view, output);
    uniforms_.bindValues(program, view, output, inputs, given);
    if (view) uniforms_.bindObject(program, *view, nullptr, given);
    output.framebuffer.bind();
    gpu_.apply(output.state);
    noAttributes_.draw({}, vertices.first, vertices.count);
    gpu_.countDraw(0);
  }

 private:
  Gpu& gpu_;
  UniformBinder& uniforms_;
  gl::VertexArray noAttributes_;
};

}  // namespace vitrail
