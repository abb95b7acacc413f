#include "render/drawing/pixel_reader.h"

#include <algorithm>
#include <random>

#include "asset/flip_rows.h"

namespace vitrail {
namespace {

Rect areaToRead(const Destination& source, const ReadOptions& options) {
  const Rect area = options.area.value_or(source.whole());
  require(std::min({area.x, area.y, area.width, area.height}) >= 0 && area.width <= source.size.x - area.x &&
              area.height <= source.size.y - area.y,
          "the area to read reaches beyond the target");
  return area;
}

std::size_t pixelsIn(const Rect& area) {
  return static_cast<std::size_t>(area.width) * static_cast<std::size_t>(area.height);
}

template <class Value>
BasicImage<Value> blankImage(const Rect& area, int channels) {
  return {area.width, area.height, channels, std::vector<Value>(pixelsIn(area) * static_cast<std::size_t>(channels))};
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

Image PixelReader::readColor(const Destination& source, const ReadOptions& options) {
  const Rect area = areaToRead(source, options);
  Image image = blankImage<std::uint8_t>(area, 4);
  if (!image.values.empty()) resolver_.resolveNow(source, area, gl::Aspect::color).readColor(area, image.values);
  return finished(std::move(image), options.straightAlpha);
}

FloatImage PixelReader::readFloatColor(const Destination& source, const ReadOptions& options) {
  const Rect area = areaToRead(source, options);
  FloatImage image = blankImage<float>(area, 4);
  if (!image.values.empty()) resolver_.resolveNow(source, area, gl::Aspect::color).readColor(area, image.values);
  flipRows(image);
  for (std::size_t i = 0; options.straightAlpha && i < image.values.size(); i += 4) {
    const float alpha = image.values[i + 3];
    for (float& value : std::span(image.values).subspan(i, 3)) value /= alpha > 0 ? alpha : 1;
  }
  return image;
}

FloatImage PixelReader::readDepth(const Destination& source, const ReadOptions& options) {
  const Rect area = areaToRead(source, options);
  require(source.hasDepth(), "the target has no depth buffer");
  FloatImage image = blankImage<float>(area, 1);
  if (!image.values.empty()) resolver_.resolveNow(source, area, gl::Aspect::depth).readDepth(area, image.values);
  flipRows(image);
  return image;
}

PendingPixels PixelReader::request(const Destination& source, const ReadOptions& options) {
  const Rect area = areaToRead(source, options);
  gl::Buffer buffer = gl::Buffer::forReading(gpu_.device, 4 * pixelsIn(area));
  if (buffer.size() > 0) resolver_.resolveNow(source, area, gl::Aspect::color).readColor(area, buffer);
  // A random start makes one renderer refuse the handles of another.
  lastGeneration_ = (lastGeneration_ == 0 ? std::random_device()() : lastGeneration_ + 2) | 1U;
  const std::uint32_t slot =
      requests_.add({lastGeneration_, std::move(buffer), gl::Fence(gpu_.device), area, options.straightAlpha});
  gpu_.device.flush();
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
  request.buffer.read(std::as_writable_bytes(std::span(image.values)));
  const bool straightAlpha = request.straightAlpha;
  requests_.release(Internal::slot(pending));
  return finished(std::move(image), straightAlpha);
}

}  // namespace vitrail
