#include "render/stores/target_store.h"

namespace vitrail {
namespace {

GLint attachmentValue(const gl::Device& gl, GLenum attachment, GLenum name) {
  GLint value = 0;
  gl.GetFramebufferAttachmentParameteriv(GL_READ_FRAMEBUFFER, attachment, name, &value);
  return value;
}

bool isAttached(const gl::Device& gl, GLenum attachment) {
  return attachmentValue(gl, attachment, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) != GL_NONE;
}

// Samples can only be resolved into the very format that they have. These ask the read framebuffer for that.

GLenum colorFormatOf(const gl::Device& gl) {
  auto buffer = static_cast<GLenum>(gl.integer(GL_READ_BUFFER));
  if (buffer == GL_BACK || buffer == GL_FRONT) buffer = buffer == GL_BACK ? GL_BACK_LEFT : GL_FRONT_LEFT;
  const GLint bits = attachmentValue(gl, buffer, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE);
  const bool alpha = attachmentValue(gl, buffer, GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE) > 0;
  if (bits == 32) return GL_RGBA32F;
  if (bits == 16)
    return attachmentValue(gl, buffer, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) == GL_FLOAT ? GL_RGBA16F : GL_RGBA16;
  if (bits > 8) return bits == 10 ? GL_RGB10_A2 : GL_R11F_G11F_B10F;
  if (!alpha) return GL_RGB8;
  return attachmentValue(gl, buffer, GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) == GL_SRGB ? GL_SRGB8_ALPHA8 : GL_RGBA8;
}

GLenum depthFormatOf(const gl::Device& gl, bool isDefault) {
  const GLenum depth = isDefault ? GL_DEPTH : GL_DEPTH_ATTACHMENT;
  const bool stencil = isAttached(gl, isDefault ? GL_STENCIL : GL_STENCIL_ATTACHMENT);
  if (attachmentValue(gl, depth, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) == GL_FLOAT)
    return stencil ? GL_DEPTH32F_STENCIL8 : GL_DEPTH_COMPONENT32F;
  if (stencil) return GL_DEPTH24_STENCIL8;
  const GLint bits = attachmentValue(gl, depth, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE);
  if (bits == 16) return GL_DEPTH_COMPONENT16;
  return bits == 24 ? GL_DEPTH_COMPONENT24 : GL_DEPTH_COMPONENT32;
}

}  // namespace

bool hasDepth(const gl::Device& gl, bool isDefault) {
  return isAttached(gl, isDefault ? GL_DEPTH : GL_DEPTH_ATTACHMENT);
}

void clearBuffers(Gpu& gpu, const Clear& clear, ColorSpace space, const std::optional<Rect>& area) {
  gpu.state.apply({.scissor = area, .writeDepth = true, .stencilWriteMask = 0xFF});
  if (clear.color) {
    const auto [r, g, b, a] = *clear.color;
    const glm::vec4 color = space == ColorSpace::srgb ? glm::vec4(r, g, b, a) : clear.color->linear();
    gpu.gl.ClearBufferfv(GL_COLOR, 0, &color.r);
  }
  const GLint stencil = clear.stencil.value_or(0);
  if (clear.depth && clear.stencil) {
    gpu.gl.ClearBufferfi(GL_DEPTH_STENCIL, 0, *clear.depth, stencil);
  } else if (clear.depth) {
    gpu.gl.ClearBufferfv(GL_DEPTH, 0, &*clear.depth);
  } else if (clear.stencil) {
    gpu.gl.ClearBufferiv(GL_STENCIL, 0, &stencil);
  }
}

Destination TargetStore::destinationOf(const RenderTarget& target) {
  const RenderTargetState& state = stateOf(target);
  if (state.hostFramebuffer) {
    const GLuint name = *state.hostFramebuffer;
    require(name == 0 || gpu_.gl.IsFramebuffer(name) != 0, "the host's framebuffer does not exist in this context");
    gpu_.state.bindFramebuffer(name);
    require(gpu_.gl.CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE,
            "the host's framebuffer is not complete");
    return {name, state.options.size, &state};
  }
  Copy& copy = copies_[Internal::pointer(target)];
  if (copy.revision != state.revision()) build(copy, state);
  return {(copy.multisampled ? copy.multisampled : copy.plain).name(), state.options.size, &state};
}

void TargetStore::build(Copy& copy, const RenderTargetState& target) {
  const gl::Device& gl = gpu_.gl;
  const glm::ivec2 size = glm::max(target.options.size, 1);
  if (std::max(size.x, size.y) > gl.largestTexture) {
    throw Error(ErrorCode::limitExceeded, "a target of " + std::to_string(size.x) + "x" + std::to_string(size.y) +
                                              " is too large: the driver takes " + std::to_string(gl.largestTexture) +
                                              " pixels a side");
  }
  copy = {};
  gpu_.state.forgetBindings();
  copy.plain = gl::Framebuffer(gl);
  gpu_.state.bindFramebuffer(copy.plain.name());
  gl.FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, textures_.nameOf(target.color), 0);
  gl.FramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D, textures_.nameOf(target.depth),
                          0);
  checkAndClear(copy.plain);
  if (const int samples = std::min(target.options.samples, gl.mostSamples); samples > 1) {
    const std::array<GLenum, 2> formats{colorFormatOf(gl), GL_DEPTH24_STENCIL8};
    copy.multisampled = gl::Framebuffer(gl);
    gpu_.state.bindFramebuffer(copy.multisampled.name());
    for (std::size_t i = 0; i < formats.size(); ++i) {
      copy.samples[i] = gl::Renderbuffer(gl);
      gl.BindRenderbuffer(GL_RENDERBUFFER, copy.samples[i].name());
      gl.RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, formats[i], size.x, size.y);
      gl.FramebufferRenderbuffer(GL_FRAMEBUFFER, i == 0 ? GL_COLOR_ATTACHMENT0 : GL_DEPTH_STENCIL_ATTACHMENT,
                                 GL_RENDERBUFFER, copy.samples[i].name());
    }
    checkAndClear(copy.multisampled);
  }
  copy.revision = target.revision();
}

