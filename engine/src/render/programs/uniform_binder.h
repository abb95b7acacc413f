#pragma once

#include "render/base/shader_inputs.h"
#include "render/programs/program_store.h"
#include "render/resources/texture_store.h"

namespace vitrail {

/// A buffer of an effect, as one pass samples it.
struct NamedTexture {
  std::string_view sampler;
  gl::TextureRef texture;
  glm::ivec2 size;
};

/// What the user has set for a draw, the strongest first. The engine's own full-screen shaders have none.
struct GivenValues {
  const MaterialOptions* material = nullptr;
  const UniformValues* ofMaterial = nullptr;  ///< Those of the very material, of which `material` may be the style.
  const ShaderState* shader = nullptr;
  std::span<const NamedTexture> buffers{};
  const UniformValues* ofEffectPass = nullptr;
  bool nothingDrawn = false;  ///< An effect's input is only the clear colour, and so as good as unset.
};

/// Fills the uniforms of programs: from the given values, else the shader's file, else the engine, else the GLSL
/// initialiser.
class UniformBinder {
 public:
  UniformBinder(Gpu& gpu, TextureStore& textures) : gpu_(gpu), textures_(textures) {}

  /// Puts the program in use, and sets what built-in code reads of the view.
  void bindView(ShaderProgram& program, const PreparedView& view, const Output& output);
  /// Sets the rest, but for what changes from one object to the next. `view` may be null without a user's shader.
  void bindValues(ShaderProgram& program, const PreparedView* view, const Output& output, const ShaderInputs& inputs,
                  const GivenValues& given);
  void bindObject(ShaderProgram& program, const PreparedView& view, const DrawItem* item, const GivenValues& given);

  /// Uploads the textures among the values, and warns, once each, of names that the shader lacks. A wrong type throws,
  /// unless a reload has brought it about.
  void check(const ShaderProgram& program, const UniformValues& values);

 private:
  bool setGivenValue(const ShaderProgram& program, gl::UniformSlot& slot, const GivenValues& given);
  bool setUsersValue(const gl::Program& program, gl::UniformSlot& slot, const UniformValues& values);
  void setUnsetValue(const ShaderProgram& program, const ShaderProgram::Binding& binding);
  /// What a sampler reads if it was given nothing: white, or a stand-in for a channel or a volume.
  Texture blankFor(const gl::UniformSlot& slot, bool isChannel);
  void setEngineValue(const gl::Program& program, gl::UniformSlot& slot, const EngineValue& value);
  void setInput(const gl::Program& program, gl::UniformSlot& slot, const ShaderInputs::Value* value);

  Gpu& gpu_;
  TextureStore& textures_;
  Texture black_{Image{1, 1, 1, {0}}};
  Texture whiteCube_;
};

/// Throws if a material would sample a texture of the target that it is drawn into.
void refuseFeedback(const ShaderProgram& program, const GivenValues& given, const RenderTargetState& target);

}  // namespace vitrail
