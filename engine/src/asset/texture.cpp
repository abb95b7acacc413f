#include <string>
#include <type_traits>
#include <utility>

#include "asset/texture_state.h"
#include "core/internal.h"

namespace vitrail {
namespace {

template <class Value>
std::shared_ptr<TextureState> makeTextureState(std::shared_ptr<const BasicImage<Value>> image,
                                               const TextureOptions& options) {
  validate(*image);
  require(options.anisotropy >= 1, "a texture's anisotropy must be at least 1");
  auto state = std::make_shared<TextureState>();
  state->pixels = std::move(image);
  state->options = options;
  return state;
}

template <class Value>
void replacePixels(TextureState& state, BasicImage<Value> image) {
  require(!std::holds_alternative<DrawnImage>(state.pixels), "a render target's texture is filled by drawing into it");
  validate(image);
  state.pixels = std::make_shared<const BasicImage<Value>>(std::move(image));
  state.source.reset();
  state.markChanged();
}

}  // namespace

template <class Value>
void validate(const BasicImage<Value>& image) {
  require(image.width > 0 && image.height > 0, "an image needs at least one pixel");
  require(image.channels >= 1 && image.channels <= 4, "an image has 1 to 4 channels");
  const std::size_t expected = static_cast<std::size_t>(image.width) * static_cast<std::size_t>(image.height) *
                               static_cast<std::size_t>(image.channels);
  if (image.values.size() != expected) {
    throw Error(ErrorCode::invalidArgument, "an image of this size needs " + std::to_string(expected) +
                                                " values, but has " + std::to_string(image.values.size()));
  }
}

template <class Value>
glm::vec<4, Value> BasicImage<Value>::at(int x, int y) const {
  validate(*this);
  require(x >= 0 && x < width && y >= 0 && y < height, "the pixel lies outside the image");
  const auto index = static_cast<std::size_t>(y) * static_cast<std::size_t>(width) + static_cast<std::size_t>(x);
  const Value* pixel = &values[index * static_cast<std::size_t>(channels)];
  const Value opaque = std::is_integral_v<Value> ? Value{255} : Value{1};
  const Value alpha = channels % 2 == 0 ? pixel[channels - 1] : opaque;
  if (channels <= 2) return {pixel[0], pixel[0], pixel[0], alpha};
  return {pixel[0], pixel[1], pixel[2], alpha};
}

template struct BasicImage<std::uint8_t>;
template struct BasicImage<float>;
template void validate(const Image&);
template void validate(const FloatImage&);

Texture makeTexture(std::shared_ptr<const Image> image, const TextureOptions& options) {
  return Internal::wrap<Texture>(makeTextureState(std::move(image), options));
}

Texture::Texture(Image image, const TextureOptions& options)
    : Shared(makeTextureState(std::make_shared<const Image>(std::move(image)), options)) {}

Texture::Texture(FloatImage image, const TextureOptions& options)
    : Shared(makeTextureState(std::make_shared<const FloatImage>(std::move(image)), options)) {}

void Texture::replace(Image image) { replacePixels(stateOf(*this), std::move(image)); }

void Texture::replace(FloatImage image) { replacePixels(stateOf(*this), std::move(image)); }

glm::ivec2 Texture::size() const {
  return std::visit(
      []<class Pixels>(const Pixels& pixels) {
        if constexpr (std::is_same_v<Pixels, DrawnImage>) {
          return pixels.size;
        } else {
          return glm::ivec2(pixels->width, pixels->height);
        }
      },
      stateOf(*this).pixels);
}

const TextureOptions& Texture::options() const { return stateOf(*this).options; }

}  // namespace vitrail
