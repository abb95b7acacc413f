#pragma once

#include "viewer/state.h"

namespace viewer {

struct Progress {
  const char* task;
  float share;  ///< From 0 to 1.
};

/// The panel at the left of the window.
void showPanels(State& state);
/// Progress, shader errors and notices, over the picture. `progress` is none unless models are loading.
void showMessages(State& state, std::optional<Progress> progress);
/// A slider, a colour picker or a check box for each of a shader's uniforms.
void showUniforms(vitrail::Shader shader);
void showSceneTree(State& state);

}  // namespace viewer
