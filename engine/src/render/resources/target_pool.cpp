#include "render/resources/target_pool.h"

#include <algorithm>

namespace vitrail {

Scratch::Scratch(gl::Device& device, const ScratchShape& ownShape) : shape(ownShape) {
  if (std::max(shape.size.x, shape.size.y) > device.capabilities().largestTexture)
    throw Error(ErrorCode::limitExceeded, "the picture is larger than the driver's largest texture");
  const auto make = [&](gl::Texture& texture, gl::Format format, Filter filter, bool mipmaps) -> const gl::Texture* {
    if (format == gl::Format::none) return nullptr;
    texture = gl::Texture(device);
    texture.allocate({shape.size, format, shape.samples});
    if (shape.samples == 1) {
      texture.setSampling(
          {ColorSpace::linear, Wrap::clamp, Wrap::clamp, filter, filter, mipmaps ? Mipmaps::linear : Mipmaps::none});
    }
    return &texture;
  };
  around = gl::Framebuffer(device, make(color, shape.color, Filter::linear, shape.mipmaps),
                           make(depth, shape.depth, Filter::nearest, false));
  framebuffer().clear(gl::kBlank);
  if (shape.samples > 1) samples = framebuffer().samples();
}

TargetPool::Lease TargetPool::borrow(const ScratchShape& shape) {
  const auto idle =
      std::ranges::find_if(entries_, [&](const Entry& entry) { return !entry.lent && entry.scratch.shape == shape; });
  if (idle == entries_.end()) {
    makeRoomFor(shape);
    entries_.push_front({Scratch(gpu_.device, shape)});
  } else {
    entries_.splice(entries_.begin(), entries_, idle);
  }
  Entry& entry = entries_.front();
  entry.lastPass = gpu_.passNumber;
  entry.lent = true;
  return {&entry.scratch, {&entry.lent}};
}

// A window that is being resized would leave some behind at each size.
void TargetPool::makeRoomFor(const ScratchShape& shape) {
  const auto pixelsOf = [](const ScratchShape& own) { return std::int64_t{own.size.x} * own.size.y; };
  std::int64_t largest = pixelsOf(shape);
  for (const Entry& entry : entries_) largest = std::max(largest, pixelsOf(entry.scratch.shape));
  constexpr int kMostImages = 10 + kMostTransparencyLayers;
  std::int64_t room = kMostImages * largest;
  entries_.remove_if([&](const Entry& entry) {
    return (room -= pixelsOf(entry.scratch.shape)) < 0 && !entry.lent && entry.lastPass != gpu_.passNumber;
  });
}

void TargetPool::sweep() {
  constexpr std::uint64_t kIdlePasses = 256;
  entries_.remove_if([&](const Entry& entry) { return !entry.lent && entry.lastPass + kIdlePasses < gpu_.passNumber; });
}

}  // namespace vitrail
