#include "render/pixel_reader.h"

#include <algorithm>
#include <random>

namespace vitrail {
namespace {

template <class Value>
BasicImage<Value> blankImage(const Rect& area, int channels) {
  const std::size_t pixels = static_cast<std::size_t>(area.width) * static_cast<std::size_t>(area.height);
  return {area.width, area.height, channels, std::vector<Value>(pixels * static_cast<std::size_t>(channels))};
}

template <class Value>
void flipRows(BasicImage<Value>& image) {
  const std::ptrdiff_t row = std::ptrdiff_t{image.width} * image.channels;
  const auto start = image.values.begin();
  for (int y = 0; y < image.height / 2; ++y)
    std::swap_ranges(start + y * row, start + (y + 1) * row, start + (image.height - 1 - y) * row);
}

Image finished(Image image, bool straightAlpha) {
  flipRows(image);
  for (std::size_t i = 0; straightAlpha && i < image.values.size(); i += 4) {
    const unsigned alpha = image.values[i + 3];
    if (alpha == 0 || alpha == 255) continue;
    for (std::uint8_t& value : std::span(image.values).subspan(i, 3))
      value = static_cast<std::uint8_t>(std::min((value * 255U + alpha / 2) / alpha, 255U));
  }
  return image;
}

}  // namespace

Rect PixelReader::prepare(const Destination& source, const ReadOptions& options, bool depth) {
  const Rect area = options.area.value_or(Rect{0, 0, source.size.x, source.size.y});
  require(std::min({area.x, area.y, area.width, area.height}) >= 0 && area.width <= source.size.x - area.x &&
              area.height <= source.size.y - area.y,
          "the area to read reaches beyond the target");
  gpu_.state.bindFramebuffer(source.framebuffer);
  require(!depth || hasDepth(gpu_.gl, source.framebuffer == 0), "the target has no depth buffer");
  if (area.width > 0 && area.height > 0) targets_.bindForReading(source, area, depth);
  return area;
}

Image PixelReader::readColor(const Destination& source, const ReadOptions& options) {
  const Rect area = prepare(source, options, false);
  Image image = blankImage<std::uint8_t>(area, 4);
  if (!image.values.empty())
    gpu_.gl.ReadPixels(area.x, area.y, area.width, area.height, GL_RGBA, GL_UNSIGNED_BYTE, image.values.data());
  return finished(std::move(image), options.straightAlpha);
}

FloatImage PixelReader::readDepth(const Destination& source, const ReadOptions& options) {
  const Rect area = prepare(source, options, true);
  FloatImage image = blankImage<float>(area, 1);
  if (!image.values.empty())
    gpu_.gl.ReadPixels(area.x, area.y, area.width, area.height, GL_DEPTH_COMPONENT, GL_FLOAT, image.values.data());
  flipRows(image);
  return image;
}

PendingPixels PixelReader::request(const Destination& source, const ReadOptions& options) {
  const gl::Device& gl = gpu_.gl;
  const Rect area = prepare(source, options, false);
  gl::Buffer buffer(gl);
  gl.BindBuffer(GL_PIXEL_PACK_BUFFER, buffer.name());
  gl.BufferData(GL_PIXEL_PACK_BUFFER, GLsizeiptr{4} * area.width * area.height, nullptr, GL_STREAM_READ);
  if (area.width > 0 && area.height > 0)
    gl.ReadPixels(area.x, area.y, area.width, area.height, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  gl.BindBuffer(GL_PIXEL_PACK_BUFFER, 0);
  // A random start makes one renderer refuse the handles of another.
  lastGeneration_ = (lastGeneration_ == 0 ? std::random_device()() : lastGeneration_ + 2) | 1U;
  const std::uint32_t slot =
      requests_.add({lastGeneration_, std::move(buffer), gl::Fence(gl), area, options.straightAlpha});
  gl.Flush();
  return Internal::handle<PendingPixelsTag>(slot, lastGeneration_);
}

PixelReader::Request& PixelReader::requestOf(PendingPixels pending) {
  const std::uint32_t slot = Internal::slot(pending);
  if (!pending || slot >= requests_.extent() || requests_[slot].generation != Internal::generation(pending)) {
    throw Error(ErrorCode::staleHandle, "these pixels were taken already, or belong to another renderer");
  }
  return requests_[slot];
}

bool PixelReader::ready(PendingPixels pending) { return requestOf(pending).fence.passed(); }

Image PixelReader::take(PendingPixels pending) {
  const Request& request = requestOf(pending);
  Image image = blankImage<std::uint8_t>(request.area, 4);
  gpu_.gl.BindBuffer(GL_PIXEL_PACK_BUFFER, request.buffer.name());
  gpu_.gl.GetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, std::ssize(image.values), image.values.data());

  const bool straightAlpha = request.straightAlpha;
  requests_.release(Internal::slot(pending));
  return finished(std::move(image), straightAlpha);
}

}  // namespace vitrail
