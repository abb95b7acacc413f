#include <vitrail/scene/animator.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "asset/model_checks.h"
#include "asset/settings.h"
#include "core/internal.h"
#include "geometry/checks.h"
#include "scene/animation/animated_settings.h"
#include "scene/animation/clip_mixer.h"
#include "scene/tables/held_assets.h"

namespace vitrail {

/// One property of one node.
struct AnimatedTarget {
  std::uint32_t node = 0;
  std::uint32_t width = 0;
  AnimatedProperty property = AnimatedProperty::position;
};

/// What an animator needs of a model. The mixer's values are those of the targets, followed by those of the owners.
struct ModelClips {
  ClipMixer mixer;
  std::vector<AnimatedTarget> targets;
  std::vector<AnimatedOwner> owners;
  std::size_t nodeCount = 0;
};

struct WeightFade {
  float goal = 0;
  float seconds = 0;

  [[nodiscard]] bool operator==(const WeightFade&) const = default;
};

struct AnimationClock {
  float duration = 0;
  double time = 0;
  float weight = 0;
  WeightFade requested{};
  WeightFade running{};
  float fadeLeft = 0;
  PlayOptions options{};

  void fadeTo(float goal, float seconds) {
    requested = {goal, seconds};
    if (seconds == 0) advanceFade(0);
  }
  /// Only the last request before a step counts, and only if it differs from the running fade. So a caller may repeat
  /// its calls in every frame, even ones that overrule each other, such as `stop` and then `blend`.
  void advanceFade(float seconds) {
    if (std::exchange(running, requested) != requested) fadeLeft = running.seconds;
    weight = seconds >= fadeLeft ? running.goal : std::lerp(weight, running.goal, seconds / fadeLeft);
    fadeLeft = std::max(fadeLeft - seconds, 0.0F);
  }
  void setTime(double seconds) {
    require(std::isfinite(seconds), "an animation's time must be finite");
    time = options.loop && duration > 0 ? seconds - std::floor(seconds / duration) * duration
                                        : std::clamp<double>(seconds, 0, duration);
  }
};

namespace {

void validateFade(float weight, float seconds) {
  require(std::isfinite(weight) && weight >= 0 && seconds >= 0, "a weight and a fade must be finite and not negative");
}

std::vector<float> restValue(const ModelNode& node, AnimatedProperty property) {
  const auto [position, rotation, scale] = node.matrix ? decompose(*node.matrix) : node.transform;
  if (property == AnimatedProperty::position) return {position.x, position.y, position.z};
  if (property == AnimatedProperty::rotation) return {rotation.x, rotation.y, rotation.z, rotation.w};
  if (property == AnimatedProperty::scale) return {scale.x, scale.y, scale.z};
  return node.morphWeights;
}

/// Fills `tracks`, which is empty, with one for each target.
std::vector<AnimatedTarget> findTargets(const Model& model, std::vector<AnimationTrack>& tracks) {
  std::vector<AnimatedTarget> targets;
  std::map<std::pair<std::size_t, AnimatedProperty>, std::size_t> indices;
  for (std::size_t animation = 0; animation < model.animations.size(); ++animation) {
    for (const AnimationChannel& channel : model.animations[animation].channels) {
      const auto [found, isNew] = indices.try_emplace({channel.node, channel.property}, tracks.size());
      if (isNew) {
        tracks.push_back(
            {channel.property == AnimatedProperty::rotation, restValue(model.nodes[channel.node], channel.property)});
        targets.push_back({.node = static_cast<std::uint32_t>(channel.node), .property = channel.property});
      }
      AnimationTrack& track = tracks[found->second];
      track.rest.resize(std::max(track.rest.size(), widthOf(channel)));
      track.channels.emplace_back(animation, &channel);
      targets[found->second].width = static_cast<std::uint32_t>(track.rest.size());
    }
  }
  return targets;
}

std::vector<std::pair<std::size_t, std::size_t>> placesOf(const SettingChannel& channel, const Model& model) {
  if (!channel.material) return {{channel.keys.node, 0}};
  std::vector<std::pair<std::size_t, std::size_t>> places;
  for (std::size_t node = 0; node < model.nodes.size(); ++node) {
    for (std::size_t i = 0; i < model.nodes[node].parts.size(); ++i) {
      const ModelPart& part = model.nodes[node].parts[i];
      if (part.material == channel.material || std::ranges::count(part.variantMaterials, channel.material) > 0)
        places.emplace_back(node, i);
    }
  }
  return places;
}

/// Appends a track for each animated setting.
std::vector<AnimatedOwner> findOwners(const Model& model, std::vector<AnimationTrack>& tracks) {
  // By name, a texture's rotation comes before its scale, which may be zero and so forget the rotation.
  using Owner = std::pair<const MaterialOptions*, std::size_t>;
  std::map<Owner, std::map<std::string, std::pair<const SettingChannel*, AnimationTrack>>> byOwner;
  for (std::size_t animation = 0; animation < model.animations.size(); ++animation) {
    for (const SettingChannel& channel : model.animations[animation].settings) {
      auto& [last, track] = byOwner[channel.material ? Owner(&channel.material.options(), 0)
                                                     : Owner(nullptr, channel.keys.node)][channel.setting];
      last = &channel;
      track.channels.emplace_back(animation, &channel.keys);
    }
  }
  std::vector<AnimatedOwner> owners;
  std::size_t first = 0;
  for (auto& [owner, settings] : byOwner) {
    const SettingChannel& any = *settings.begin()->second.first;
    owners.push_back({any.material, placesOf(any, model)});
    for (auto& [name, setting] : settings) {
      AnimationTrack& track = tracks.emplace_back(std::move(setting.second));
      track.rest = restValueOf(*setting.first, model.nodes);
      owners.back().values.push_back({name, std::exchange(first, first + track.rest.size()), track.rest.size()});
    }
  }
  return owners;
}

ModelClips clipsOf(const Model& model) {
  std::vector<AnimationTrack> tracks;
  std::vector<AnimatedTarget> targets = findTargets(model, tracks);
  std::vector<AnimatedOwner> owners = findOwners(model, tracks);
  return {ClipMixer(tracks, model.animations.size()), std::move(targets), std::move(owners), model.nodes.size()};
}

/// Calls `visit(placed node, property, value)` for each target that is still in the scene. Returns the values that
/// follow the targets'.
template <class Visit>
std::span<const float> forEachTarget(const SceneData& scene, std::span<const PlacedNode> placed,
                                     const ModelClips& clips, std::span<const float> values, const Visit& visit) {
  for (const AnimatedTarget& target : clips.targets) {
    if (scene.hierarchy.contains(placed[target.node].node))
      visit(placed[target.node], target.property, values.first(target.width));
    values = values.subspan(target.width);
  }
  return values;
}

/// Throws whatever `setProperty` would, and changes nothing that shows.
void prepareProperty(SceneData& scene, const PlacedNode& placed, AnimatedProperty property,
                     std::span<const float> value) {
  if (property != AnimatedProperty::morphWeights) {
    require(isFinite(glm::vec4(value[0], value[1], value[2], value.back())), "a transform must be finite");
    return;
  }
  validateWeights(value);
  for (const Node part : placed.parts) {
    if (scene.hierarchy.contains(part)) scene.poses[Internal::slot(part)].morphWeights.reserve(value.size());
  }
}

void setProperty(Scene& scene, const PlacedNode& placed, AnimatedProperty property, std::span<const float> value) {
  if (property == AnimatedProperty::morphWeights) {
    for (const Node part : placed.parts) {
      if (scene.contains(part)) scene.setMorphWeights(part, value);
    }
    return;
  }
  Transform& transform = Internal::implementation(scene).changeTransform(Internal::slot(placed.node));
  if (property == AnimatedProperty::rotation) {
    transform.rotation = rotationFrom(value.data());
  } else {
    (property == AnimatedProperty::position ? transform.position : transform.scale) = {value[0], value[1], value[2]};
  }
}

std::span<const PlacedNode> placedModel(const Scene& scene, Node root, std::size_t nodeCount) {
  const std::span<const PlacedNode> placed = scene.placedNodes(root);
  require(placed.size() == nodeCount, "the node is not one that Scene::add returned for this model");
  return placed;
}

}  // namespace

struct Animator::Impl {
  std::shared_ptr<const ModelClips> clips;
  std::vector<AnimationClock> clocks;
  ClipMixer::Mix mix;

