#include "render/frame/context_link.h"

namespace vitrail {

ContextLink::ContextLink(Gpu& gpu, const std::shared_ptr<Context>& context, bool restoresState)
    : gpu_(gpu), canvas_(context), restoresState_(restoresState) {
  if (!context) hostMarker_.emplace(gpu.device);
}

gl::Reach ContextLink::reach() const {
  if (hostMarker_) return hostMarker_->reach();
  const std::shared_ptr<Context> context = canvas_.lock();
  if (!context) return gl::Reach::none;
  context->makeCurrent();
  return gl::Reach::all;
}

ContextLink::Visit::Visit(const ContextLink& link) : device_(link.gpu_.device) {
  const gl::Reach reach = link.reach();
  if (reach == gl::Reach::shared) {
    throw Error(ErrorCode::context,
                "the current context only shares objects with the one that this renderer was made in: make that one "
                "current, or give each context a renderer");
  }
  if (reach == gl::Reach::none) {
    throw Error(ErrorCode::context, link.hostMarker_
                                        ? "the context that this renderer was made in is not current, or is lost"
                                        : "the window or headless context of this renderer is gone");
  }
  // A host's debug output and error flags are the host's to read.
  if (const RendererOptions& options = link.gpu_.options; options.log && !link.hostMarker_)
    errors_.emplace(device_, options.log, options.debugOutput);
  if (link.restoresState_) host_.emplace(device_);
  device_.state().reset(host_ ? &*host_ : nullptr);
}

ContextLink::Visit::~Visit() {
  // Whoever draws next on a window, such as a user interface, expects to find it.
  if (!host_) device_.state().bindFramebuffer(0);
  device_.state().reset(nullptr);
}

}  // namespace vitrail
