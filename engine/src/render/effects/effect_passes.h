#pragma once

#include "render/drawing/screen_drawer.h"
#include "render/effects/effect_histories.h"

namespace vitrail {

/// Draws the passes of one effect, by the plan in its history.
class EffectPasses {
 public:
  EffectPasses(Gpu& gpu, TextureStore& textures, ProgramStore& programs, ScreenDrawer& screen)
      : gpu_(gpu), textures_(textures), programs_(programs), screen_(screen) {}

  ShaderProgram& programOf(const Shader& effect, std::size_t number) {
    return programs_.programFor(programs_.programsOf(effect), effectVariantOf(stateOf(effect), number));
  }
  /// `copy` is shaders/screen/copy.frag. With `holds`, the buffers stay as they are.
  void draw(const Shader& effect, EffectHistory& history, PreparedView view, const ShaderInputs& inputs,
            const Scratch& image, ShaderProgram& copy, bool holds);

 private:
  /// Fills `named_`, and returns whether the pass reads its own output.
  bool connect(const EffectPlan::Pass& pass, const ShaderProgram& program, EffectHistory& history);
  [[nodiscard]] const gl::Sampler& samplerFor(const EffectInput& input);

  Gpu& gpu_;
  TextureStore& textures_;
  ProgramStore& programs_;
  ScreenDrawer& screen_;
  std::vector<NamedTexture> named_;
  std::map<std::tuple<Filter, Wrap, Mipmaps>, gl::Sampler> samplers_;
};

}  // namespace vitrail
