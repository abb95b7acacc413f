#include "render/resources/texture_store.h"

#include <vitrail/io/image_file.h>

#include <cstring>

#include "gl/framebuffer.h"
#include "shader/user_shader.h"

namespace vitrail {
namespace {

template <class Value>
BasicImage<Value> halvedImage(const BasicImage<Value>& image) {
  BasicImage<Value> half{(image.width + 1) / 2, (image.height + 1) / 2, 4};
  for (int y = 0; y < image.height; y += 2) {
    for (int x = 0; x < image.width; x += 2) {
      const int right = std::min(x + 1, image.width - 1);
      const int below = std::min(y + 1, image.height - 1);
      const glm::vec4 sum = glm::vec4(image.at(x, y)) + glm::vec4(image.at(right, y)) + glm::vec4(image.at(x, below)) +
                            glm::vec4(image.at(right, below));
      for (int channel = 0; channel < 4; ++channel) half.values.push_back(static_cast<Value>(sum[channel] / 4));
    }
  }
  return half;
}

/// As OpenGL wants it: bottom row first but in a cube or volume, and RGBA, since it has no sRGB format for grey.
template <class Value>
void copyForGl(const BasicImage<Value>& image, Value* out, bool topFirst = false) {
  const auto channels = static_cast<std::size_t>(image.channels);
  const auto width = static_cast<std::size_t>(image.width);
  const std::size_t step = channels >= 3 ? 1 : 0;
  const Value opaque = std::is_integral_v<Value> ? Value{255} : Value{1};
  for (int y = 0; y < image.height; ++y, out += width * 4) {
    const Value* in = &image.values[static_cast<std::size_t>(topFirst ? y : image.height - 1 - y) * width * channels];
    if (channels == 4) {
      std::memcpy(out, in, width * 4 * sizeof(Value));
      continue;
    }
    for (std::size_t x = 0; x < width; ++x, in += channels) {
      const std::array pixel{in[0], in[step], in[2 * step], channels == 2 ? in[1] : opaque};
      std::memcpy(out + x * 4, pixel.data(), sizeof pixel);
    }
  }
}

gl::Format formatOf(const DrawnImage& image, ColorSpace space) {
  if (image.format == DrawnImage::Format::depthStencil) return gl::Format::depth24Stencil8;
  if (image.format == DrawnImage::Format::rgba16f) return gl::Format::rgba16f;
  return space == ColorSpace::srgb ? gl::Format::srgba8 : gl::Format::rgba8;
}

}  // namespace

const gl::Texture& TextureStore::copyOf(const Texture& texture) {
  const std::shared_ptr<TextureState>& state = Internal::pointer(texture ? texture : white_);
  Copy& copy = copies_[state];
  if (copy.revision != state->revision()) update(copy, *state);
  if (copy.source && (copy.saved || copy.sinceLook.seconds() >= kReloadSeconds)) reloadIfSaved(copy, *state);
  return copy.texture;
}

const gl::Texture& TextureStore::undecodedCopyOf(const Texture& texture) {
  const auto* image = texture ? std::get_if<std::shared_ptr<const Image>>(&stateOf(texture).pixels) : nullptr;
  if (!image || texture.options().colorSpace == ColorSpace::linear) return copyOf(texture);
  Texture& twin = copies_[Internal::pointer(texture)].undecoded;
  if (!twin || std::get<std::shared_ptr<const Image>>(stateOf(twin).pixels) != *image) {
    TextureOptions options = texture.options();
    options.colorSpace = ColorSpace::linear;
    twin = makeTexture(*image, options);
  }
  return copyOf(twin);
}

bool TextureStore::noticesSave() {
  bool any = false;
  copies_.forEach([&](const TextureState&, Copy& copy) {
    if (copy.source && copy.source->changed()) any = copy.saved = true;
  });
  return any;
}

std::uint64_t TextureStore::versionOf(const Texture& texture) {
  copyOf(texture);
  return copies_[Internal::pointer(texture)].version;
}

void TextureStore::update(Copy& copy, const TextureState& state) {
  ++copy.version;
  if (!copy.texture) copy.texture = gl::Texture(gpu_.device);
  std::visit(
      [&]<class Pixels>(const Pixels& pixels) {
        if constexpr (std::is_same_v<Pixels, DrawnImage>) {
          allocateBlank(copy.texture, pixels, state.options);
          if (pixels.format != DrawnImage::Format::depthStencil) copy.background = glm::vec3(0);
        } else if constexpr (requires { pixels.front(); }) {
          uploadCube(copy.texture, pixels, state.options);
        } else {
          upload(copy, state, *pixels);
        }
      },
      state.pixels);
  copy.texture.setSampling(state.options);
  if (state.options.mipmaps != Mipmaps::none) copy.texture.generateMipmaps();
  copy.source = gpu_.options.reloadFiles ? state.source : std::nullopt;
  copy.revision = state.revision();
}

void TextureStore::allocateBlank(gl::Texture& texture, const DrawnImage& image, const TextureOptions& options) {
  const gl::Format format = formatOf(image, options.colorSpace);
  texture.allocate({glm::clamp(image.size, 1, gpu_.capabilities().largestTexture), format});
  const bool isDepth = gl::holdsDepth(format);
  gl::Framebuffer(gpu_.device, isDepth ? nullptr : &texture, isDepth ? &texture : nullptr).ref().clear(gl::kBlank);
}

void TextureStore::reloadIfSaved(Copy& copy, const TextureState& state) {
  copy.sinceLook.lap();
  if (!std::exchange(copy.saved, false) && !copy.source->changed()) return;
  try {
    const Texture saved = loadTexture(copy.source->file(), state.options, state.limits);
    update(copy, stateOf(saved));
    copy.revision = state.revision();
  } catch (const Error& error) {
    report(gpu_.options.log, Severity::error, error.what());
  }
}

template <class Value>
void TextureStore::upload(Copy& copy, const TextureState& state, const BasicImage<Value>& whole) {
  const int largest = gpu_.capabilities().largestTexture;
  BasicImage<Value> smaller;
  const BasicImage<Value>* image = &whole;
  while (state.slices == 0 && std::max(image->width, image->height) > largest) image = &(smaller = halvedImage(*image));
  if (image != &whole) {
    gpu_.warn((state.source ? shown(state.source->file()) + ": " : "") + "a texture of " + std::to_string(whole.width) +
              "x" + std::to_string(whole.height) + " is scaled down, since the driver takes " +
              std::to_string(largest) + " pixels a side");
  }
  constexpr bool kFloat = std::is_same_v<Value, float>;
  const glm::ivec2 size(image->width, image->height);
  // From a fresh buffer, the driver can copy when the GPU is ready, and nobody waits.
  const std::size_t bytes = static_cast<std::size_t>(size.x) * static_cast<std::size_t>(size.y) * 4 * sizeof(Value);
  const gl::Buffer staging(gpu_.device, bytes, Usage::stream);
  copyForGl(*image, reinterpret_cast<Value*>(staging.map(0, bytes).data()), state.slices > 0);
  staging.unmap();
  copy.texture.allocate({.size = {size.x, size.y / std::max(state.slices, 1)},
                         .format = kFloat ? gl::Format::rgba32f : formatOf({}, state.options.colorSpace),
                         .layers = state.slices,
                         .volume = state.slices > 0});
  copy.texture.write(staging);
  gpu_.stats.uploadedBytes += bytes;
}

template <class Value>
void TextureStore::uploadCube(gl::Texture& texture, const CubeFaces<Value>& faces, const TextureOptions& options) {
  const int side = faces.front()->width;
  if (const int largest = gpu_.capabilities().largestCube; side > largest) {
    throw Error(ErrorCode::limitExceeded, "a cube map of " + std::to_string(side) +
                                              " pixels a side is too large: the driver takes " +
                                              std::to_string(largest));
  }
  const std::size_t values = 4 * static_cast<std::size_t>(side) * static_cast<std::size_t>(side);
  const gl::Buffer staging(gpu_.device, faces.size() * values * sizeof(Value), Usage::stream);
  auto* out = reinterpret_cast<Value*>(staging.map(0, staging.size()).data());
  for (std::size_t i = 0; i < faces.size(); ++i) copyForGl(*faces[i], out + i * values, true);
  staging.unmap();
  texture.allocate({.size = glm::ivec2(side),
                    .format = std::is_same_v<Value, float> ? gl::Format::rgba32f : formatOf({}, options.colorSpace),
                    .cube = true});
  texture.write(staging);
  gpu_.stats.uploadedBytes += staging.size();
}

}  // namespace vitrail
