#include "asset/texture_state.h"
#include "core/internal.h"
#include "render/base/target_state.h"

namespace vitrail {
namespace {

Texture drawnTexture(glm::ivec2 size, DrawnImage::Format format, const TextureOptions& options) {
  auto state = std::make_shared<TextureState>();
  state->pixels = DrawnImage{size, format};
  state->options = options;
  return Internal::wrap<Texture>(std::move(state));
}

void checkTargetSize(glm::ivec2 size) {
  require(size.x >= 0 && size.y >= 0, "a render target's size must not be negative");
}

const RenderTargetState& withTextures(const RenderTarget& target) {
  require(!stateOf(target).hostFramebuffer, "a host's framebuffer has no textures of Vitrail's");
  return stateOf(target);
}

}  // namespace

RenderTarget::RenderTarget(const RenderTargetOptions& options) : Shared(std::make_shared<RenderTargetState>()) {
  checkTargetSize(options.size);
  require(options.samples >= 1, "a render target needs at least one sample a pixel");
  require(options.texture.anisotropy >= 1, "a texture's anisotropy must be at least 1");
  RenderTargetState& state = stateOf(*this);
  state.options = options;
  const bool halfFloat = options.format == TargetFormat::rgba16f;
  if (halfFloat) state.options.texture.colorSpace = ColorSpace::linear;
  state.color = drawnTexture(options.size, halfFloat ? DrawnImage::Format::rgba16f : DrawnImage::Format::rgba8,
                             state.options.texture);
  state.depth =
      drawnTexture(options.size, DrawnImage::Format::depthStencil,
                   {ColorSpace::linear, Wrap::clamp, Wrap::clamp, Filter::nearest, Filter::nearest, Mipmaps::none});
}

RenderTarget RenderTarget::adopt(const HostFramebuffer& framebuffer) {
  checkTargetSize(framebuffer.size);
  auto state = std::make_shared<RenderTargetState>();
  state->options.size = framebuffer.size;
  state->hostFramebuffer = framebuffer.name;
  return Internal::wrap<RenderTarget>(std::move(state));
}

void RenderTarget::resize(glm::ivec2 size) {
  checkTargetSize(size);
  RenderTargetState& state = stateOf(*this);
  if (std::exchange(state.options.size, size) == size || state.hostFramebuffer) return;
  state.markChanged();
  for (TextureState* texture : {&stateOf(state.color), &stateOf(state.depth)}) {
    std::get<DrawnImage>(texture->pixels).size = size;
    texture->markChanged();
  }
}

glm::ivec2 RenderTarget::size() const { return stateOf(*this).options.size; }
Texture RenderTarget::color() const { return withTextures(*this).color; }

Texture RenderTarget::depth() const {
  withTextures(*this).depthIsWanted = true;
  return stateOf(*this).depth;
}

}  // namespace vitrail
