#pragma once

#include "gl/framebuffer.h"
#include "render/base/gpu.h"
#include "render/lighting/shadow_plan.h"

namespace vitrail {

/// What a shadow map was last drawn from.
struct CachedShadowMap {
  /// All but the casters and the light.
  struct Setting {
    Rect area{};
    Layers layers = 0;
    std::pair<const ShaderState*, ShaderActions> shader{};
    std::array<glm::vec4, gl::kClipPlanes> clipPlanes{};
    bool caps = false;
    float detailTolerance = 0;
    std::uint64_t stillRevision = 0;

    [[nodiscard]] bool operator==(const Setting&) const = default;
  };
  /// A texture whose alpha has cut holes, and its version then.
  struct Cutout {
    const TextureState* address;
    std::weak_ptr<TextureState> texture;  ///< It also keeps the address from being reused.
    std::uint64_t version;
  };

  std::optional<Setting> setting;  ///< None if nothing of the map can be used again.
  ShadowView view;
  std::vector<Cutout> cutouts;
  std::optional<std::uint64_t> revision;  ///< Of the scene. None if a caster may change by itself.
  bool hasMoving = false;                 ///< If so, its spare page has the still casters alone.
};

/// How far what an old map shows has moved in a new one, if that is by whole texels, and leaves a good part of it.
[[nodiscard]] std::optional<glm::ivec2> shiftBetween(const ShadowView& old, const ShadowMap& map);

/// The pages that hold all shadow maps, as layers of one texture. It has room for the maps of several views, and views
/// that want the very same map share its page.
class ShadowAtlas {
 public:
  /// Tells a view from the others of a frame: its framebuffer, viewport, scene, layers and number of clip planes.
  using Viewer = std::tuple<unsigned, Rect, const SceneData*, Layers, std::size_t>;

  explicit ShadowAtlas(Gpu& gpu) : gpu_(gpu) {}

  [[nodiscard]] int pageSide() const {
    return std::min(gpu_.options.shadowMapSize, gpu_.capabilities().largestTexture);
  }
  void reserve(std::size_t pages);
  /// Sets the page of each map. The area of the setting does not count.
  void place(std::span<ShadowMap> maps, const Viewer& viewer, const CachedShadowMap::Setting& setting);

  /// Before any map is placed, it has one page of one texel, for the programs that sample it all the same.
  [[nodiscard]] gl::TextureRef texture() {
    if (!texture_) allocate(1, 1);
    return texture_.ref();
  }
  [[nodiscard]] gl::FramebufferRef pageOf(const ShadowMap& map) { return at(map).framebuffer.ref(); }
  /// A second page, which is made on the first call.
  [[nodiscard]] gl::FramebufferRef sparePageOf(const ShadowMap& map);
  [[nodiscard]] CachedShadowMap& keptOf(const ShadowMap& map) {
    return at(map).quarters[(map.area.x > 0 ? 1U : 0U) + (map.area.y > 0 ? 2U : 0U)];
  }

 private:
  static constexpr gl::Format kFormat = gl::Format::depth24Stencil8;  ///< Caps take a stencil.

  struct Page {
    gl::Framebuffer framebuffer;
    gl::Texture spareTexture{};
    gl::Framebuffer spare{};
    std::optional<ShadowMap::Owner> owner{};
    Viewer viewer{};
    std::uint64_t lastUse = 0;
    std::array<CachedShadowMap, 4> quarters{};  ///< A map that fills the page takes the first.
  };

  Page& at(const ShadowMap& map) {
    if (!texture_) allocate(1, 1);
    return pages_[static_cast<std::size_t>(map.page)];
  }
  /// Keeps what the pages hold, if they have that side already.
  void allocate(std::size_t count, int side);
  /// The least is the page that spares a map the most drawing, and none is a page that is not the map's to take.
  [[nodiscard]] static std::optional<int> costOf(const Page& page, const ShadowMap& map, const Viewer& viewer,
                                                 const CachedShadowMap::Setting& setting);
  /// Of those that no other map of the view has taken.
  [[nodiscard]] std::optional<std::size_t> bestPageFor(const ShadowMap& map, const Viewer& viewer,
                                                       CachedShadowMap::Setting setting, int mostCost) const;
  [[nodiscard]] std::size_t anyPageFor(std::size_t needed);
  void take(std::size_t page, ShadowMap& map);

  Gpu& gpu_;
  gl::Texture texture_;
  std::vector<Page> pages_;
  std::uint64_t uses_ = 0;
};

}  // namespace vitrail
