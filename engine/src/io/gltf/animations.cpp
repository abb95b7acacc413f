#include "io/gltf/animations.h"

#include <algorithm>
#include <glm/gtc/type_ptr.hpp>

#include "io/gltf/accessor.h"

namespace vitrail {
namespace {

std::optional<AnimatedProperty> propertyAt(std::string_view path) {
  if (path == "translation") return AnimatedProperty::position;
  if (path == "rotation") return AnimatedProperty::rotation;
  if (path == "scale") return AnimatedProperty::scale;
  return path == "weights" ? std::optional(AnimatedProperty::morphWeights) : std::nullopt;
}

AnimationChannel readChannel(GltfDocument& document, const Json& sampler, std::size_t node, AnimatedProperty property) {
  AnimationChannel channel{node, property};
  const std::string_view interpolation = sampler["interpolation"].text();
  if (interpolation == "STEP") channel.interpolation = Interpolation::step;
  if (interpolation == "CUBICSPLINE") channel.interpolation = Interpolation::cubic;
  channel.times = Accessor(document, sampler["input"]).expect(1, 1).floats();
  if (!std::ranges::is_sorted(channel.times)) sampler["input"].fail("its times fall");

  const Accessor output(document, sampler["output"]);
  const std::size_t width = std::array<std::size_t, 4>{3, 4, 3, 1}[static_cast<std::size_t>(property)];
  channel.values = output.expect(width, width).floats();
  const std::size_t keys = channel.times.size() * (channel.interpolation == Interpolation::cubic ? 3 : 1);
  if (width == 1 ? output.count() % keys != 0 : output.count() != keys) {
    sampler["output"].fail("has " + std::to_string(output.count()) + " values for " +
                           std::to_string(channel.times.size()) + " times");
  }
  return channel;
}

}  // namespace

std::vector<ModelSkin> readSkins(GltfDocument& document, const NodeTree& tree) {
  std::vector<ModelSkin> skins;
  for (const Json& json : document.root["skins"].items()) {
    ModelSkin& skin = skins.emplace_back();
    for (const Json& joint : json["joints"].items()) skin.joints.push_back(*tree.find(joint));
    skin.jointFromModel.assign(skin.joints.size(), glm::mat4(1));
    if (!json["inverseBindMatrices"]) continue;
    const Accessor matrices(document, json["inverseBindMatrices"]);
    if (matrices.expect(16, 16).count() < skin.joints.size()) json.fail("has fewer inverse bind matrices than joints");
    const std::vector<float> numbers = matrices.floats(0, skin.joints.size());
    for (std::size_t i = 0; i < skin.joints.size(); ++i) skin.jointFromModel[i] = glm::make_mat4(&numbers[i * 16]);
  }
  return skins;
}

std::vector<Animation> readAnimations(GltfDocument& document, const NodeTree& tree) {
  std::vector<Animation> animations;
  for (const Json& json : document.root["animations"].items()) {
    Animation& animation = animations.emplace_back(Animation{.name = std::string(json["name"].text())});
    const Json samplers = json["samplers"];
    for (const Json& channel : json["channels"].items()) {
      const Json target = channel["target"];
      const auto property = propertyAt(target["path"].text());
      const auto node = target["node"] ? tree.find(target["node"]) : std::nullopt;
      if (!property || !node) continue;  // It belongs to an extension, or to another scene.
      animation.channels.push_back(
          readChannel(document, samplers.at(channel["sampler"].index(samplers.size())), *node, *property));
      animation.duration = std::max(animation.duration, animation.channels.back().times.back());
    }
  }
  return animations;
}

}  // namespace vitrail
