#pragma once

#include "shader/variant.h"
#include "visibility/kernels.h"
#include "visibility/style_traits.h"

namespace vitrail {

/// What a view contributes to each variant.
struct ViewFeatures {
  Variant lighting;  ///< The lights, the environment, shadows and tone mapping.
  bool onlyDistantLight = false;
  bool exposes = false;  ///< Its exposure is not 1.
  bool srgbOutput = false;
  bool clipPlanes = false;
  bool blendsAll = false;
  bool cullsBacks = true;
  bool depthOnly = false;
};

/// The leanest variant that draws an item. `attributes` are its mesh's, and `user` is null without hooks.
[[nodiscard]] Variant chooseVariant(const ViewFeatures& view, const ShaderChoice& choice, const UserText* user,
                                    const MaterialOptions& material, const Variant& attributes, const DrawItem& item);

/// Whether the material had maps that `chooseVariant` left out for want of texture units.
[[nodiscard]] bool dropsMaps(const Variant& variant, const MaterialOptions& material);

}  // namespace vitrail
