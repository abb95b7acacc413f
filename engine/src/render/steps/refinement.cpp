#include "render/steps/refinement.h"

#include <algorithm>

namespace vitrail {

int AccumulationBuffer::resume(const PreparedView& view, const Destination& destination) {
  Sum wanted{destination.framebuffer.name(),
             destination.size,
             drawnAreaOf(view.pass, destination),
             {gpu_.rehearses ? nullptr : &view.scene, view.layers}};
  sums_.remove_if(
      [&](const Sum& sum) { return sum.framebuffer == wanted.framebuffer && sum.framebufferSize != destination.size; });
  const auto keyOf = [](const Sum& sum) { return std::tie(sum.framebuffer, sum.area, sum.contents); };
  if (const auto found = std::ranges::find(sums_, keyOf(wanted), keyOf); found != sums_.end()) {
    sums_.splice(sums_.begin(), sums_, found);
  } else {
    sums_.push_front(std::move(wanted));
    makeRoom();
  }
  Sum& sum = sums_.front();
  sum.lastCall = calls_;
  if (sum.passes == view.pass.refinement.done) return sum.passes;
  for (const std::optional<Scratch>& image : sum.images) {
    if (image) image->framebuffer().clear(gl::kBlank);
  }
  return sum.passes = 0;
}

// A viewport that moves leaves a sum behind in each frame.
void AccumulationBuffer::makeRoom() {
  constexpr std::int64_t kMostPixels = 1 << 25;
  constexpr std::int64_t kLeastPixelsOfSum = 1 << 12;
  const auto pixelsOf = [&](const Sum& sum) {
    return std::max(std::int64_t{sum.area.width} * sum.area.height, kLeastPixelsOfSum);
  };
  std::int64_t room = std::max(kMostPixels, 4 * pixelsOf(sums_.front()));
  sums_.remove_if([&](const Sum& sum) { return (room -= pixelsOf(sum)) < 0; });
}

void AccumulationBuffer::recordAddition(const Scratch& image, ColorKind kind) {
  Sum& sum = sums_.front();
  std::optional<Scratch>& own = sum.images.at(static_cast<std::size_t>(kind));
  if (!own) own.emplace(gpu_.device, ScratchShape{{sum.area.width, sum.area.height}, gl::Format::rgba32f});
  Output output = outputOf(*own);
  output.state.blend = Blend{BlendFactor::one, BlendFactor::one, BlendFactor::one, BlendFactor::one};
  recorder_.drawScreen(
      "screen/scale.frag", nullptr, output,
      {{"vt_image", image.color.ref()}, {"vt_imageShift", glm::ivec2(sum.area.x, sum.area.y)}, {"vt_weight", 1.0F}});
}

void AccumulationBuffer::finishPass() {
  recorder_.execute();
  ++sums_.front().passes;
}

KindImages AccumulationBuffer::mean() const {
  const Sum& sum = sums_.front();
  KindImages mean{.corner = {sum.area.x, sum.area.y}, .weight = 1 / static_cast<float>(sum.passes)};
  std::ranges::transform(sum.images, mean.images.begin(),
                         [](const auto& image) { return image ? image->color.ref() : gl::TextureRef(); });
  return mean;
}

void AccumulationBuffer::recordMean(const Scratch& image, ColorKind kind) {
  const auto [images, corner, weight] = mean();
  recorder_.drawScreen(
      "screen/scale.frag", nullptr, {image.framebuffer(), {.viewport = sums_.front().area}},
      {{"vt_image", images.at(static_cast<std::size_t>(kind))}, {"vt_imageShift", -corner}, {"vt_weight", weight}});
}

void AccumulationBuffer::sweep() {
  constexpr std::uint64_t kIdleCalls = 4096;
  ++calls_;
  while (!sums_.empty() && sums_.back().lastCall + kIdleCalls < calls_) sums_.pop_back();
}

}  // namespace vitrail
