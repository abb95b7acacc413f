#include "render/steps/depth_feedback.h"

#include "render/steps/depth_first.h"

namespace vitrail {
namespace {

// These count how many times the viewport is covered.
constexpr double kLeastLayers = 4;      ///< By the boxes of the objects.
constexpr double kLayersInPart = 0.25;  ///< The same.
/// By the triangles. Reading depth takes as long as shading about half a layer, which bounds the loss.
constexpr double kLayersBetweenReadings = 4;

double layerAreaOf(const Rect& viewport) { return 1.0 * viewport.width * viewport.height; }

}  // namespace

bool DepthFeedback::plan(const Gpu& gpu, const PreparedView& view, const Output& output) {
  parts_.clear();
  const Rect& viewport = output.state.viewport;
  if (!view.tuning.readsBackCheaply || view.tuning.testsDepthBeforeShading(output.samples.count) || !view.lights ||
      !view.list.has(Queue::masked) || view.sort != SortOrder::automatic ||
      !std::isfinite(OcclusionCuller::leastOccluder(view)) || view.viewpoint.reversedDepth ||
      output.state.depthRange != DepthRange() || viewport.x < 0 || viewport.y < 0 ||
      output.samples.count > gpu.capabilities().mostTextureSamples)
    return false;
  const double pixelsPerUnit = view.pixelsPerUnit();
  double layers = 0;
  for (const DrawBatch& batch : view.list.batches()) {
    if (batch.queue != Queue::masked) continue;
    double partEnd = -1;
    for (std::uint32_t i = batch.first; i < batch.first + batch.count; ++i) {
      if (layers > partEnd) {
        parts_.push_back({i, 0, batch.queue});
        partEnd = layers + kLayersInPart;
      }
      ++parts_.back().count;
      layers +=
          pixelsOf(view.scene.placements[view.list.items()[i].row].bounds, view, pixelsPerUnit) / layerAreaOf(viewport);
    }
  }
  return (gpu.rehearses || layers > kLeastLayers) && output.framebuffer.format(gl::Aspect::depth) != gl::Format::none;
}

void DepthFeedback::record(Recorder& recorder, const PreparedView& view, const Output& output,
                           const ShaderInputs& inputs) {
  const Rect viewport = output.state.viewport;
  const TargetPool::Lease copy = recorder.borrow({.size = {viewport.x + viewport.width, viewport.y + viewport.height},
                                                  .depth = output.framebuffer.format(gl::Aspect::depth),
                                                  .samples = output.samples.count});
  const TargetPool::Lease tiles =
      recorder.borrow({DepthTiles::countFor({viewport.width, viewport.height}), gl::Format::r32f});
  const DrawCalls calls = recorder.recordCalls(view, parts_, Queue::masked, output, inputs);
  recorder.later([=, &recorder, &program = recorder.screenProgram("screen/farthest_depth.frag"), &depths = *copy,
                  &farthest = *tiles] {
    SoftwarePath& software = recorder.scene().software();
    const auto reduceDepth = [&] {
      recorder.screen().draw(program, nullptr, {farthest.framebuffer(), {.viewport = farthest.whole()}},
                             {{"vt_depthSamples", depths.depth.ref()},
                              {"vt_sampleCount", output.samples.count},
                              {"vt_tileSide", DepthTiles::kSide},
                              {"vt_firstPixel", glm::ivec2(viewport.x, viewport.y)}});
    };
    if (recorder.gpu().rehearses) reduceDepth();
    software.startTesting({viewport.width, viewport.height});
    for (std::size_t i = 0; i < calls.size(); ++i) {
      if (software.pixelsSinceReading() > kLayersBetweenReadings * layerAreaOf(viewport)) {
        output.framebuffer.blit(depths.framebuffer(), viewport, gl::Aspect::depth);
        reduceDepth();
        software.readDepthTiles(farthest);
      }
      recorder.scene().submit(calls[i], output, inputs);
    }
    software.stopTesting();
  });
}

}  // namespace vitrail
