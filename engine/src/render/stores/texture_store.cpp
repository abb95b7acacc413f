#include "render/stores/texture_store.h"

#include <vitrail/io/image_file.h>

#include <cstring>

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

/// As OpenGL wants it: bottom row first, and RGBA, since it has no sRGB format for grey.
template <class Value>
void copyForGl(const BasicImage<Value>& image, Value* out) {
  const auto channels = static_cast<std::size_t>(image.channels);
  const auto width = static_cast<std::size_t>(image.width);
  const std::size_t step = channels >= 3 ? 1 : 0;
  const Value opaque = std::is_integral_v<Value> ? Value{255} : Value{1};
  for (auto row = static_cast<std::size_t>(image.height); row-- > 0; out += width * 4) {
    const Value* in = &image.values[row * width * channels];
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

GLenum formatOf(const DrawnImage& image, ColorSpace space) {
  if (image.format == DrawnImage::Format::depthStencil) return GL_DEPTH24_STENCIL8;
  if (image.format == DrawnImage::Format::rgba16f) return GL_RGBA16F;
  return space == ColorSpace::srgb ? GL_SRGB8_ALPHA8 : GL_RGBA8;
}

}  // namespace

void setSampling(const gl::Device& gl, const TextureOptions& options) {
  constexpr std::array kWraps{GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP_TO_EDGE};
  constexpr std::array kFilters{GL_NEAREST,
                                GL_LINEAR,
                                GL_NEAREST_MIPMAP_NEAREST,
                                GL_LINEAR_MIPMAP_NEAREST,
                                GL_NEAREST_MIPMAP_LINEAR,
                                GL_LINEAR_MIPMAP_LINEAR};
  const auto index = [](auto value) { return static_cast<std::size_t>(value); };
  gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, kWraps.at(index(options.wrapU)));
  gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, kWraps.at(index(options.wrapV)));
  gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, kFilters.at(index(options.magnify)));
  gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                   kFilters.at(2 * index(options.mipmaps) + index(options.minify)));
  if (gl.mostAnisotropy > 1)
    gl.TexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, std::min(options.anisotropy, gl.mostAnisotropy));
}

void allocatePixels(const gl::Device& gl, GLenum format, glm::ivec2 size) {
  std::pair<GLenum, GLenum> layout(GL_RGBA, GL_UNSIGNED_BYTE);
  if (format == GL_DEPTH24_STENCIL8) layout = {GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8};
  if (format == GL_DEPTH_COMPONENT32F) layout = {GL_DEPTH_COMPONENT, GL_FLOAT};
  gl.TexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), size.x, size.y, 0, layout.first, layout.second, nullptr);
}

void uploadTable(Gpu& gpu, gl::Texture& texture, std::vector<glm::vec4>& texels, int width) {
  const auto rowLength = static_cast<std::size_t>(width);
  const std::size_t rows = (texels.size() + rowLength - 1) / rowLength;
  if (rows > static_cast<std::size_t>(gpu.gl.largestTexture)) {
    throw Error(ErrorCode::limitExceeded, "joints or morph targets take more than the driver's largest texture");
  }
  texels.resize(rows * rowLength);
  if (!texture) texture = gl::Texture(gpu.gl);
  gpu.state.editTexture(GL_TEXTURE_2D, texture.name());
  setSampling(gpu.gl, {.magnify = Filter::nearest, .minify = Filter::nearest, .mipmaps = Mipmaps::none});
  gpu.gl.TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, width, static_cast<GLsizei>(rows), 0, GL_RGBA, GL_FLOAT,
                    texels.data());
}

GLuint TextureStore::nameOf(const Texture& texture) {
  const std::shared_ptr<TextureState>& state = Internal::pointer(texture ? texture : white_);
  Copy& copy = copies_[state];
  if (copy.revision != state->revision()) update(copy, *state);
  if (copy.source && copy.sinceLook.seconds() >= kReloadSeconds) reloadIfSaved(copy, *state);
  return copy.texture.name();
}

void TextureStore::update(Copy& copy, const TextureState& state) {
  if (!copy.texture) copy.texture = gl::Texture(gpu_.gl);
  gpu_.state.editTexture(GL_TEXTURE_2D, copy.texture.name());
  setSampling(gpu_.gl, state.options);
  std::visit(
      [&]<class Pixels>(const Pixels& pixels) {
        if constexpr (std::is_same_v<Pixels, DrawnImage>) {
          allocatePixels(gpu_.gl, formatOf(pixels, state.options.colorSpace),
                         glm::clamp(pixels.size, 1, gpu_.gl.largestTexture));
        } else {
          upload(copy, state, *pixels);
        }
      },
      state.pixels);
  copy.source = gpu_.options.reloadFiles ? state.source : std::nullopt;
  copy.revision = state.revision();
}

void TextureStore::reloadIfSaved(Copy& copy, const TextureState& state) {
  copy.sinceLook.lap();
  if (!copy.source->changed()) return;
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
  const gl::Device& gl = gpu_.gl;
  BasicImage<Value> smaller;
  const BasicImage<Value>* image = &whole;
  while (std::max(image->width, image->height) > gl.largestTexture) image = &(smaller = halvedImage(*image));
  if (image != &whole) {
    gpu_.warn((state.source ? shown(state.source->file()) + ": " : "") + "a texture of " + std::to_string(whole.width) +
              "x" + std::to_string(whole.height) + " is scaled down, since the driver takes " +
              std::to_string(gl.largestTexture) + " pixels a side");
  }
  constexpr bool kFloat = std::is_same_v<Value, float>;
  const glm::ivec2 size(image->width, image->height);
  const std::pair<glm::ivec2, GLenum> storage(size, kFloat ? GL_RGBA32F : formatOf({}, state.options.colorSpace));
  if (std::exchange(copy.storage, storage) != storage) allocatePixels(gl, storage.second, size);

  // From a fresh buffer, the driver can copy when the GPU is ready, and nobody waits.
  const std::size_t bytes = static_cast<std::size_t>(size.x) * static_cast<std::size_t>(size.y) * 4 * sizeof(Value);
  const gl::Buffer staging(gl);
  gl.BindBuffer(GL_PIXEL_UNPACK_BUFFER, staging.name());
  gl.BufferData(GL_PIXEL_UNPACK_BUFFER, static_cast<GLsizeiptr>(bytes), nullptr, GL_STREAM_DRAW);
  void* mapped = gl.MapBufferRange(GL_PIXEL_UNPACK_BUFFER, 0, static_cast<GLsizeiptr>(bytes),
                                   GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT);
  if (!mapped) throw Error(ErrorCode::limitExceeded, "the driver has no memory left for a texture");
  copyForGl(*image, static_cast<Value*>(mapped));
  gl.UnmapBuffer(GL_PIXEL_UNPACK_BUFFER);
  gl.TexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size.x, size.y, GL_RGBA, kFloat ? GL_FLOAT : GL_UNSIGNED_BYTE, nullptr);
  gl.BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
  if (state.options.mipmaps != Mipmaps::none) gl.GenerateMipmap(GL_TEXTURE_2D);
  gpu_.stats.uploadedBytes += bytes;
}

}  // namespace vitrail
