#include "render/steps/shadow_maps.h"

#include <algorithm>

#include "core/sequences.h"

namespace vitrail {
namespace {

CachedShadowMap::Setting settingOf(const PreparedView& view, const Rect& area) {
  CachedShadowMap::Setting setting{.area = area,
                                   .layers = view.layers,
                                   .shader = {view.shader, view.shader ? view.shader->actions() : 0},
                                   .caps = SectionCaps::wanted(view.pass),
                                   .detailTolerance = view.optimizations.detailTolerance,
                                   .stillRevision = view.scene.moving.stillRevision()};
  std::ranges::copy(view.pass.clipPlanes, setting.clipPlanes.begin());
  return setting;
}

/// The projection of a part of a map.
glm::mat4 croppedTo(const ShadowMap& map, const Rect& area) {
  if (area == map.area) return map.view.clipFromView;
  const glm::dvec2 size(area.width, area.height);
  const glm::dvec2 whole(map.area.width, map.area.height);
  glm::dmat4 crop(1);
  crop[0].x = whole.x / size.x;
  crop[1].y = whole.y / size.y;
  crop[3] = {(whole - size - 2.0 * glm::dvec2(area.x - map.area.x, area.y - map.area.y)) / size, 0, 1};
  return crop * glm::dmat4(map.view.clipFromView);
}

}  // namespace

ShadowMaps::Result ShadowMaps::record(const PreparedView& view) {
  plan_.make(view, atlas_.pageSide());
  gpu_.stats.lightsOverBudget = plan_.overBudget();
  gpu_.stats.shadowMaps += plan_.maps().size();
  bool hasShadows = !plan_.maps().empty();
  if (gpu_.rehearses) {
    hasShadows = rehearse(view);
  } else if (hasShadows) {
    atlas_.place(plan_.maps(), {view.framebuffer, view.viewport, &view.scene, view.layers, view.pass.clipPlanes.size()},
                 settingOf(view, {}));
    for (const ShadowMap& map : plan_.maps()) recordMap(view, map);
  }
  if (!view.lights) return {plan_};
  return {plan_, ShaderInputs{{"vt_shadowMaps", atlas_.texture()}}
                     .with(Feature::shadows, hasShadows)
                     .with(Feature::skySamples, !plan_.sky().empty())};
}

bool ShadowMaps::rehearse(const PreparedView& view) {
  const auto casts = [&](const Light& light) { return view.pass.shadows && castsShadows(light, view.pass); };
  std::size_t pages = plan_.sky().size();
  for (const auto& [slot, light] : view.scene.lights) {
    if (casts(light))
      pages += light.type == LightType::directional ? kMostCascades : 1 + std::size_t{light.type == LightType::point};
  }
  atlas_.reserve(std::min<std::size_t>(pages, kShadowPageBudget));
  const ShadowMap map{.view = {}, .owner = {}, .area = {0, 0, 1, 1}};
  if (pages > 0) recordCasters(findCasters(view, map, map.area, Mobility::any), map, map.area);
  return !plan_.sky().empty() ||
         (view.lights &&
          std::ranges::any_of(view.lights->lights(), casts, [](const PlacedLight& placed) { return *placed.light; }));
}

void ShadowMaps::recordMap(const PreparedView& view, const ShadowMap& map) {
  CachedShadowMap& kept = atlas_.keptOf(map);
  const CachedShadowMap::Setting setting = settingOf(view, map.area);
  // It stays void unless the commands run.
  const bool holds = std::exchange(kept.setting, std::nullopt) == setting && cutoutsHold(kept);
  if (!view.optimizations.keptShadows || view.refinementPass) {
    recordArea(view, map, map.area, Mobility::any);
    return;
  }
  const std::optional<glm::ivec2> shift = holds ? shiftBetween(kept.view, map) : std::nullopt;
  const bool inPlace = shift == glm::ivec2(0);
  gpu_.stats.keptShadowMaps += shift ? 1U : 0U;
  if (!inPlace || kept.revision != view.scene.moving.revision()) {
    if (shift) {
      recordScroll(view, map, *shift);
    } else {
      kept.cutouts.clear();
      recordArea(view, map, map.area, Mobility::still);
    }
    const PreparedView& moving = findCasters(view, map, map.area, Mobility::moving);
    const bool spareHolds = inPlace && kept.hasMoving;
    kept.hasMoving = !moving.list.items().empty();
    if (kept.hasMoving && !spareHolds)
      recorder_.blit(atlas_.pageOf(map), atlas_.sparePageOf(map), map.area, gl::Aspect::depthAndStencil);
    recordCasters(moving, map, map.area);
    kept.view = map.view;
    kept.revision = moving.list.changesByItself() ? std::nullopt : std::optional(view.scene.moving.revision());
  }
  recorder_.later([&kept, setting] { kept.setting = setting; });
}

void ShadowMaps::recordScroll(const PreparedView& view, const ShadowMap& map, glm::ivec2 shift) {
  const bool spareHolds = atlas_.keptOf(map).hasMoving;
  if (shift == glm::ivec2(0) && !spareHolds) return;
  const Rect& all = map.area;
  const Rect source{all.x + std::max(-shift.x, 0), all.y + std::max(-shift.y, 0), all.width - std::abs(shift.x),
                    all.height - std::abs(shift.y)};
  if (!spareHolds) recorder_.blit(atlas_.pageOf(map), atlas_.sparePageOf(map), source, gl::Aspect::depthAndStencil);
  recorder_.blit(atlas_.sparePageOf(map), atlas_.pageOf(map), source, gl::Aspect::depthAndStencil, shift);
  const Rect column{all.x + (shift.x > 0 ? 0 : source.width), all.y, std::abs(shift.x), all.height};
  const Rect row{source.x + shift.x, all.y + (shift.y > 0 ? 0 : source.height), source.width, std::abs(shift.y)};
  if (shift.x != 0) recordArea(view, map, column, Mobility::still);
  if (shift.y != 0) recordArea(view, map, row, Mobility::still);
}

void ShadowMaps::recordArea(const PreparedView& view, const ShadowMap& map, const Rect& area, Mobility mobility) {
  recorder_.clear(atlas_.pageOf(map), gl::kBlank, area);
  recordCasters(findCasters(view, map, area, mobility), map, area);
}

const PreparedView& ShadowMaps::findCasters(const PreparedView& view, const ShadowMap& map, const Rect& area,
                                            Mobility mobility) {
  const PreparedView& casters = views_.prepareOther(view, {.viewpoint = {map.view.viewFromWorld, croppedTo(map, area)},
                                                           .size = {area.width, area.height},
                                                           .subpixelBits = view.subpixelBits,
                                                           .layers = view.layers,
                                                           .shader = view.shader,
                                                           .faces = Faces::both,
                                                           .drawsWholeTriangles = view.pass.clipPlanes.empty(),
                                                           .shadowCasters = true,
                                                           .mobility = mobility,
                                                           .optimizations = view.optimizations,
                                                           .tuning = view.tuning,
                                                           .epoch = view.epoch,
                                                           .chosenRows = view.chosenRows});
  gpu_.stats.shadowCasters += casters.list.items().size();
  return casters;
}

void ShadowMaps::recordCasters(const PreparedView& casters, const ShadowMap& map, const Rect& area) {
  if (casters.list.items().empty()) return;
  // Over the passes of a refinement, a blended surface blocks the share of light that its alpha says.
  const double cutoff = kroneckerPoint(casters.refinementPass.value_or(0), glm::dvec2(std::numbers::phi)).x;
  const Output output{.framebuffer = atlas_.pageOf(map),
                      .state = {.viewport = area,
                                .scissor = area,
                                .depthCompare = Compare::less,
                                .writeDepth = true,
                                .clipPlanes = static_cast<unsigned>(casters.pass.clipPlanes.size())},
                      .content = Content::depth,
                      .area = area,
                      .blendCutoff = static_cast<float>(cutoff)};
  recorder_.drawSurfaces(casters, Queue::all, output);
  caps_.recordSolid(casters, Queue::all, output);
  if (casters.mobility != Mobility::any && casters.list.has(Queue::masked)) noteCutouts(casters, atlas_.keptOf(map));
}

void ShadowMaps::noteCutouts(const PreparedView& casters, CachedShadowMap& kept) {
  for (const DrawBatch& batch : casters.list.batches()) {
    const Texture& texture =
        casters.scene.materials.styleOf(casters.list.items()[batch.first].material).baseColorMap.texture;
    if (batch.queue == Queue::masked && texture)
      kept.cutouts.push_back({&stateOf(texture), Internal::pointer(texture), textures_.versionOf(texture)});
  }
  std::ranges::sort(kept.cutouts, {}, &CachedShadowMap::Cutout::address);
  kept.cutouts.erase(std::ranges::unique(kept.cutouts, {}, &CachedShadowMap::Cutout::address).begin(),
                     kept.cutouts.end());
}

bool ShadowMaps::cutoutsHold(const CachedShadowMap& kept) {
  return std::ranges::all_of(kept.cutouts, [&](const CachedShadowMap::Cutout& cutout) {
    const auto texture = Internal::wrap<Texture>(cutout.texture.lock());
    return texture && textures_.versionOf(texture) == cutout.version;
  });
}

}  // namespace vitrail
