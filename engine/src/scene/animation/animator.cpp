#include <vitrail/scene/animator.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "asset/model_checks.h"
#include "asset/settings.h"
#include "core/internal.h"
#include "geometry/checks.h"
#include "scene/animation/animated_settings.h"
#include "scene/animation/keyframes.h"
#include "scene/tables/held_assets.h"

namespace vitrail {
/// One property of one node, with every channel that moves it.
struct AnimationTrack {
  std::size_t node = 0;
  AnimatedProperty property = AnimatedProperty::position;
  std::vector<float> rest{};
  std::vector<std::pair<std::size_t, AnimationChannel>> channels{};  ///< Each with the index of its animation.
};

struct SettingTracks {
  std::vector<AnimationTrack> tracks;
  std::vector<AnimatedOwner> owners;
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

std::vector<AnimationTrack> tracksOf(const Model& model) {
  std::vector<AnimationTrack> tracks;
  std::map<std::pair<std::size_t, AnimatedProperty>, std::size_t> indices;
  for (std::size_t animation = 0; animation < model.animations.size(); ++animation) {
    for (const AnimationChannel& channel : model.animations[animation].channels) {
      const auto [found, isNew] = indices.try_emplace({channel.node, channel.property}, tracks.size());
      if (isNew)
        tracks.push_back({channel.node, channel.property, restValue(model.nodes[channel.node], channel.property)});
      AnimationTrack& track = tracks[found->second];
      track.rest.resize(std::max(track.rest.size(), widthOf(channel)));
      track.channels.emplace_back(animation, channel);
    }
  }
  return tracks;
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

SettingTracks settingTracksOf(const Model& model) {
  // By name, a texture's rotation comes before its scale, which may be zero and so forget the rotation.
  using Owner = std::pair<const MaterialOptions*, std::size_t>;
  std::map<Owner, std::map<std::string, std::pair<const SettingChannel*, AnimationTrack>>> byOwner;
  for (std::size_t animation = 0; animation < model.animations.size(); ++animation) {
    for (const SettingChannel& channel : model.animations[animation].settings) {
      auto& [last, track] = byOwner[channel.material ? Owner(&channel.material.options(), 0)
                                                     : Owner(nullptr, channel.keys.node)][channel.setting];
      last = &channel;
      track.channels.emplace_back(animation, channel.keys).second.property = AnimatedProperty::position;
    }
  }
  SettingTracks all;
  std::size_t first = 0;
  for (auto& [owner, settings] : byOwner) {
    const SettingChannel& any = *settings.begin()->second.first;
    all.owners.push_back({any.material, placesOf(any, model)});
    for (auto& [name, setting] : settings) {
      AnimationTrack& track = all.tracks.emplace_back(std::move(setting.second));
      track.rest = restValueOf(*setting.first, model.nodes);
      all.owners.back().values.push_back({name, std::exchange(first, first + track.rest.size()), track.rest.size()});
    }
  }
  return all;
}

/// Throws whatever `setProperty` would, and changes nothing that shows.
void prepareProperty(Scene& scene, const PlacedNode& placed, AnimatedProperty property, std::span<const float> value) {
  SceneData& data = Internal::implementation(scene);
  if (!data.hierarchy.contains(placed.node)) return;
  if (property == AnimatedProperty::rotation) {
    validate(Transform{.rotation = rotationFrom(value.data())});
  } else if (property != AnimatedProperty::morphWeights) {
    require(isFinite(glm::vec3(value[0], value[1], value[2])), "a transform must be finite");
  } else {
    validateWeights(value);
    for (const Node part : placed.parts) {
      if (data.hierarchy.contains(part)) data.poses[Internal::slot(part)].morphWeights.reserve(value.size());
    }
  }
}

void setProperty(Scene& scene, const PlacedNode& placed, AnimatedProperty property, std::span<const float> value) {
  if (!scene.contains(placed.node)) return;
  if (property == AnimatedProperty::position) scene.setPosition(placed.node, {value[0], value[1], value[2]});
  if (property == AnimatedProperty::rotation) scene.setRotation(placed.node, rotationFrom(value.data()));
  if (property == AnimatedProperty::scale) scene.setScale(placed.node, {value[0], value[1], value[2]});
  if (property != AnimatedProperty::morphWeights) return;
  for (const Node part : placed.parts) {
    if (scene.contains(part)) scene.setMorphWeights(part, value);
  }
}

std::span<const PlacedNode> placedModel(const Scene& scene, Node root, std::size_t nodeCount) {
  const std::span<const PlacedNode> placed = scene.placedNodes(root);
  require(placed.size() == nodeCount, "the node is not one that Scene::add returned for this model");
  return placed;
}

}  // namespace

struct Animator::Impl {
  std::shared_ptr<const std::vector<AnimationTrack>> tracks;
  std::shared_ptr<const SettingTracks> settings;
  std::size_t nodeCount = 0;
  std::vector<AnimationClock> clocks;
  std::vector<float> sample;
  std::vector<float> values;  ///< Of every track, one after another.

  AnimationClock& clockOf(std::size_t animation) {
    require(animation < clocks.size(), "the model has no such animation");
    return clocks[animation];
  }

  /// Appends the track's value to `values`, and returns it.
  std::span<const float> mix(const AnimationTrack& track) {
    values.resize(values.size() + track.rest.size());
    const std::span<float> sum = std::span(values).last(track.rest.size());
    float total = 0;
    const auto add = [&](const std::vector<float>& value, float weight) {
      total += weight;
      // A quaternion and its negative are one rotation; the one nearer to the sum takes the short way round.
      if (track.property == AnimatedProperty::rotation &&
          std::inner_product(sum.begin(), sum.end(), value.begin(), 0.0F) < 0)
        weight = -weight;
      for (std::size_t i = 0; i < value.size(); ++i) sum[i] += value[i] * weight;
    };
    for (const auto& [animation, channel] : track.channels) {
      const AnimationClock& clock = clocks[animation];
      if (clock.weight == 0) continue;
      sample.resize(widthOf(channel));
      sampleChannel(channel, static_cast<float>(clock.time), sample);
      add(sample, clock.weight);
    }
    if (total < 1) add(track.rest, 1 - total);
    for (float& value : sum) value /= total;
    return sum;
  }
};

Animator::Animator(const Model& model) : impl_(std::make_unique<Impl>()) {
  validateAnimations(model);
  impl_->tracks = std::make_shared<const std::vector<AnimationTrack>>(tracksOf(model));
  impl_->settings = std::make_shared<const SettingTracks>(settingTracksOf(model));
  impl_->nodeCount = model.nodes.size();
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
  const std::span<const PlacedNode> placed = placedModel(scene, root, self.nodeCount);
  self.values.clear();
  for (const AnimationTrack& track : *self.tracks)
    prepareProperty(scene, placed[track.node], track.property, self.mix(track));
  for (const AnimationTrack& track : self.settings->tracks) self.mix(track);
  std::span<const float> values = self.values;
  for (const AnimationTrack& track : *self.tracks) {
    setProperty(scene, placed[track.node], track.property, values.first(track.rest.size()));
    values = values.subspan(track.rest.size());
  }
  for (const AnimatedOwner& owner : self.settings->owners) applySettings(scene, placed, owner, values);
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
