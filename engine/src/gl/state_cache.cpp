#include "gl/state_cache.h"

#include "gl/host_state.h"

namespace vitrail::gl {
namespace {

/// Calls `visit` for each switch that is off whenever Vitrail draws.
template <class Visit>
void forEachUnusedSwitch(const Api& gl, const Visit& visit) {
  for (const GLenum name : std::to_array<GLenum>({GL_COLOR_LOGIC_OP, GL_DEPTH_CLAMP, GL_DITHER, GL_FRAMEBUFFER_SRGB,
                                                  GL_LINE_SMOOTH, GL_POLYGON_SMOOTH, GL_PRIMITIVE_RESTART,
                                                  GL_RASTERIZER_DISCARD, GL_SAMPLE_ALPHA_TO_COVERAGE,
                                                  GL_SAMPLE_ALPHA_TO_ONE, GL_SAMPLE_COVERAGE, GL_SAMPLE_MASK})) {
    visit(name);
  }
  if (gl.ARB_ES3_compatibility != 0) visit(GL_PRIMITIVE_RESTART_FIXED_INDEX);
  if (gl.ARB_sample_shading != 0) visit(GL_SAMPLE_SHADING_ARB);
  if (!gl.compatibilityProfile) return;
  // Alpha test, point smoothing, and line and polygon stipple, which the core headers do not name.
  for (const GLenum name : {0x0BC0U, 0x0B10U, 0x0B24U, 0x0B42U}) visit(name);
}

/// `names` are in the order of the enumeration.
template <class Enum, std::size_t Count>
int nameIn(const std::array<int, Count>& names, Enum value) {
  return names.at(static_cast<std::size_t>(value));
}

int glName(Compare compare) {
  return nameIn(std::array{GL_NEVER, GL_LESS, GL_EQUAL, GL_LEQUAL, GL_GREATER, GL_NOTEQUAL, GL_GEQUAL, GL_ALWAYS},
                compare);
}

int glName(StencilAction action) {
  return nameIn(std::array{GL_KEEP, GL_ZERO, GL_REPLACE, GL_INCR, GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP},
                action);
}

int glName(BlendFactor factor) {
  return nameIn(std::array{GL_ZERO, GL_ONE, GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA,
                           GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR, GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA},
                factor);
}

int glName(BlendOperation operation) {
  return nameIn(std::array{GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX}, operation);
}

}  // namespace

void StateCache::set(Setting setting, const SettingValues& values) const {
  if (!host_ || host_->changes(setting, values)) applySetting(gl_, setting, values);
}

void StateCache::enable(GLenum name, bool on) const {
  if (!host_ || host_->changes(name, on)) applySwitch(gl_, name, on);
}

void StateCache::reset(HostState* host) {
  host_ = host;
  state_.reset();
  activeUnit_.reset();
  packs_ = unpacks_ = false;
  forgetBindings();
}

void StateCache::forgetBindings() {
  program_ = vertexArray_ = readFramebuffer_ = drawFramebuffer_ = std::nullopt;
  textures_.fill(std::nullopt);
  samplers_.fill(std::nullopt);
}

void StateCache::apply(const DrawState& state) {
  if (!state_) applyPlainState();
  applyRasterization(state);
  applyTests(state);
  if (differs(state, &DrawState::blend)) {
    enable(GL_BLEND, state.blend.has_value());
    if (const auto& blend = state.blend) {
      set(Setting::blendFactors, settingValues(glName(blend->source), glName(blend->target), glName(blend->alphaSource),
                                               glName(blend->alphaTarget)));
      set(Setting::blendOperations, settingValues(glName(blend->operation), glName(blend->operation)));
    }
  }
  const bool color = state.writeColor;
  if (differs(state, &DrawState::writeColor)) set(Setting::colorMask, settingValues(color, color, color, color));
  state_ = state;
}

void StateCache::applyPlainState() const {
  forEachUnusedSwitch(gl_, [&](GLenum name) { enable(name, false); });
  // The depth test is always on, since OpenGL writes no depth without it.
  for (const GLenum name : std::to_array<GLenum>({GL_DEPTH_TEST, GL_MULTISAMPLE, GL_TEXTURE_CUBE_MAP_SEAMLESS}))
    enable(name, true);
  constexpr GLenum kPointSprite = 0x8861;  // A core profile always has it on. Without it there is no gl_PointCoord.
  if (gl_.compatibilityProfile) enable(kPointSprite, true);
  set(Setting::lineWidth, settingValues(1));
  set(Setting::provokingVertex, settingValues(GL_LAST_VERTEX_CONVENTION));
  set(Setting::spriteOrigin, settingValues(GL_UPPER_LEFT));
  if (gl_.ARB_clip_control != 0) set(Setting::clipControl, settingValues(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE));
}

void StateCache::applyRasterization(const DrawState& state) {
  if (const Rect& area = state.viewport; differs(state, &DrawState::viewport))
    set(Setting::viewport, settingValues(area.x, area.y, area.width, area.height));
  if (differs(state, &DrawState::cull)) {
    enable(GL_CULL_FACE, state.cull != Cull::none);
    if (state.cull != Cull::none) set(Setting::cullFace, settingValues(state.cull == Cull::back ? GL_BACK : GL_FRONT));
  }
  if (differs(state, &DrawState::winding))
    set(Setting::frontFace, settingValues(state.winding == Winding::clockwise ? GL_CW : GL_CCW));
  if (differs(state, &DrawState::depthRange))
    set(Setting::depthRange, settingValues(state.depthRange.atNear, state.depthRange.atFar));
  if (differs(state, &DrawState::polygonOffset)) {
    const auto [slope, units] = state.polygonOffset;
    const bool offsets = slope != 0 || units != 0;
    enable(GL_POLYGON_OFFSET_FILL, offsets);
    enable(GL_POLYGON_OFFSET_LINE, offsets);
    if (offsets) set(Setting::polygonOffset, settingValues(slope, units));
  }
  if (const int mode = state.wireframe ? GL_LINE : GL_FILL; differs(state, &DrawState::wireframe))
    set(Setting::polygonMode, settingValues(mode, mode));
  if (differs(state, &DrawState::pointSize)) set(Setting::pointSize, settingValues(state.pointSize));
  if (differs(state, &DrawState::programPointSize)) enable(GL_PROGRAM_POINT_SIZE, state.programPointSize);
  if (differs(state, &DrawState::clipPlanes)) {
    for (GLuint i = 0; i < kClipPlanes; ++i) enable(GL_CLIP_DISTANCE0 + i, i < state.clipPlanes);
  }
}

void StateCache::applyTests(const DrawState& state) {
  if (differs(state, &DrawState::scissor)) {
    enable(GL_SCISSOR_TEST, state.scissor.has_value());
    if (const auto& area = state.scissor)
      set(Setting::scissor, settingValues(area->x, area->y, area->width, area->height));
  }
  if (differs(state, &DrawState::depthCompare)) set(Setting::depthCompare, settingValues(glName(state.depthCompare)));
  if (differs(state, &DrawState::writeDepth)) set(Setting::depthMask, settingValues(state.writeDepth));
  if (!differs(state, &DrawState::stencil) && !differs(state, &DrawState::onBackFacePass)) return;
  enable(GL_STENCIL_TEST, state.stencil.has_value());
  if (const auto& stencil = state.stencil) {
    const auto valuesWith = [&](StencilAction onPass) {
      return settingValues(glName(stencil->compare), stencil->reference, stencil->readMask, glName(stencil->onFail),
                           glName(stencil->onDepthFail), glName(onPass));
    };
    set(Setting::frontStencil, valuesWith(stencil->onPass));
    set(Setting::backStencil, valuesWith(state.onBackFacePass.value_or(stencil->onPass)));
  }
  // Clears obey the write mask without the test too, and on some drivers blits do.
  const std::uint8_t writeMask = state.stencil.value_or(Stencil()).writeMask;
  set(Setting::stencilMasks, settingValues(writeMask, writeMask));
}

void StateCache::useProgram(GLuint program) {
  if (update(program_, program)) set(Setting::program, settingValues(program));
}

void StateCache::bindVertexArray(GLuint vertexArray) {
  if (update(vertexArray_, vertexArray)) set(Setting::vertexArray, settingValues(vertexArray));
}

void StateCache::bindFramebuffers(GLuint read, GLuint draw) {
  if (update(readFramebuffer_, read)) set(Setting::readFramebuffer, settingValues(read));
  if (update(drawFramebuffer_, draw)) set(Setting::drawFramebuffer, settingValues(draw));
}

void StateCache::bindUniformBlock(GLuint buffer) const {
  if (host_) host_->saveUniformBlock();
  gl_.BindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
}

void StateCache::editAttribute(GLuint location) const {
  if (host_) host_->saveAttribute(location);
}

void StateCache::prepareToPack() {
  if (std::exchange(packs_, true)) return;
  set(Setting::packing, settingValues(4));
  set(Setting::readClamping, settingValues(GL_FIXED_ONLY));
  enable(GL_FRAMEBUFFER_SRGB, false);
}

void StateCache::prepareToUnpack() {
  if (std::exchange(unpacks_, true)) return;
  set(Setting::unpacking, settingValues(4));
  enable(GL_FRAMEBUFFER_SRGB, false);  // It would alter what is copied from a framebuffer.
}

void StateCache::bindTexture(GLuint unit, TextureRef texture) {
  if (update(textures_[unit], texture.name)) activateAndBind(unit, texture);
  if (std::exchange(samplers_[unit], texture.sampler) != texture.sampler) gl_.BindSampler(unit, texture.sampler);
}

void StateCache::editTexture(TextureRef texture) {
  prepareToUnpack();
  if (texture.target == GL_TEXTURE_3D) set(Setting::volumeUnpacking, settingValues(0, 0));
  activateAndBind(kUploadUnit, texture);
}

void StateCache::activateAndBind(GLuint unit, TextureRef texture) {
  if (update(activeUnit_, unit)) set(Setting::activeTexture, settingValues(GL_TEXTURE0 + unit));
  if (host_) host_->saveActiveUnit(unit, texture.target);
  gl_.BindTexture(texture.target, texture.name);
}

}  // namespace vitrail::gl
