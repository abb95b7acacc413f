#pragma once

#include <span>
#include <vector>

#include "visibility/kernels.h"
#include "visibility/style_traits.h"

namespace vitrail {

// The lists of indices that a mesh can be drawn with.
inline constexpr std::uint8_t kOwnOrder = 0;
inline constexpr std::uint8_t kCacheOrder = 1;
inline constexpr std::uint8_t kFirstDetailLevel = 2;

/// Sets `DrawItem::order` from the item and the view alone, so that the same view always gives the same picture.
class DetailChooser {
 public:
  /// Returns how many were simplified. A mesh's levels are made when it is first seen small enough to need them.
  std::size_t choose(const SceneData& scene, const View& view, StyleTraitsCache& styles, Workers& workers,
                     std::span<DrawItem> items);

 private:
  struct Wish {
    DrawItem* item;
    float allowedError;  ///< In model space.
  };

  std::vector<Wish> wishes_;
  std::vector<const MeshState*> unprepared_;
};

}  // namespace vitrail
