#pragma once

#include "render/drawing/resolver.h"
#include "render/effects/effect_passes.h"

namespace vitrail {

/// Runs chains of full-screen shaders over what a pass drew.
class EffectChain {
 public:
  EffectChain(Gpu& gpu, TextureStore& textures, ProgramStore& programs, Recorder& recorder, Resolver& resolver)
      : gpu_(gpu), textures_(textures), programs_(programs), recorder_(recorder), resolver_(resolver) {}

  /// Runs the pass's effects over `image`, which is the destination or stands in for it. Depth is the destination's.
  void record(const PreparedView& view, const Destination& destination, const Destination& image, gl::Format format);
  /// Whether the last chain has made an image of its own, with nothing of the scene's colours.
  [[nodiscard]] bool replacesImage() const { return !std::ranges::all_of(links_, &Link::readsColor); }
  [[nodiscard]] EffectHistories& histories() { return histories_; }
  void sweep() { histories_.sweep(); }

 private:
  struct Link {
    const Shader* effect;
    EffectHistory* history;
    bool readsColor = false;
    bool readsDepth = false;
    bool feedsBack = false;
    bool opaque = false;
  };

  void addLink(const Shader& effect, const PreparedView& view, const Destination& destination);
  /// The links take turns at the two images. `inputs` has those of the first.
  void run(const PreparedView& view, const std::array<const Scratch*, 2>& images, ShaderInputs inputs,
           ShaderProgram& copy, const Output& output);

  Gpu& gpu_;
  TextureStore& textures_;
  ProgramStore& programs_;
  Recorder& recorder_;
  Resolver& resolver_;
  std::vector<Link> links_;
  EffectHistories histories_;
  EffectPasses passes_{gpu_, textures_, programs_, recorder_.screen()};
};

}  // namespace vitrail