void TargetStore::checkAndClear(const gl::Framebuffer& framebuffer) {
  gpu_.state.bindFramebuffer(framebuffer.name());
  if (gpu_.gl.CheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
    throw Error(ErrorCode::limitExceeded, "the driver cannot make a target of this size and format");
  }
  clearBuffers(gpu_, {.color = Color{0, 0, 0, 0}}, ColorSpace::srgb);
}

void TargetStore::publish(const RenderTarget& target) {
  const RenderTargetState& state = stateOf(target);
  if (state.hostFramebuffer) return;
  if (const Copy& copy = copies_[Internal::pointer(target)]; copy.multisampled) {
    blit(copy.multisampled.name(), copy.plain.name(), {0, 0, state.options.size.x, state.options.size.y},
         GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  }
  if (state.options.texture.mipmaps == Mipmaps::none) return;
  gpu_.state.editTexture(GL_TEXTURE_2D, textures_.nameOf(state.color));
  gpu_.gl.GenerateMipmap(GL_TEXTURE_2D);
}

void TargetStore::bindForReading(const Destination& destination, const Rect& area, bool depth) {
  const gl::Device& gl = gpu_.gl;
  gpu_.state.bindFramebuffer(destination.framebuffer);
  if (gl.integer(GL_SAMPLE_BUFFERS) == 0) return;
  Scratch& scratch = scratch_[depth ? 1 : 0];
  const std::pair shape(destination.size, depth ? depthFormatOf(gl, destination.framebuffer == 0) : colorFormatOf(gl));
  if (scratch.shape != shape) {
    scratch = {gl::Framebuffer(gl), gl::Renderbuffer(gl), shape};
    gpu_.state.forgetBindings();
    gpu_.state.bindFramebuffer(scratch.framebuffer.name());
    gl.BindRenderbuffer(GL_RENDERBUFFER, scratch.storage.name());
    gl.RenderbufferStorage(GL_RENDERBUFFER, shape.second, shape.first.x, shape.first.y);
    gl.FramebufferRenderbuffer(GL_FRAMEBUFFER, depth ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                               scratch.storage.name());
    gl.DrawBuffer(depth ? GL_NONE : GL_COLOR_ATTACHMENT0);
    gl.ReadBuffer(depth ? GL_NONE : GL_COLOR_ATTACHMENT0);
  }
  blit(destination.framebuffer, scratch.framebuffer.name(), area, depth ? GL_DEPTH_BUFFER_BIT : GL_COLOR_BUFFER_BIT);
  gpu_.state.bindFramebuffer(scratch.framebuffer.name());
}

void TargetStore::blit(GLuint from, GLuint to, const Rect& area, GLbitfield buffers) {
  gpu_.state.apply({.writeDepth = true});
  gpu_.state.bindFramebuffers(from, to);
  const int right = area.x + area.width;
  const int top = area.y + area.height;
  gpu_.gl.BlitFramebuffer(area.x, area.y, right, top, area.x, area.y, right, top, buffers, GL_NEAREST);
}

}  // namespace vitrail
