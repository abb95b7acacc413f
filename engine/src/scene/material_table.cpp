#include "scene/material_table.h"

#include <algorithm>
#include <string_view>
#include <tuple>

#include "asset/shader_state.h"

namespace vitrail {
namespace {

/// Naming every member makes the compiler point here when one is added.
auto styleMembers(const MaterialOptions& options) {
  const auto& [name, shader, baseColor, baseColorMap, metallic, roughness, metallicRoughnessMap, normalMap, normalScale,
               occlusionMap, occlusionStrength, emissive, emissiveStrength, emissiveMap, alphaMode, alphaCutoff,
               doubleSided, pointSize, ior, specular, clearcoat, sheen, transmission, iridescence, anisotropy,
               specularGlossiness, uniforms] = options;
  return std::tie(orDefault(shader), baseColorMap, metallicRoughnessMap, normalMap, normalScale, occlusionMap,
                  occlusionStrength, emissive, emissiveStrength, emissiveMap, alphaMode, alphaCutoff, doubleSided,
                  pointSize, ior, specular, clearcoat, sheen, transmission, iridescence, anisotropy, specularGlossiness,
                  uniforms);
}

/// Covers what most often tells styles apart.
std::size_t styleHash(const MaterialOptions& options) {
  std::size_t hash = 0;
  const auto mix = [&]<class Value>(const Value& value) { hash = hash * 1'000'003 + std::hash<Value>()(value); };
  mix(Internal::pointer(orDefault(options.shader)));
  for (const TextureMap* map : {&options.baseColorMap, &options.normalMap, &options.emissiveMap}) {
    mix(Internal::pointer(map->texture));
    mix(map->uvTransform[2].x + 3 * map->uvTransform[2].y);
  }
  mix((options.emissive.r + 3 * options.emissive.g + 7 * options.emissive.b) * options.emissiveStrength);
  for (const auto& [name, value] : options.uniforms) {
    std::visit(
        [&]<class Value>(const Value& held) {
          if constexpr (std::is_trivially_copyable_v<Value>)
            mix(std::string_view(reinterpret_cast<const char*>(&held), sizeof held));
        },
        value);
  }
  return hash;
}

std::uint16_t asFraction(float value) {
  return value > 0 ? static_cast<std::uint16_t>(std::lround(std::min(value, 1.0F) * 65535)) : std::uint16_t{0};
}

}  // namespace

MaterialTable::MaterialTable() { describe(entries_[entries_.add()], {.baseColor = {0.8F, 0.8F, 0.8F}}); }

std::uint32_t MaterialTable::exchange(std::uint32_t old, const Material& material) {
  if (entries_[old].material == material) return old;
  if (Entry& left = entries_[old]; old != 0 && --left.userCount == 0) {
    stateOf(left.material).unwatch(*inbox_, old);
    numbers_.erase(&stateOf(left.material));
    leaveStyle(left.style);
    entries_.release(old);
  }
  if (!material) return 0;
  const auto [found, isNew] = numbers_.try_emplace(&stateOf(material));
  if (isNew) {
    found->second = entries_.add({.material = material});
    stateOf(material).watch(inbox_, found->second);
    describe(entries_[found->second], material.options());
  }
  ++entries_[found->second].userCount;
  return found->second;
}

bool MaterialTable::refresh() {
  inbox_->take(changed_);
  bool shadersChanged = false;
  for (const std::uint32_t number : changed_) {
    Entry& entry = entries_[number];
    if (!entry.material) continue;
    const std::uint32_t oldStyle = entry.style;
    describe(entry, entry.material.options());
    shadersChanged = shadersChanged || styles_[oldStyle].hasUserShader != styles_[entry.style].hasUserShader;
    leaveStyle(oldStyle);
  }
  return shadersChanged;
}

void MaterialTable::describe(Entry& entry, const MaterialOptions& options) {
  const glm::vec4 color = options.baseColor.linear();
  entry.values = {asFraction(color.r), asFraction(color.g),          asFraction(color.b),
                  asFraction(color.a), asFraction(options.metallic), asFraction(options.roughness)};
  const std::size_t hash = styleHash(options);
  // Giving up early costs a draw call, where thousands of styles with one hash would cost quadratic time.
  constexpr int kMostComparisons = 64;
  auto found = stylesByHash_.find(hash);
  for (int i = 0; i < kMostComparisons && found != stylesByHash_.end() && found->first == hash; ++i, ++found) {
    if (styleMembers(styles_[found->second].options) != styleMembers(options)) continue;
    entry.style = found->second;
    ++styles_[entry.style].materialCount;
    return;
  }
  entry.style = styles_.add({options, hash, 1, stateOf(orDefault(options.shader)).kind != ShaderKind::builtIn});
  stylesByHash_.emplace(hash, entry.style);
}

void MaterialTable::leaveStyle(std::uint32_t number) {
  if (--styles_[number].materialCount > 0) return;
  const auto [first, end] = stylesByHash_.equal_range(styles_[number].hash);
  stylesByHash_.erase(std::find_if(first, end, [&](const auto& pair) { return pair.second == number; }));
  styles_.release(number);
}

}  // namespace vitrail
