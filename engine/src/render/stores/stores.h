#pragma once

#include "render/stores/program_store.h"
#include "render/stores/target_store.h"

namespace vitrail {

/// A renderer's GL copies of everything that it has drawn.
struct Stores {
  explicit Stores(Gpu& gpu) : textures(gpu), programs(gpu), meshes(gpu), targets(gpu, textures) {}

  /// Frees the copies of what is gone. The state cache must forget its bindings afterwards.
  void sweep() {
    targets.sweep();
    meshes.sweep();
    programs.sweep();
    textures.sweep();
  }

  TextureStore textures;
  ProgramStore programs;
  MeshStore meshes;
  TargetStore targets;
};

}  // namespace vitrail