  AnimationClock& clockOf(std::size_t animation) {
    require(animation < clocks.size(), "the model has no such animation");
    return clocks[animation];
  }

  std::span<const float> mixClips() {
    clips->mixer.begin(mix);
    for (std::size_t clip = 0; const AnimationClock& clock : clocks) {
      if (clock.weight != 0) clips->mixer.add(mix, clip, static_cast<float>(clock.time), clock.weight);
      ++clip;
    }
    return clips->mixer.finish(mix);
  }
};

Animator::Animator(const Model& model) : impl_(std::make_unique<Impl>()) {
  validateAnimations(model);
  impl_->clips = std::make_shared<const ModelClips>(clipsOf(model));
  for (const Animation& animation : model.animations) impl_->clocks.push_back({.duration = animation.duration});
}

Animator::~Animator() = default;
Animator::Animator(const Animator& other) : impl_(std::make_unique<Impl>(Internal::implementation(other))) {}
Animator& Animator::operator=(const Animator& other) { return *this = Animator(other); }
Animator::Animator(Animator&& other) noexcept = default;
Animator& Animator::operator=(Animator&& other) noexcept = default;

void Animator::play(std::size_t animation, const PlayOptions& options) {
  AnimationClock& clock = Internal::implementation(*this).clockOf(animation);
  blend(animation, 1, options);  // First, since it checks the options.
  for (AnimationClock& other : impl_->clocks) {
    if (&other != &clock) other.fadeTo(0, options.fadeSeconds);
  }
  clock.time = options.speed < 0 ? clock.duration : 0;
}

void Animator::blend(std::size_t animation, float weight, const PlayOptions& options) {
  require(std::isfinite(options.speed), "an animation's speed must be finite");
  AnimationClock& clock = Internal::implementation(*this).clockOf(animation);
  validateFade(weight, options.fadeSeconds);
  clock.fadeTo(weight, options.fadeSeconds);
  clock.options = options;
}

void Animator::stop(float fadeSeconds) {
  validateFade(0, fadeSeconds);
  for (AnimationClock& clock : Internal::implementation(*this).clocks) clock.fadeTo(0, fadeSeconds);
}

void Animator::advance(float seconds) {
  require(std::isfinite(seconds) && seconds >= 0, "time advances by a finite amount that is not negative");
  for (AnimationClock& clock : Internal::implementation(*this).clocks) {
    if (clock.weight > 0 || clock.requested.goal > 0) clock.setTime(clock.time + double{seconds} * clock.options.speed);
    clock.advanceFade(seconds);
  }
}

void Animator::seek(float seconds) {
  for (AnimationClock& clock : Internal::implementation(*this).clocks) clock.setTime(seconds);
}

float Animator::time(std::size_t animation) const {
  return static_cast<float>(Internal::implementation(*this).clockOf(animation).time);
}

void Animator::apply(Scene& scene, Node root) {
  Impl& self = Internal::implementation(*this);
  const ModelClips& clips = *self.clips;
  const std::span<const PlacedNode> placed = placedModel(scene, root, clips.nodeCount);
  const std::span<const float> values = self.mixClips();
  SceneData& data = Internal::implementation(scene);
  forEachTarget(data, placed, clips, values, [&](const auto&... target) { prepareProperty(data, target...); });
  const std::span<const float> settings =
      forEachTarget(data, placed, clips, values, [&](const auto&... target) { setProperty(scene, target...); });
  for (const AnimatedOwner& owner : clips.owners) applySettings(scene, placed, owner, settings);
}

void applyVariant(Scene& scene, Node root, const Model& model, std::optional<std::size_t> variant) {
  require(!variant || *variant < model.variants.size(), "the model has no such variant");
  const std::span<const PlacedNode> placed = placedModel(scene, root, model.nodes.size());
  const auto forEachChoice = [&](const auto& visit) {
    for (std::size_t node = 0; node < placed.size(); ++node) {
      const std::vector<ModelPart>& parts = model.nodes[node].parts;
      for (std::size_t i = 0; i < std::min(parts.size(), placed[node].parts.size()); ++i) {
        const std::vector<Material>& choices = parts[i].variantMaterials;
        if (choices.empty() || !scene.contains(placed[node].parts[i])) continue;
        const bool differs = variant && *variant < choices.size() && choices[*variant];
        visit(placed[node].parts[i], differs ? choices[*variant] : parts[i].material);
      }
    }
  };
  HeldAssets held(Internal::implementation(scene));
  forEachChoice([&](Node, const Material& material) { held.add(material); });
  forEachChoice([&](Node part, const Material& material) { scene.setMaterial(part, material); });
}

}  // namespace vitrail
