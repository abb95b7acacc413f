#include "scene/tables/material_table.h"

#include <algorithm>

#include "asset/instanced_uniforms.h"
#include "scene/tables/style_key.h"

namespace vitrail {
namespace {

std::uint16_t asFraction(float value) {
  return value > 0 ? static_cast<std::uint16_t>(std::lround(std::min(value, 1.0F) * 65535)) : std::uint16_t{0};
}

const ShaderState& shaderOf(const MaterialOptions& options) { return stateOf(orDefault(options.shader)); }

auto outlineOf(const MaterialOptions& style) {
  return std::tuple(std::tie(style.shader, style.alphaMode, style.alphaCutoff, style.baseColorMap),
                    style.transmission.strength > 0, style.additive);
}

}  // namespace

MaterialTable::MaterialTable() { describe(entries_[0], {.baseColor = {0.8F, 0.8F, 0.8F}}); }

void MaterialTable::enter(Entry& entry) { describe(entry, stateOf(entry.material).options); }

void MaterialTable::leave(const Entry& entry) {
  if (entry.style != kNone) leaveStyle(entry.style, entry.firstTexel);
}

bool MaterialTable::takeInEdit(std::uint32_t number) {
  Entry& entry = entries_[number];
  if (!entry.material) return false;
  const std::uint32_t oldStyle = entry.style;
  const std::uint32_t oldTexel = entry.firstTexel;
  const std::uint16_t oldAlpha = entry.values[3];
  describe(entry, entry.material.options());
  const Style& now = styles_[entry.style];
  const bool differs = styles_[oldStyle].displacement != now.displacement ||
                       outlineOf(styles_[oldStyle].options) != outlineOf(now.options) ||
                       (entry.values[3] != oldAlpha && now.options.alphaMode != AlphaMode::opaque);
  leaveStyle(oldStyle, oldTexel);
  return differs;
}

bool MaterialTable::takeInReloads() {
  reloads_->take(changed_);
  bool differs = false;
  for (const std::uint32_t number : changed_) {
    Style& style = styles_[number];
    const ShaderState& shader = shaderOf(style.options);
    const ShaderActions actions = shader.actions();
    differs |= std::exchange(style.actions, actions) != actions;
    style.displacement = shader.displacement();
  }
  return differs;
}

void MaterialTable::describe(Entry& entry, const MaterialOptions& options) {
  const std::uint32_t style = joinStyle(options);
  undoOnThrow([&] { entry.firstTexel = storeUniforms(styles_[style], options); }, [&] { leaveStyle(style); });
  entry.style = style;
  const glm::vec4 color = options.baseColor.linear();
  entry.values = {asFraction(color.r), asFraction(color.g),          asFraction(color.b),
                  asFraction(color.a), asFraction(options.metallic), asFraction(options.roughness)};
}

std::uint32_t MaterialTable::joinStyle(const MaterialOptions& options) {
  writeStyleKey(options, key_);
  if (const auto found = stylesByKey_.find(key_); found != stylesByKey_.end()) {
    ++styles_[found->second].materialCount;
    return found->second;
  }
  const ShaderState& shader = shaderOf(options);
  const std::uint32_t number = styles_.add({.options = options,
                                            .materialCount = 1,
                                            .serial = ++stylesMade_,
                                            .texelsEach = static_cast<std::uint32_t>(texelCountOf(options))});
  undoOnThrow(
      [&] {
        styles_[number].key = &stylesByKey_.emplace(key_, number).first->first;
        constexpr std::size_t kMostFamilies = 4096;
        if (familiesByHash_.size() == kMostFamilies) familiesByHash_.clear();
        styles_[number].family =
            familiesByHash_.try_emplace(programHashOf(options), familiesByHash_.size()).first->second;
        if (shader.source) shader.watch(reloads_, number);
      },
      [&] { leaveStyle(number); });
  if (options.additive) styles_[number].options.alphaMode = AlphaMode::blend;
  widestStroke_ = std::max({widestStroke_, options.lineWidth.value_or(0), options.roundPoints ? options.pointSize : 0});
  styles_[number].actions = shader.actions();  // Only now, so that no reload can slip between.
  styles_[number].displacement = shader.displacement();
  return number;
}

std::uint32_t MaterialTable::storeUniforms(Style& style, const MaterialOptions& options) {
  if (style.texelsEach == 0) return kNone;
  std::uint32_t first = style.firstFreeTexel;
  if (first == kNone) {
    first = static_cast<std::uint32_t>(style.texels.size());
    style.texels.resize(first + style.texelsEach);
  } else {
    style.firstFreeTexel = style.texels[first].x;
  }
  packUniforms(options, std::span(style.texels).subspan(first, style.texelsEach));
  return first;
}

void MaterialTable::leaveStyle(std::uint32_t number, std::uint32_t firstTexel) {
  Style& style = styles_[number];
  if (firstTexel != kNone) style.texels[firstTexel].x = std::exchange(style.firstFreeTexel, firstTexel);
  if (--style.materialCount > 0) return;
  if (const auto& shader = Internal::pointer(style.options.shader); shader && shader->source)
    shader->unwatch(*reloads_, number);
  if (style.key) stylesByKey_.erase(stylesByKey_.find(*style.key));
  styles_.release(number);
}

}  // namespace vitrail
