#include "render/drawing/resolver.h"

#include <algorithm>

#include "render/resources/pass_state.h"

namespace vitrail {

gl::FramebufferRef Resolver::resolve(const Destination& source, const Rect& area, gl::Aspect aspect) {
  if (source.samples.count == 1) return source.framebuffer;
  TargetPool::Lease scratch(nullptr, {});
  if (!source.ownTarget()) {
    ScratchShape shape{source.size};
    (aspect == gl::Aspect::color ? shape.color : shape.depth) = source.framebuffer.format(aspect);
    scratch = recorder_.borrow(shape);
  }
  const gl::FramebufferRef to = scratch ? scratch->framebuffer() : stores_.targets.texturesOf(source.target);
  aspect == gl::Aspect::color ? recorder_.blit(source.framebuffer, to, area, aspect) : resolveDepth(source, to, area);
  return to;
}

gl::FramebufferRef Resolver::resolveNow(const Destination& source, const Rect& area, gl::Aspect aspect) {
  const gl::FramebufferRef resolved = resolve(source, area, aspect);
  recorder_.execute();
  return resolved;
}

TargetPool::Lease Resolver::capture(const Destination& source, const Rect& viewport, gl::Format format) {
  const bool isDepth = gl::holdsDepth(format);
  ScratchShape shape{{viewport.width, viewport.height}};
  (isDepth ? shape.depth : shape.color) = format;
  TargetPool::Lease copy = recorder_.borrow(shape);
  const Rect area = overlapOf(viewport, source.whole());
  if (area != viewport) recorder_.clear(copy->framebuffer(), gl::kBlank);
  const gl::FramebufferRef from = resolve(source, area, isDepth ? gl::Aspect::depth : gl::Aspect::color);
  recorder_.later([=, &to = isDepth ? copy->depth : copy->color] {
    from.copy(area, to, {area.x - viewport.x, area.y - viewport.y});
  });
  return copy;
}

void Resolver::resolveDepth(const Destination& source, const gl::FramebufferRef& to, const Rect& area) {
  if (source.samples.count > recorder_.gpu().capabilities().mostTextureSamples) {
    recorder_.blit(source.framebuffer, to, area,
                   gl::Aspect::depth);  // No shader can read them, so one sample has to do.
    return;
  }
  const TargetPool::Lease copy = recorder_.borrow(
      {.size = source.size, .depth = source.framebuffer.format(gl::Aspect::depth), .samples = source.samples.count});
  recorder_.blit(source.framebuffer, copy->framebuffer(), source.whole(), gl::Aspect::depth);
  const Output output{to, {.viewport = source.whole(), .scissor = area, .writeDepth = true, .writeColor = false}};
  recorder_.later([this, output, &program = recorder_.screenProgram("screen/center_depth.frag"),
                   depth = copy->depth.ref(), samples = source.samples] {
    recorder_.screen().draw(
        program, nullptr, output,
        {{"vt_depthSamples", depth}, {"vt_sampleCount", samples.count}, {"vt_samplePlaces", samples.places()}});
  });
}

void Resolver::publish(const Destination& destination) {
  const RenderTargetState* target = destination.ownTarget();
  if (!target) return;
  if (destination.samples.count > 1) {
    destination.framebuffer.blit(stores_.targets.texturesOf(destination.target), destination.whole(),
                                 gl::Aspect::color);
    if (std::ranges::none_of(staleDepths_, [&](const auto& stale) { return stale.lock().get() == target; }))
      staleDepths_.emplace_back(Internal::pointer(destination.target));
  }
  if (target->options.texture.mipmaps != Mipmaps::none) stores_.textures.copyOf(target->color).generateMipmaps();
  publishDepths();
}

void Resolver::publishDepths() {
  for (std::weak_ptr<RenderTargetState>& stale : staleDepths_) {
    const auto target = Internal::wrap<RenderTarget>(stale.lock());
    if (!target || !stateOf(target).depthIsWanted) continue;
    stale.reset();
    // A target that was resized since is blank, and so is its texture.
    if (!stores_.targets.isCurrent(target)) continue;
    const Destination source = stores_.targets.destinationOf(target);
    resolveDepth(source, stores_.targets.texturesOf(target), source.whole());
  }
  recorder_.execute();
  std::erase_if(staleDepths_, [](const auto& stale) { return stale.expired(); });
}

}  // namespace vitrail
