#include "gl/framebuffer.h"

#include <vitrail/core/error.h>

#include <algorithm>

namespace vitrail::gl {
namespace {

GLint attachmentValue(const Api& gl, GLenum attachment, GLenum name) {
  GLint value = 0;
  gl.GetFramebufferAttachmentParameteriv(GL_READ_FRAMEBUFFER, attachment, name, &value);
  return value;
}

bool isAttached(const Api& gl, GLenum attachment) {
  return attachmentValue(gl, attachment, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) != GL_NONE;
}

// Samples can only be resolved into the very format that they have. These ask the read framebuffer for that.

GLenum colorFormatOf(const Api& gl) {
  auto buffer = static_cast<GLenum>(gl.integer(GL_READ_BUFFER));
  if (buffer == GL_BACK || buffer == GL_FRONT) buffer = buffer == GL_BACK ? GL_BACK_LEFT : GL_FRONT_LEFT;
  const auto ask = [&](GLenum name) { return attachmentValue(gl, buffer, name); };
  const GLint bits = ask(GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE);
  std::size_t further = 0;  // Channels after red.
  for (const GLenum name :
       std::to_array<GLenum>({GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE, GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE,
                              GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE}))
    further += static_cast<std::size_t>(ask(name) > 0);
  using ByChannels = std::array<GLenum, 4>;
  if (bits == 32) return ByChannels{GL_R32F, GL_RG32F, GL_RGB32F, GL_RGBA32F}[further];
  if (bits == 16 && ask(GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) == GL_FLOAT)
    return ByChannels{GL_R16F, GL_RG16F, GL_RGB16F, GL_RGBA16F}[further];
  if (bits == 16) return ByChannels{GL_R16, GL_RG16, GL_RGB16, GL_RGBA16}[further];
  if (bits == 10) return further == 3 ? GL_RGB10_A2 : GL_RGB10;
  if (bits > 8) return GL_R11F_G11F_B10F;
  if (ask(GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) == GL_SRGB) return further == 3 ? GL_SRGB8_ALPHA8 : GL_SRGB8;
  return ByChannels{GL_R8, GL_RG8, GL_RGB8, GL_RGBA8}[further];
}

GLenum depthFormatOf(const Api& gl, bool isDefault) {
  const GLenum depth = isDefault ? GL_DEPTH : GL_DEPTH_ATTACHMENT;
  if (!isAttached(gl, depth)) return GL_NONE;
  const bool stencil = isAttached(gl, isDefault ? GL_STENCIL : GL_STENCIL_ATTACHMENT);
  if (attachmentValue(gl, depth, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) == GL_FLOAT)
    return stencil ? GL_DEPTH32F_STENCIL8 : GL_DEPTH_COMPONENT32F;
  if (stencil) return GL_DEPTH24_STENCIL8;
  const GLint bits = attachmentValue(gl, depth, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE);
  if (bits == 16) return GL_DEPTH_COMPONENT16;
  return bits == 24 ? GL_DEPTH_COMPONENT24 : GL_DEPTH_COMPONENT32;
}

}  // namespace

bool FramebufferRef::exists() const { return name_ == 0 || device_->api().IsFramebuffer(name_) != 0; }

bool FramebufferRef::isComplete() const {
  bind();
  return device_->api().CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

SamplePattern FramebufferRef::samples() const {
  const Api& gl = device_->api();
  bind();
  SamplePattern pattern{.count = std::clamp(gl.integer(GL_SAMPLES), 1, SamplePattern::kMostSamples)};
  for (GLuint i = 0; pattern.count > 1 && i < pattern.places().size(); ++i)
    gl.GetMultisamplefv(GL_SAMPLE_POSITION, i, &pattern.all[i].x);
  return pattern;
}

Format FramebufferRef::format(Aspect aspect) const {
  const Api& gl = device_->api();
  bind();
  return static_cast<Format>(aspect == Aspect::color ? colorFormatOf(gl) : depthFormatOf(gl, name_ == 0));
}

void FramebufferRef::clear(const ClearValues& values, const std::optional<Rect>& area) const {
  const Api& gl = device_->api();
  const auto& [color, depth, stencil] = values;
  bind();
  device_->state().apply({.scissor = area, .writeDepth = true});
  if (color) gl.ClearBufferfv(GL_COLOR, 0, &color->r);
  if (depth && stencil) {
    gl.ClearBufferfi(GL_DEPTH_STENCIL, 0, *depth, *stencil);
  } else if (depth) {
    gl.ClearBufferfv(GL_DEPTH, 0, &*depth);
  } else if (stencil) {
    gl.ClearBufferiv(GL_STENCIL, 0, &*stencil);
  }
}

void FramebufferRef::blit(const FramebufferRef& to, const Rect& area, Aspect aspect, glm::ivec2 shift) const {
  device_->state().apply({.writeDepth = true});
  device_->state().bindFramebuffers(name_, to.name_);
  const int right = area.x + area.width;
  const int top = area.y + area.height;
  device_->api().BlitFramebuffer(area.x, area.y, right, top, area.x + shift.x, area.y + shift.y, right + shift.x,
                                 top + shift.y, static_cast<GLbitfield>(aspect), GL_NEAREST);
}

void FramebufferRef::copy(const Rect& area, const Texture& to, glm::ivec2 place) const {
  bind();
  device_->state().editTexture(to.ref());
  device_->api().CopyTexSubImage2D(GL_TEXTURE_2D, 0, place.x, place.y, area.x, area.y, area.width, area.height);
}

void FramebufferRef::readColor(const Rect& area, std::span<std::uint8_t> rgba) const {
  read(area, GL_RGBA, GL_UNSIGNED_BYTE, rgba.data());
}

void FramebufferRef::readColor(const Rect& area, std::span<float> rgba) const {
  read(area, GL_RGBA, GL_FLOAT, rgba.data());
}

void FramebufferRef::readColor(const Rect& area, const Buffer& rgba) const {
  device_->state().prepareToPack();
  device_->api().BindBuffer(GL_PIXEL_PACK_BUFFER, rgba.name());
  read(area, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  device_->api().BindBuffer(GL_PIXEL_PACK_BUFFER, 0);
}

void FramebufferRef::readRed(const Rect& area, std::span<float> values) const {
  read(area, GL_RED, GL_FLOAT, values.data());
}

void FramebufferRef::readDepth(const Rect& area, std::span<float> depths) const {
  read(area, GL_DEPTH_COMPONENT, GL_FLOAT, depths.data());
}

void FramebufferRef::read(const Rect& area, GLenum layout, GLenum type, void* pixels) const {
  bind();
  device_->state().prepareToPack();
  device_->api().ReadPixels(area.x, area.y, area.width, area.height, layout, type, pixels);
}

Framebuffer::Framebuffer(Device& device, const Texture* color, const Texture* depth, int layer) : Object(device) {
  const auto attach = [&](GLenum attachment, const Texture& texture) {
    texture.shape().layers > 0
        ? api().FramebufferTextureLayer(GL_FRAMEBUFFER, attachment, texture.name(), 0, layer)
        : api().FramebufferTexture2D(GL_FRAMEBUFFER, attachment, texture.ref().target, texture.name(), 0);
  };
  ref().bind();
  if (depth) attach(holdsStencil(depth->shape().format) ? GL_DEPTH_STENCIL_ATTACHMENT : GL_DEPTH_ATTACHMENT, *depth);
  if (color) {
    attach(GL_COLOR_ATTACHMENT0, *color);
  } else {
    api().DrawBuffer(GL_NONE);
    api().ReadBuffer(GL_NONE);
  }
  check();
}

Framebuffer::Framebuffer(Device& device, const TextureShape& color) : Object(device) {
  const Api& gl = api();
  ref().bind();
  device.allocated = true;
  for (const bool isColor : {true, false}) {
    const GLuint storage = (storage_[isColor ? 0 : 1] = Object<Kind::renderbuffer>(device)).name();
    device.state().bindRenderbuffer(storage);
    storage_[isColor ? 0 : 1].label("Vitrail samples");
    gl.RenderbufferStorageMultisample(GL_RENDERBUFFER, color.samples,
                                      static_cast<GLenum>(isColor ? color.format : Format::depth24Stencil8),
                                      color.size.x, color.size.y);
    gl.FramebufferRenderbuffer(GL_FRAMEBUFFER, isColor ? GL_COLOR_ATTACHMENT0 : GL_DEPTH_STENCIL_ATTACHMENT,
                               GL_RENDERBUFFER, storage);
  }
  check();
}

void Framebuffer::check() const {
  label("Vitrail target");
  if (!ref().isComplete())
    throw Error(ErrorCode::limitExceeded, "the driver cannot make a target of this size and format");
}

}  // namespace vitrail::gl
