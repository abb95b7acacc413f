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
    const ShaderState* shader = nullptr;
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

/// The pages that hold all shadow maps, as layers of one texture. A page stays with its owner for as long as it can.
class ShadowAtlas {
 public:
  explicit ShadowAtlas(Gpu& gpu) : gpu_(gpu) {}

  [[nodiscard]] int pageSide() const {
    return std::min(gpu_.options.shadowMapSize, gpu_.capabilities().largestTexture);
  }
  /// Sets the page of each map.
  void place(std::span<ShadowMap> maps);

  [[nodiscard]] gl::TextureRef texture() const { return texture_.ref(); }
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
    std::uint64_t lastUse = 0;
    std::array<CachedShadowMap, 4> quarters{};  ///< A map that fills the page takes the first.
  };

  Page& at(const ShadowMap& map) { return pages_[static_cast<std::size_t>(map.page)]; }
  void allocate(std::size_t count);

  Gpu& gpu_;
  gl::Texture texture_;
  std::vector<Page> pages_;
  std::uint64_t uses_ = 0;
};

}  // namespace vitrail
