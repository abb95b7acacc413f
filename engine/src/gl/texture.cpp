#include "gl/texture.h"

#include <vitrail/core/error.h>

#include <algorithm>

namespace vitrail::gl {
namespace {

std::array<std::pair<GLenum, GLint>, 5> parametersOf(const TextureOptions& options) {
  constexpr std::array kWraps{GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP_TO_EDGE};
  constexpr std::array kFilters{GL_NEAREST,
                                GL_LINEAR,
                                GL_NEAREST_MIPMAP_NEAREST,
                                GL_LINEAR_MIPMAP_NEAREST,
                                GL_NEAREST_MIPMAP_LINEAR,
                                GL_LINEAR_MIPMAP_LINEAR};
  const auto index = [](auto value) { return static_cast<std::size_t>(value); };
  return {{{GL_TEXTURE_WRAP_S, kWraps.at(index(options.wrapU))},
           {GL_TEXTURE_WRAP_T, kWraps.at(index(options.wrapV))},
           {GL_TEXTURE_WRAP_R, kWraps.at(index(options.wrapV))},
           {GL_TEXTURE_MAG_FILTER, kFilters.at(index(options.magnify))},
           {GL_TEXTURE_MIN_FILTER, kFilters.at(2 * index(options.mipmaps) + index(options.minify))}}};
}

}  // namespace

Sampler::Sampler(Device& device, const TextureOptions& options) : Object(device) {
  for (const auto& [parameter, value] : parametersOf(options)) api().SamplerParameteri(name(), parameter, value);
  label("Vitrail sampler");
}

bool holdsStencil(Format format) {
  return format == Format::depth24Stencil8 || format == static_cast<Format>(GL_DEPTH32F_STENCIL8);
}

bool holdsDepth(Format format) {
  const auto name = static_cast<GLenum>(format);
  return holdsStencil(format) || format == Format::depth32f ||
         (name >= GL_DEPTH_COMPONENT16 && name <= GL_DEPTH_COMPONENT32);
}

void Texture::allocate(const TextureShape& shape) {
  if (std::exchange(shape_, shape) == shape) return;
  const auto [size, format, samples, layers, cube, volume] = shape;
  if (cube) target_ = GL_TEXTURE_CUBE_MAP;
  if (layers > 0) target_ = volume ? GL_TEXTURE_3D : GL_TEXTURE_2D_ARRAY;
  if (samples > 1) target_ = GL_TEXTURE_2D_MULTISAMPLE;
  edit();
  device().allocated = true;
  label("Vitrail texture");
  // No pixels are passed, but their layout must still suit the format.
  std::pair<GLenum, GLenum> layout(GL_RGBA, GL_UNSIGNED_BYTE);
  if (format == Format::rgba32ui) layout = {GL_RGBA_INTEGER, GL_UNSIGNED_INT};
  if (holdsDepth(format)) layout = {GL_DEPTH_COMPONENT, GL_FLOAT};
  if (holdsStencil(format)) layout = {GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8};
  const auto stored = static_cast<GLint>(format);
  if (samples > 1) {
    api().TexImage2DMultisample(target_, samples, static_cast<GLenum>(format), size.x, size.y, GL_TRUE);
  } else if (layers > 0) {
    api().TexImage3D(target_, 0, stored, size.x, size.y, layers, 0, layout.first, layout.second, nullptr);
  } else {
    for (GLenum face = 0; face < (cube ? 6U : 1U); ++face)
      api().TexImage2D(cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : target_, 0, stored, size.x, size.y, 0,
                       layout.first, layout.second, nullptr);
  }
}

void Texture::show(const Buffer& buffer) {
  target_ = GL_TEXTURE_BUFFER;
  edit();
  label("Vitrail instances");
  api().TexBuffer(target_, GL_RGBA32UI, buffer.name());
}

void Texture::setSampling(const TextureOptions& options) const {
  const Api& gl = api();
  edit();
  for (const auto& [parameter, value] : parametersOf(options)) gl.TexParameteri(target_, parameter, value);
  // With anisotropy a driver may ignore the filters, and blur what was meant to stay sharp.
  const bool isSharp = options.magnify == Filter::nearest || options.minify == Filter::nearest;
  if (const float most = device().capabilities().mostAnisotropy; most > 1)
    gl.TexParameterf(target_, GL_TEXTURE_MAX_ANISOTROPY_EXT, isSharp ? 1 : std::min(options.anisotropy, most));
}

void Texture::compareDepth() const {
  setSampling({.wrapU = Wrap::clamp, .wrapV = Wrap::clamp, .mipmaps = Mipmaps::none});
  api().TexParameteri(target_, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
}

void Texture::write(const Buffer& pixels) const {
  edit();
  api().BindBuffer(GL_PIXEL_UNPACK_BUFFER, pixels.name());
  const GLenum type = shape_.format == Format::rgba32f ? GL_FLOAT : GL_UNSIGNED_BYTE;
  if (shape_.volume) {
    api().TexSubImage3D(target_, 0, 0, 0, 0, shape_.size.x, shape_.size.y, shape_.layers, GL_RGBA, type, nullptr);
  } else {
    for (GLenum face = 0; face < (shape_.cube ? 6U : 1U); ++face) {
      api().TexSubImage2D(shape_.cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : target_, 0, 0, 0, shape_.size.x,
                          shape_.size.y, GL_RGBA, type, atOffset(face * (pixels.size() / 6)));
    }
  }
  api().BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

template <class Texel>
void Texture::writeRows(std::vector<Texel>& texels, int width, Format format, GLenum layout) {
  const auto rowLength = static_cast<std::size_t>(width);
  const std::size_t rows = (texels.size() + rowLength - 1) / rowLength;
  if (std::cmp_greater(rows, device().capabilities().largestTexture))
    throw Error(ErrorCode::limitExceeded,
                "joints, morph targets, lights or labels take more than the driver's largest texture");
  texels.resize(rows * rowLength);
  shape_ = {{width, rows}, format};
  setSampling({.magnify = Filter::nearest, .minify = Filter::nearest, .mipmaps = Mipmaps::none});
  label("Vitrail table");
  api().TexImage2D(target_, 0, static_cast<GLint>(format), width, shape_.size.y, 0, layout,
                   format == Format::r8 ? GL_UNSIGNED_BYTE : GL_FLOAT, texels.data());
}

void Texture::writeTable(std::vector<glm::vec4>& texels, int width) {
  writeRows(texels, width, Format::rgba32f, GL_RGBA);
}
void Texture::writeTable(std::vector<float>& texels, int width) { writeRows(texels, width, Format::r32f, GL_RED); }

void Texture::writeTable(std::vector<std::uint8_t>& texels, int width) { writeRows(texels, width, Format::r8, GL_RED); }

void Texture::writeTexels(std::size_t first, std::span<const glm::uvec4> texels) const {
  const auto width = static_cast<std::size_t>(shape_.size.x);
  edit();
  while (!texels.empty()) {
    const std::size_t columns = std::min(width - first % width, texels.size());
    const std::size_t rows = columns == width ? texels.size() / width : 1;
    const glm::ivec4 area(first % width, first / width, columns, rows);
    api().TexSubImage2D(target_, 0, area.x, area.y, area.z, area.w, GL_RGBA_INTEGER, GL_UNSIGNED_INT, texels.data());
    first += columns * rows;
    texels = texels.subspan(columns * rows);
  }
}

void Texture::generateMipmaps() const {
  edit();
  api().GenerateMipmap(target_);
}

}  // namespace vitrail::gl
