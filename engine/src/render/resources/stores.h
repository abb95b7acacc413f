#pragma once

#include "render/resources/glyph_store.h"
#include "render/resources/mesh_pool.h"
#include "render/resources/mesh_store.h"
#include "render/resources/target_pool.h"
#include "render/resources/target_store.h"

namespace vitrail {

/// A renderer's GL copies of everything that it has drawn.
struct Stores {
  explicit Stores(Gpu& gpu)
      : textures(gpu), meshes(gpu), pool(gpu), targets(gpu, textures), scratch(gpu), glyphs(gpu) {}

  /// Frees the copies of what is gone.
  void sweep() {
    scratch.sweep();
    targets.sweep();
    meshes.sweep();
    pool.sweep();
    textures.sweep();
    glyphs.sweep();
  }

  TextureStore textures;
  MeshStore meshes;
  MeshPool pool;
  TargetStore targets;
  TargetPool scratch;
  GlyphStore glyphs;
};

}  // namespace vitrail
