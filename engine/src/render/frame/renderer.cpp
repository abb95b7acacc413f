#include <vitrail/render/renderer.h>

#include "core/text.h"
#include "render/drawing/pixel_reader.h"
#include "render/frame/context_link.h"
#include "render/frame/frame_drawer.h"
#include "render/frame/pass_checks.h"
#include "render/resources/pass_state.h"

namespace vitrail {
namespace {

RendererOptions withPreparationChosen(RendererOptions options, const Context* context) {
  const bool isWindow = context && context->offscreenSamples() == 0;
  if (options.preparation == Preparation::automatic)
    options.preparation = isWindow ? Preparation::background : Preparation::repeatable;
  return options;
}

Driver describeDriver(const gl::Capabilities& device) {
  return {device.renderer,       device.vendor,      device.version,         device.software,
          device.largestTexture, device.mostSamples, device.fragmentTextures};
}

}  // namespace

struct Renderer::Impl {
  struct OnExit {
    OnExit() = default;
    ~OnExit() {
      if (work) work();
    }
    OnExit(const OnExit&) = delete;
    OnExit& operator=(const OnExit&) = delete;
    OnExit(OnExit&&) = delete;
    OnExit& operator=(OnExit&&) = delete;

    std::function<void()> work;
  };

  Impl(const std::function<GlFunction(const char*)>& findFunction, const std::shared_ptr<Context>& context,
       RendererOptions options, bool restoresState = false)
      : gpu(findFunction, withPreparationChosen(std::move(options), context.get())), link(gpu, context, restoresState) {
    require(gpu.options.shadowMapSize >= 64, "a shadow map needs at least 64 pixels a side");
  }
  ~Impl() {
    try {
      if (const std::shared_ptr<Context> canvas = link.canvas()) afterwards.work = canvas->rememberCurrent();
      gpu.device.reach = link.reach();
    } catch (const std::exception&) {
      gpu.device.reach = gl::Reach::none;
    }
  }
  Impl(const Impl&) = delete;
  Impl& operator=(const Impl&) = delete;
  Impl(Impl&&) = delete;
  Impl& operator=(Impl&&) = delete;

  /// Brackets each call that uses OpenGL.
  [[nodiscard]] ContextLink::Visit visit() {
    recorder.discard();
    gpu.rehearses = false;
    return ContextLink::Visit(link);
  }

  /// Before each drawing.
  void catchUp() {
    stores.sweep();
    programs.sweep();
    recorder.scene().sweep();
    frame.sweep();
    resolver.publishDepths();
  }

  Destination destinationOf(const RenderTarget& target) {
    if (target) return stores.targets.destinationOf(target);
    const std::shared_ptr<Context> canvas = link.canvas();
    require(canvas != nullptr, "in a host's context, name a target: RenderTarget::adopt takes the host's framebuffer");
    if (canvas->offscreenSamples() == 0) return stores.targets.window(canvas->pixelSize());
    if (!offscreen) offscreen = RenderTarget({.samples = canvas->offscreenSamples()});
    offscreen.resize(canvas->pixelSize());
    return stores.targets.destinationOf(offscreen);
  }

