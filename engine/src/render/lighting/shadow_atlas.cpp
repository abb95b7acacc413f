#include "render/lighting/shadow_atlas.h"

#include <algorithm>

namespace vitrail {

void ShadowAtlas::place(std::span<ShadowMap> maps) {
  const auto needed =
      std::ranges::count_if(maps, [](const ShadowMap& map) { return map.area.x == 0 && map.area.y == 0; });
  if (std::cmp_greater(needed, pages_.size())) allocate(static_cast<std::size_t>(needed));
  ++uses_;
  for (Page& page : pages_) {
    if (std::ranges::any_of(maps, [&](const ShadowMap& map) { return page.owner == map.owner; })) page.lastUse = uses_;
  }
  for (ShadowMap& map : maps) {
    auto page = std::ranges::find(pages_, std::optional(map.owner), &Page::owner);
    if (page == pages_.end()) page = std::ranges::min_element(pages_, {}, &Page::lastUse);
    if (page->owner != map.owner || map.area.width == pageSide()) {
      for (CachedShadowMap& kept : std::span(page->quarters).subspan(page->owner == map.owner ? 1 : 0))
        kept.setting.reset();
    }
    page->owner = map.owner;
    page->lastUse = uses_;
    map.page = static_cast<int>(page - pages_.begin());
  }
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

void ShadowAtlas::allocate(std::size_t count) {
  pages_.clear();
  texture_ = gl::Texture(gpu_.device);
  texture_.allocate({.size = glm::ivec2(pageSide()), .format = kFormat, .layers = static_cast<int>(count)});
  texture_.compareDepth();
  for (int layer = 0; layer < texture_.shape().layers; ++layer)
    pages_.push_back({gl::Framebuffer(gpu_.device, nullptr, &texture_, layer)});
}

}  // namespace vitrail
