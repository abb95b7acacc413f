#include "render/steps/transparency_layers.h"

#include "render/resources/pass_state.h"

namespace vitrail {

TransparencyLayers::Peeled TransparencyLayers::recordPeeling(const PreparedView& view, const Output& output) {
  if (view.pass.transparencyLayers < 2 || !view.list.has(Queue::translucent)) return {};
  Peeled peeled{this};
  count_ = static_cast<std::size_t>(view.pass.transparencyLayers);
  for (std::size_t i = 0; i < count_; ++i)
    layers_[i].distances = peeled.images[i].emplace(recorder_.borrow({view.size, gl::Format::r32f})).get();
  Output peeling = scratchOutputOf(view, output, *layers_[0].distances, Content::distances);
  peeling.state.blend = Blend{.operation = BlendOperation::min};
  peeling.blendCutoff = kFaintestAlpha;
  const auto callsWith = [&](const ShaderInputs& inputs) {
    return recorder_.recordCalls(view, view.list.batches(), Queue::translucent, peeling, inputs);
  };
  recorder_.later([this, peeling, nearest = callsWith({}), further = callsWith(ShaderInputs().with(Feature::layered))] {
    peel(peeling, nearest, further);
  });
  return peeled;
}

void TransparencyLayers::peel(Output output, const DrawCalls& nearest, const DrawCalls& further) {
  Rect area = output.state.viewport;
  ShaderInputs inputs;
  for (std::size_t i = 0; i < count_; ++i) {
    const Scratch& distances = *layers_[i].distances;
    output.framebuffer = distances.framebuffer();
    output.state.scissor = area;
    output.framebuffer.clear(kNoDistances);
    recorder_.scene().submit(i == 0 ? nearest : further, output, inputs);
    inputs.set("vt_layerBefore", distances.color.ref());
    layers_[i].area = area = recorder_.scene().software().filledPartOf(distances, area);
    if (area.width == 0) count_ = std::max<std::size_t>(i, 1);
  }
}

void TransparencyLayers::recordSurfaces(const PreparedView& view, Queue queues, const Output& output,
                                        const ShaderInputs& inputs) {
  const DrawCalls calls =
      recorder_.recordCalls(view, view.list.batches(), queues, output, ShaderInputs(inputs).with(Feature::layered));
  recorder_.later([this, calls, output, inputs] { submit(calls, output, inputs); });
}

void TransparencyLayers::submit(const DrawCalls& calls, Output output, ShaderInputs inputs) const {
  const std::optional<Rect> scissor = output.state.scissor;
  const auto textureOf = [&](std::size_t layer) { return layers_[layer].distances->color.ref(); };
  for (std::size_t layer = count_; layer-- > 0;) {
    const bool isFirst = layer == 0;
    const bool isLast = layer + 1 == count_;
    // With a pixel to spare, since llvmpipe's scissor cuts through the samples of those on its edge.
    const auto [x, y, width, height] = layers_[layer].area;
    const Rect area{output.state.viewport.x + x - 1, output.state.viewport.y + y - 1, width + 2, height + 2};
    // The nearest also takes the fragments that cover no pixel's centre.
    output.state.scissor = isFirst ? scissor : overlapOf(area, scissor.value_or(area));
    inputs.set("vt_layerBefore", textureOf(isFirst ? layer : layer - 1))
        .set("vt_layerHere", textureOf(layer))
        .set("vt_layerBehind", textureOf(isLast ? layer : layer + 1))
        .set("vt_layerEnds", glm::ivec2(isFirst, isLast));
    recorder_.scene().submit(calls, output, inputs);
  }
}

}  // namespace vitrail