  OnExit afterwards;  ///< It comes first, so that it runs once all GL objects are freed.
  Gpu gpu;
  ContextLink link;
  Driver driver = describeDriver(gpu.capabilities());
  Stores stores{gpu};
  ProgramStore programs{gpu};
  Recorder recorder{gpu, stores, programs};
  Resolver resolver{stores, recorder};
  FrameDrawer frame{gpu, stores, programs, recorder, resolver};
  PixelReader reader{gpu, resolver};
  RenderTarget offscreen;
};

Renderer::Renderer(const Canvas& canvas, RendererOptions options) {
  Context& context = Internal::implementation(canvas);
  context.makeCurrent();
  impl_ = std::make_unique<Impl>([&](const char* name) { return context.findFunction(name); }, canvas.impl_,
                                 std::move(options));
}

Renderer::Renderer(const HostContext& host, RendererOptions options)
    : impl_(std::make_unique<Impl>(host.findFunction, nullptr, std::move(options), host.restoresState)) {}

Renderer::~Renderer() = default;
Renderer::Renderer(Renderer&& other) noexcept = default;
Renderer& Renderer::operator=(Renderer&& other) noexcept = default;

Stats Renderer::render(const Scene& scene, const Camera& camera, const Pass& pass) {
  Impl& self = Internal::implementation(*this);
  validate(pass);
  const ContextLink::Visit visit = self.visit();
  self.catchUp();
  return self.frame.draw(Internal::implementation(scene), camera, pass, self.destinationOf(pass.target));
}

PrepareProgress Renderer::prepare(const Scene& scene, const Pass& pass, const PrepareOptions& options) {
  Impl& self = Internal::implementation(*this);
  validate(pass);
  require(options.seconds.value_or(0) >= 0, "the seconds for prepare must not be negative");
  const ContextLink::Visit visit = self.visit();
  self.catchUp();
  return self.frame.prepare(Internal::implementation(scene), pass, self.destinationOf(pass.target), options.seconds);
}

PixelData Renderer::renderData(const Scene& scene, const Camera& camera, const Pass& pass) {
  Impl& self = Internal::implementation(*this);
  validate(pass);
  const ContextLink::Visit visit = self.visit();
  self.catchUp();
  const Rect viewport = pass.viewport ? *pass.viewport : self.destinationOf(pass.target).whole();
  return self.frame.drawData(Internal::implementation(scene), camera, pass, {viewport.width, viewport.height});
}

const Driver& Renderer::driver() const { return Internal::implementation(*this).driver; }

FloatImage Renderer::readFloatPixels(const ReadOptions& options) {
  Impl& self = Internal::implementation(*this);
  const ContextLink::Visit visit = self.visit();
  return self.reader.readFloatColor(self.destinationOf(options.target), options);
}

Image Renderer::readPixels(const ReadOptions& options) {
  Impl& self = Internal::implementation(*this);
  const ContextLink::Visit visit = self.visit();
  return self.reader.readColor(self.destinationOf(options.target), options);
}

FloatImage Renderer::readDepth(const ReadOptions& options) {
  Impl& self = Internal::implementation(*this);
  const ContextLink::Visit visit = self.visit();
  return self.reader.readDepth(self.destinationOf(options.target), options);
}

PendingPixels Renderer::requestPixels(const ReadOptions& options) {
  Impl& self = Internal::implementation(*this);
  const ContextLink::Visit visit = self.visit();
  return self.reader.request(self.destinationOf(options.target), options);
}

bool Renderer::ready(PendingPixels pending) {
  Impl& self = Internal::implementation(*this);
  const ContextLink::Visit visit = self.visit();
  return self.reader.ready(pending);
}

Image Renderer::takePixels(PendingPixels pending) {
  Impl& self = Internal::implementation(*this);
  const ContextLink::Visit visit = self.visit();
  return self.reader.take(pending);
}

unsigned Renderer::glTexture(const Texture& texture) {
  Impl& self = Internal::implementation(*this);
  const ContextLink::Visit visit = self.visit();
  self.resolver.publishDepths();
  return self.stores.textures.copyOf(texture).name();
}

std::string Renderer::shaderError(const Shader& shader) const {
  return Internal::implementation(*this).programs.errorOf(shader);
}

bool Renderer::filesChanged() {
  Impl& self = Internal::implementation(*this);
  const bool shaderWasSaved = self.programs.noticesSave();
  return self.stores.textures.noticesSave() || shaderWasSaved;
}

void Renderer::resetEffect(const Shader& effect) {
  Impl& self = Internal::implementation(*this);
  const ContextLink::Visit visit = self.visit();
  self.frame.effectHistories().forget(effect);
}

std::vector<std::string> Renderer::effectBuffers(const Shader& effect) const {
  const EffectHistory* history = Internal::implementation(*this).frame.effectHistories().latestOf(effect);
  return history ? history->buffers.names() : std::vector<std::string>();
}

FloatImage Renderer::readEffectBuffer(const Shader& effect, const std::string& name) {
  Impl& self = Internal::implementation(*this);
  const ContextLink::Visit visit = self.visit();
  const EffectHistory* history = self.frame.effectHistories().latestOf(effect);
  const Scratch* buffer = history ? history->buffers.find(name) : nullptr;
  if (!buffer) throw Error(ErrorCode::invalidArgument, "the effect has drawn no buffer with the name " + quote(name));
  return self.reader.readFloatColor({buffer->framebuffer(), buffer->shape.size}, {});
}

void Renderer::finish() {
  Impl& self = Internal::implementation(*this);
  const ContextLink::Visit visit = self.visit();
  self.gpu.device.finish();
}

void Renderer::setOptimizations(const Optimizations& optimizations) {
  require(optimizations.detailTolerance >= 0, "the detail tolerance must not be negative");
  Internal::implementation(*this).frame.optimizations() = optimizations;
}

Gpu& gpuOf(const Renderer& renderer) { return Internal::implementation(renderer).gpu; }

const Optimizations& Renderer::optimizations() const { return Internal::implementation(*this).frame.optimizations(); }

}  // namespace vitrail
