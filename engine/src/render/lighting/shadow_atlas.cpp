#include "render/lighting/shadow_atlas.h"

#include <algorithm>

namespace vitrail {

std::optional<glm::ivec2> shiftBetween(const ShadowView& old, const ShadowMap& map) {
  if (old == map.view) return glm::ivec2(0);
  ShadowView moved = old;
  moved.viewFromWorld[3].x = map.view.viewFromWorld[3].x;
  moved.viewFromWorld[3].y = map.view.viewFromWorld[3].y;
  if (moved != map.view || old.clipFromView[3].w == 0) return std::nullopt;
  const glm::dvec2 texels =
      (glm::dvec2(moved.viewFromWorld[3]) - glm::dvec2(old.viewFromWorld[3])) / double{old.texelSize};
  const glm::dvec2 shift = glm::round(texels);
  if (glm::distance(texels, shift) > 0.01 || std::abs(shift.x) + std::abs(shift.y) > 0.75 * map.area.width)
    return std::nullopt;
  return shift;
}

std::optional<int> ShadowAtlas::costOf(const Page& page, const ShadowMap& map, const Viewer& viewer,
                                       const CachedShadowMap::Setting& setting) {
  const CachedShadowMap& kept = page.quarters[0];
  const bool holds = kept.setting == setting;
  if (holds && kept.view == map.view) return 0;
  if (page.viewer != viewer || page.owner != map.owner) return std::nullopt;
  if (const std::optional<glm::ivec2> shift = holds ? shiftBetween(kept.view, map) : std::nullopt)
    return 1 + std::abs(shift->x) + std::abs(shift->y);
  // A map of another place under the same light may be that of a second camera.
  const bool mayServeAgain = holds && kept.view.clipFromView == map.view.clipFromView &&
                             map.view.clipFromView[3].w != 0 &&
                             glm::mat3(kept.view.viewFromWorld) == glm::mat3(map.view.viewFromWorld);
  return mayServeAgain ? std::nullopt : std::optional(std::numeric_limits<int>::max());
}

void ShadowAtlas::reserve(std::size_t pages) {
  if (pages > 0 && (pages > pages_.size() || texture_.shape().size.x != pageSide())) allocate(pages, pageSide());
}

std::optional<std::size_t> ShadowAtlas::bestPageFor(const ShadowMap& map, const Viewer& viewer,
                                                    CachedShadowMap::Setting setting, int mostCost) const {
  setting.area = map.area;
  std::optional<std::pair<int, std::size_t>> best;
  for (std::size_t i = 0; i < pages_.size(); ++i) {
    const std::optional<int> cost = pages_[i].lastUse == uses_ ? std::nullopt : costOf(pages_[i], map, viewer, setting);
    if (cost && *cost <= mostCost && (!best || *cost < best->first)) best = {*cost, i};
  }
  return best ? std::optional(best->second) : std::nullopt;
}

void ShadowAtlas::take(std::size_t page, ShadowMap& map) {
  map.page = static_cast<int>(page);
  pages_[page].lastUse = uses_;
  if (map.area.width != pageSide()) return;
  for (CachedShadowMap& overdrawn : std::span(pages_[page].quarters).subspan(1)) overdrawn.setting.reset();
}

void ShadowAtlas::place(std::span<ShadowMap> maps, const Viewer& viewer, const CachedShadowMap::Setting& setting) {
  const auto startsPage = [](const ShadowMap& map) { return map.area.x == 0 && map.area.y == 0; };
  const auto needed = static_cast<std::size_t>(std::ranges::count_if(maps, startsPage));
  reserve(needed);
  ++uses_;
  for (ShadowMap& map : maps) map.page = -1;
  // First the pages that can stay as they are, then the viewer's own, and then any.
  for (const int mostCost : {0, std::numeric_limits<int>::max()}) {
    for (ShadowMap& map : maps) {
      if (map.page >= 0 || !startsPage(map)) continue;
      if (const std::optional<std::size_t> page = bestPageFor(map, viewer, setting, mostCost)) take(*page, map);
    }
  }
  for (std::size_t i = 0; i < maps.size(); ++i) {
    if (!startsPage(maps[i])) maps[i].page = maps[i - 1].page;
    if (maps[i].page >= 0) continue;
    take(anyPageFor(needed), maps[i]);
    Page& page = at(maps[i]);
    page.owner = maps[i].owner;
    page.viewer = viewer;
    for (CachedShadowMap& kept : page.quarters) kept.setting.reset();
  }
}

std::size_t ShadowAtlas::anyPageFor(std::size_t needed) {
  constexpr std::size_t kMostViews = 6;
  constexpr std::size_t kMostBytes = std::size_t{1} << 28U;
  constexpr std::uint64_t kUsesUntilForgotten = 256;
  const auto side = static_cast<std::size_t>(pageSide());
  const std::size_t most =
      std::min(kMostViews * std::max<std::size_t>(needed, kMostCascades), kMostBytes / (4 * side * side));
  const auto oldest = std::ranges::min_element(pages_, {}, &Page::lastUse);
  const std::size_t count = pages_.size();
  if (!oldest->owner || oldest->lastUse + kUsesUntilForgotten < uses_ || count >= most)
    return static_cast<std::size_t>(oldest - pages_.begin());
  allocate(std::min(count + needed, most), pageSide());
  return count;
}

gl::FramebufferRef ShadowAtlas::sparePageOf(const ShadowMap& map) {
  Page& page = at(map);
  if (!page.spare) {
    page.spareTexture = gl::Texture(gpu_.device);
    page.spareTexture.allocate({glm::ivec2(pageSide()), kFormat});
    page.spare = gl::Framebuffer(gpu_.device, nullptr, &page.spareTexture);
  }
  return page.spare.ref();
}

void ShadowAtlas::allocate(std::size_t count, int side) {
  gl::Texture texture(gpu_.device);
  texture.allocate({.size = glm::ivec2(side), .format = kFormat, .layers = static_cast<int>(count)});
  texture.compareDepth();
  std::vector<Page> pages;
  pages.reserve(count);
  for (int layer = 0; layer < texture.shape().layers; ++layer)
    pages.push_back({gl::Framebuffer(gpu_.device, nullptr, &texture, layer)});
  for (std::size_t i = 0; i < pages_.size() && texture_.shape().size.x == side; ++i) {
    pages_[i].framebuffer.ref().blit(pages[i].framebuffer.ref(), {0, 0, side, side}, gl::Aspect::depthAndStencil);
    std::swap(pages_[i].framebuffer, pages[i].framebuffer);
    std::swap(pages_[i], pages[i]);
  }
  pages_ = std::move(pages);
  texture_ = std::move(texture);
}

}  // namespace vitrail
