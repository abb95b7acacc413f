#pragma once

#include "render/effects/effect_chain.h"
#include "render/frame/rehearsal_plan.h"
#include "render/lighting/light_block.h"
#include "render/lighting/view_preparer.h"
#include "render/steps/hdr_target.h"
#include "render/steps/labels.h"
#include "render/steps/outline.h"
#include "render/steps/refinement.h"
#include "render/steps/shadow_maps.h"
#include "render/steps/surfaces.h"

namespace vitrail {

/// Takes a scene through the steps of one pass.
class FrameDrawer {
 public:
  FrameDrawer(Gpu& gpu, Stores& stores, ProgramStore& programs, Recorder& recorder, Resolver& resolver)
      : gpu_(gpu), stores_(stores), programs_(programs), recorder_(recorder), resolver_(resolver) {}

  /// All steps are recorded before the destination is touched, so an error leaves it as it was.
  Stats draw(SceneData& scene, const Camera& camera, const Pass& pass, const Destination& destination);
  [[nodiscard]] PixelData drawData(SceneData& scene, const Camera& camera, const Pass& pass, glm::ivec2 size);
  /// Rehearses the pass for a few objects at a time, with the lights as they are and then for any of them.
  PrepareProgress prepare(SceneData& scene, Pass pass, const Destination& destination, std::optional<double> seconds);
  void sweep() {
    plan_.sweep();
    effects_.sweep();
    sums_.sweep();
    views_.sweep();
  }

  [[nodiscard]] Optimizations& optimizations() { return views_.optimizations; }
  [[nodiscard]] EffectHistories& effectHistories() { return effects_.histories(); }

 private:
  /// What the steps before the surfaces have made for them.
  struct Lighting {
    ShaderInputs inputs;
    StepImage occlusion;
    TransparencyLayers::Peeled layers;
    StepImage backdrop;
  };

  void beginPass();
  [[nodiscard]] Lighting recordLighting(const PreparedView& view, const Output& output, EarlierImage& earlier);
  /// Into an output that has been cleared.
  void recordScene(const PreparedView& view, const Output& output, const Lighting& lighting);
  /// `viewFor` takes the destination, with the samples at which the scene will be drawn.
  template <class ViewFor>
  const PreparedView& recordPass(const Pass& pass, const Destination& destination, const ViewFor& viewFor);
  void recordDirectly(const PreparedView& view, const Destination& destination);
  void recordInLinearLight(const PreparedView& view, const Destination& destination, HdrTarget& hdr);
  /// Executes the passes that the sum still lacks.
  void refine(const PreparedView& center, const Destination& destination, HdrTarget& hdr, EarlierImage& earlier);
  /// For a pass whose colours were drawn elsewhere.
  void recordOnlyDepth(const PreparedView& view, Output output);
  void noteBackgroundOf(const RenderTargetState& target, const PreparedView& view, const Output& output);

  Gpu& gpu_;
  Stores& stores_;
  ProgramStore& programs_;
  Recorder& recorder_;
  Resolver& resolver_;
  ViewPreparer views_{gpu_};
  RehearsalPlan plan_;
  LightBlock lightBlock_{gpu_};
  SectionCaps caps_{recorder_};
  ShadowMaps shadowMaps_{gpu_, stores_.textures, recorder_, views_, caps_};
  TransparencyLayers layers_{recorder_};
  Surfaces surfaces_{recorder_, caps_};
  EffectChain effects_{gpu_, stores_.textures, programs_, recorder_, resolver_};
  AccumulationBuffer sums_{gpu_, recorder_};
  OutlineDrawer outline_{recorder_, views_, caps_};
  LabelDrawer labels_{gpu_, stores_.glyphs, recorder_};
};

}  // namespace vitrail
