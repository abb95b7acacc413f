#pragma once

#include <vector>

#include "scene/scene_data.h"
#include "visibility/queue.h"
#include "visibility/view.h"

namespace vitrail {

/// What follows, in one view, from a material's style.
struct StyleTraits {
  Queue queue = Queue::solid;
  float margin = 0;  ///< How far its shader may move a vertex, in model space.
  bool leftOut = false;
  bool occludes = false;  ///< Its triangles fill every sample that they cover.
  bool occludable = false;
  bool reorderable = false;
  bool simplifiable = false;
  bool renumberable =
      false;  ///< Its shader cannot tell if it is merged with other meshes, or if triangles are left out.
  bool needsOnlyPlaces = false;  ///< Of all attributes, it reads just the positions.
  bool doubleSided = false;
  bool lit = false;
  bool changesByItself = false;  ///< What it covers may change with no change to the scene.
};

/// Works out the traits of each style when it is first met, so that a view pays only for the styles that it sees.
class StyleTraitsCache {
 public:
  void reset(const MaterialTable& materials, const View& view) {
    materials_ = &materials;
    view_ = &view;
    ++stamp_;
    entries_.resize(materials.styleExtent());
  }

  const StyleTraits& ofMaterial(std::uint32_t material) {
    const std::uint32_t style = (*materials_)[material].style;
    Entry& entry = entries_[style];
    if (entry.stamp != stamp_) entry = {stamp_, traitsOf(materials_->style(style))};
    return entry.traits;
  }

 private:
  struct Entry {
    std::uint64_t stamp = 0;
    StyleTraits traits;
  };

  [[nodiscard]] StyleTraits traitsOf(const MaterialOptions& style) const;

  const MaterialTable* materials_ = nullptr;
  const View* view_ = nullptr;
  std::uint64_t stamp_ = 0;
  std::vector<Entry> entries_;
};

/// What each stage of building a draw list works on.
struct ViewedScene {
  const SceneData& scene;
  const View& view;
  StyleTraitsCache& styles;
};

}  // namespace vitrail
