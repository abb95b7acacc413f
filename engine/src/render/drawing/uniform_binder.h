#pragma once

#include "render/stores/stores.h"

namespace vitrail {

/// Fills the uniforms of programs: from the material, else the shader, else the engine, else the GLSL initialiser.
class UniformBinder {
 public:
  UniformBinder(Gpu& gpu, Stores& stores) : gpu_(gpu), stores_(stores) {}

  /// Puts the program in use, and sets all that does not change from one object to the next.
  void bind(ReadyProgram& program, const DrawInputs& inputs);
  void bindObject(ReadyProgram& program, const DrawInputs& inputs);
  /// Warns, once each, of names that the shader lacks. A wrong type throws, unless a reload has brought it about.
  void check(ShaderPrograms& shader, const ReadyProgram& program, const UniformValues& values);

 private:
  bool setUsersValue(gl::UniformSlot& slot, const UniformValues& values, const ViewInputs& view);
  void setEngineValue(gl::UniformSlot& slot, const EngineValue& value, const ViewInputs& view);
  void setTexture(const gl::UniformSlot& slot, const Texture& texture, const ViewInputs& view);

  Gpu& gpu_;
  Stores& stores_;
  Texture black_{Image{1, 1, 1, {0}}};
};

}  // namespace vitrail
