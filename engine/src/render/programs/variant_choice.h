#pragma once

#include "render/base/output.h"
#include "render/base/prepared_view.h"
#include "shader/variant.h"

namespace vitrail {

/// A material under the shader that a view gives it, on some kind of geometry.
struct ShadedSurface {
  const MaterialOptions* material;
  ShaderChoice choice;
  const UserText* user = nullptr;  ///< Null for a built-in shader.
  Features features{};             ///< Those that follow from its geometry and its object.
  bool doubleSided = false;
  UniformSet instancedUniforms = 0;
};

/// The leanest variant that draws a surface at the view's generality. `provided` says what earlier steps have made. One
/// with `Feature::eitherLighting` has `Feature::vertexLighting` too if that is what the draw should choose.
[[nodiscard]] Variant chooseVariant(const gl::Capabilities& device, const PreparedView& view, const Output& output,
                                    Features provided, const ShadedSurface& surface);
/// Adds the view's lights and their shadows.
void chooseLights(Variant& variant, const PreparedView& view, Features provided);
[[nodiscard]] ColorKind colorKindOf(const ShadedSurface& surface);

/// Whether the material had maps that `chooseVariant` left out for want of texture units.
[[nodiscard]] bool dropsMaps(const Variant& variant, const MaterialOptions& material);

}  // namespace vitrail
