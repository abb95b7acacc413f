#include "asset/model_checks.h"

#include <algorithm>

#include "asset/settings.h"
#include "geometry/checks.h"

namespace vitrail {
namespace {

bool allFinite(std::span<const float> values) {
  return std::ranges::all_of(values, [](float value) { return std::isfinite(value); });
}

void validateKeys(const AnimationChannel& channel, std::optional<std::size_t> width) {
  require(!channel.times.empty(), "an animation channel has no keys");
  require(allFinite(channel.times) && std::ranges::is_sorted(channel.times),
          "an animation's times must be finite and never fall");
  require(allFinite(channel.values), "an animation's values must be finite");
  const std::size_t perKey = channel.interpolation == Interpolation::cubic ? 3 : 1;
  require(channel.values.size() ==
              channel.times.size() * perKey * width.value_or(std::max<std::size_t>(widthOf(channel), 1)),
          "an animation's values do not match its times");
}

void validateChannel(const AnimationChannel& channel, std::size_t nodeCount) {
  require(channel.node < nodeCount, "an animation moves a node that the model does not have");
  const std::size_t width = channel.property == AnimatedProperty::rotation ? 4 : 3;
  validateKeys(channel, channel.property == AnimatedProperty::morphWeights ? std::nullopt : std::optional(width));
}

}  // namespace

void validate(const Transform& transform) {
  const glm::quat& q = transform.rotation;
  require(isFinite(transform.position) && isFinite(transform.scale) && isFinite(glm::vec4(q.x, q.y, q.z, q.w)),
          "a transform must be finite");
}

void validateAffine(const glm::mat4& matrix) {
  require(isFinite(matrix), "a transform must be finite");
  const glm::vec4 lastRow(matrix[0].w, matrix[1].w, matrix[2].w, matrix[3].w);
  require(glm::distance(lastRow, glm::vec4(0, 0, 0, 1)) < 1e-3F,
          "a node's matrix must be affine, with a last row of 0 0 0 1");
}

void validate(const Light& light) {
  require(isFinite(glm::vec4(light.color.r, light.color.g, light.color.b, light.intensity)) && light.intensity >= 0,
          "a light's colour and intensity must be finite and not negative");
  require(light.range > 0, "a light's range must be above zero");
  require(light.shadowDistance > 0, "a light's shadowDistance must be above zero");
  require(std::isfinite(light.radius) && light.radius >= 0, "a light's radius must be finite and not negative");
  require(light.innerCone >= 0 && light.innerCone <= light.outerCone && light.outerCone <= 1.571F,
          "a light needs 0 <= innerCone <= outerCone <= pi / 2");
}

void validate(const Lens& lens) {
  if (lens.clipFromView) return;
  if (const auto& k = lens.intrinsics) {
    require(isFinite(glm::vec4(k->fx, k->fy, k->cx, k->cy)) && k->fx > 0 && k->fy > 0,
            "intrinsics must be finite, with fx and fy above zero");
    require(k->size.x > 0 && k->size.y > 0, "intrinsics need the size of their picture");
    require(!lens.orthographicHeight, "a lens cannot have both intrinsics and an orthographicHeight");
  }
  if (lens.orthographicHeight) {
    require(std::isfinite(*lens.orthographicHeight) && *lens.orthographicHeight != 0,
            "an orthographic lens needs a height");
  } else {
    require(lens.fovY > 0 && lens.fovY < std::numbers::pi_v<float>, "a field of view must lie between 0 and pi");
    require(lens.zNear.value_or(1) > 0, "a perspective needs 0 < near < far");
  }
  require(!lens.zNear || !lens.zFar || *lens.zNear < *lens.zFar, "a lens needs near < far");
}

void validate(const Label& label) {
  require(label.size > 0 && label.size <= kLargestLabelSize, "a label's size must be above 0, and up to 2048 pixels");
  require(std::abs(label.offset.x) < 1e7F && std::abs(label.offset.y) < 1e7F,
          "a label's offset must be finite, and under ten million pixels");
  for (const Color& color : {label.color, label.background})
    require(isFinite(glm::vec4(color.r, color.g, color.b, color.a)), "a label's color and background must be finite");
}

void validateStrokeWidth(std::optional<float> pixels, const char* name) {
  if (pixels && !(*pixels > 0 && *pixels <= 16'384))
    throw Error(ErrorCode::invalidArgument, std::string(name) + " must be above 0, and up to 16384 pixels");
}

void validateStrokes(const MaterialOptions& material) {
  validateStrokeWidth(material.lineWidth, "a material's lineWidth");
  if (material.roundPoints) validateStrokeWidth(material.pointSize, "a material's pointSize");
}

void validateWeights(std::span<const float> morphWeights) {
  require(allFinite(morphWeights), "morph weights must be finite");
}

void validateBindMatrices(std::span<const glm::mat4> jointFromModel, std::size_t joints) {
  require(jointFromModel.size() == joints, "a skin needs one inverse bind matrix a joint");
  for (const glm::mat4& matrix : jointFromModel) require(isFinite(matrix), "an inverse bind matrix must be finite");
}

void validateNodes(const Model& model) {
  for (std::size_t i = 0; i < model.nodes.size(); ++i) {
    const ModelNode& node = model.nodes[i];
    require(!node.parent || *node.parent < i, "a model's node must come after its parent");
    require(!node.skin || *node.skin < model.skins.size(), "a node names a skin that the model does not have");
    validate(node.transform);
    validateWeights(node.morphWeights);
    if (node.matrix) validateAffine(*node.matrix);
    if (node.light) validate(*node.light);
    if (node.lens) validate(*node.lens);
  }
  for (const ModelSkin& skin : model.skins) {
    validateBindMatrices(skin.jointFromModel, skin.joints.size());
    for (const std::size_t joint : skin.joints)
      require(joint < model.nodes.size(), "a skin names a joint that the model does not have");
  }
}

void validateAnimations(const Model& model) {
  for (const Animation& animation : model.animations) {
    require(std::isfinite(animation.duration) && animation.duration >= 0,
            "an animation's duration must be finite and not negative");
    for (const AnimationChannel& channel : animation.channels) validateChannel(channel, model.nodes.size());
    for (const SettingChannel& channel : animation.settings) {
      const std::size_t width = restValueOf(channel, model.nodes).size();
      require(width > 0, "an animation moves a setting that its material or node does not have");
      validateKeys(channel.keys, width);
    }
  }
}

}  // namespace vitrail
