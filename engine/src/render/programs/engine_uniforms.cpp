#include "render/programs/engine_uniforms.h"

#include <algorithm>

#include "asset/material_features.h"
#include "visibility/instance_kernel.h"

namespace vitrail {
namespace {

glm::mat4 clipFromModelOf(const PreparedView& view, const DrawItem* item) {
  Instance instance{.clipFromModel = glm::mat4(1), .values = {}, .pose = {}};
  if (item) fillInstances(view.scene, view.viewpoint.clipFromRelative, view.viewpoint.eye, {item, 1}, &instance);
  return instance.clipFromModel;
}

glm::mat4 viewFromModelOf(const PreparedView& view, const DrawItem* item) {
  return glm::dmat4(view.viewpoint.viewFromWorld) * glm::dmat4(worldFromModelOf(view, item));
}

// clang-format off
constexpr auto kCommonUniforms = std::to_array<EngineUniform>({
    // The names that users' shaders have; see shader/standard_names.h.
    {"u_mvp", gl::Type::mat4, VT_OF_OBJECT(clipFromModelOf(view, item))},
    {"u_model", gl::Type::mat4, VT_OF_OBJECT(worldFromModelOf(view, item))},
    {"u_model_view", gl::Type::mat4, VT_OF_OBJECT(viewFromModelOf(view, item))},
    {"u_normal_matrix", gl::Type::mat3, VT_OF_OBJECT(normalMatrixOf(viewFromModelOf(view, item)))},
    {"u_base_color", gl::Type::vec4, VT_OF_OBJECT(baseColorOf(view, item))},
    {"u_view", gl::Type::mat4, VT_OF_VIEW(view.viewpoint.viewFromWorld)},
    {"u_projection", gl::Type::mat4, VT_OF_VIEW(view.viewpoint.clipFromView)},
    {"u_eye", gl::Type::vec3, VT_OF_VIEW(view.viewpoint.eye)},
    {"u_time", gl::Type::floating, VT_OF_VIEW(view.time.seconds), true},
    {"u_resolution", gl::Type::vec2, VT_OF_VIEW(glm::vec2(view.resolution))},
    {"u_scene_color", gl::Type::sampler2D},
    {"u_scene_depth", gl::Type::sampler2D},
    {"u_previous", gl::Type::sampler2D},
    // The maps of a material.
    {"vt_map", gl::Type::sampler2D, VT_OF_MATERIAL(&materialMaps()[i].of(material).texture)},
    {"vt_uvSet", gl::Type::integer, VT_OF_MATERIAL(uvSetOf(materialMaps()[i].of(material)))},
    {"vt_uvTransform", gl::Type::mat3, VT_OF_MATERIAL(materialMaps()[i].of(material).uvTransform)},
});
// clang-format on

}  // namespace

glm::mat4 worldFromModelOf(const PreparedView& view, const DrawItem* item) {
  return item ? glm::mat4(view.scene.worldFromPosed(item->row)) : glm::mat4(1);
}

glm::vec4 baseColorOf(const PreparedView& view, const DrawItem* item) {
  if (!item) return glm::vec4(1);
  const auto& values = view.scene.materials[item->material].values;
  return glm::vec4(values[0], values[1], values[2], values[3]) / 65535.0F;
}

glm::mat3 normalMatrixOf(const glm::mat4& transform) {
  const glm::dmat3 m(transform);
  const double determinant = glm::determinant(m);
  return glm::dmat3(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]), glm::cross(m[0], m[1])) /
         (determinant == 0 ? 1 : determinant);
}

const EngineUniform* findEngineUniform(std::string_view name, gl::Type type) {
  for (const std::span<const EngineUniform> table :
       {std::span<const EngineUniform>(kCommonUniforms), viewUniforms(), toolUniforms()}) {
    for (const EngineUniform& own : table) {
      if (own.name == name && own.type == type) return &own;
    }
  }
  return nullptr;
}

EngineUniform engineUniformFor(gl::UniformSlot& slot) {
  const std::string_view name =
      std::string_view(slot.arrayName).substr(0, slot.arrayName.find_last_not_of("0123456789") + 1);
  for (const char digit : slot.arrayName.substr(name.size()))
    slot.element = slot.element * 10 + static_cast<std::size_t>(digit - '0');
  if (const EngineUniform* own = findEngineUniform(name, slot.type)) return *own;
  const auto ofMaterial = std::ranges::find(materialUniforms(), name, &MaterialUniform::name);
  if (ofMaterial == materialUniforms().end()) return {name, slot.type};
  slot.element = static_cast<std::size_t>(ofMaterial - materialUniforms().begin());
  return {name, slot.type, VT_OF_MATERIAL(materialUniforms()[i].of(material))};
}

}  // namespace vitrail
