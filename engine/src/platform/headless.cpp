#include <vitrail/platform/headless.h>

#include "core/internal.h"
#include "platform/sdl_context.h"

namespace vitrail {
namespace {

glm::ivec2 checkedPictureSize(glm::ivec2 size) {
  require(size.x > 0 && size.y > 0, "a headless picture needs at least one pixel");
  return size;
}

class HeadlessContext final : public SdlContext {
 public:
  // The window only carries the context; renderers draw into framebuffers of their own.
  explicit HeadlessContext(const HeadlessOptions& chosen)
      : SdlContext({"Vitrail", {16, 16}, 1, false}), options(chosen) {
    checkedPictureSize(options.size);
    require(options.samples >= 1, "a picture needs at least one sample a pixel");
  }

  [[nodiscard]] glm::ivec2 pixelSize() const override { return options.size; }
  [[nodiscard]] int offscreenSamples() const override { return options.samples; }

  HeadlessOptions options;
};

}  // namespace

Headless::Headless(const HeadlessOptions& options) : Canvas(std::make_shared<HeadlessContext>(options)) {}

void Headless::resize(glm::ivec2 size) {
  static_cast<HeadlessContext&>(Internal::implementation<Canvas>(*this)).options.size = checkedPictureSize(size);
}

}  // namespace vitrail
