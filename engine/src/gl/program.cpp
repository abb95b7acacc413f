#include "gl/program.h"

#include <algorithm>
#include <cstring>

namespace vitrail::gl {
namespace {

struct TypeShape {
  GLenum type;
  Scalar scalar;
  GLuint rows;
  GLuint columns = 1;
};

TypeShape shapeOf(GLenum type) {
  using enum Scalar;
  static constexpr auto kShapes = std::to_array<TypeShape>({{GL_FLOAT, floating, 1},
                                                            {GL_FLOAT_VEC2, floating, 2},
                                                            {GL_FLOAT_VEC3, floating, 3},
                                                            {GL_FLOAT_VEC4, floating, 4},
                                                            {GL_FLOAT_MAT2, floating, 2, 2},
                                                            {GL_FLOAT_MAT3, floating, 3, 3},
                                                            {GL_FLOAT_MAT4, floating, 4, 4},
                                                            {GL_BOOL, integer, 1},
                                                            {GL_INT, integer, 1},
                                                            {GL_INT_VEC2, integer, 2},
                                                            {GL_INT_VEC3, integer, 3},
                                                            {GL_INT_VEC4, integer, 4},
                                                            {GL_UNSIGNED_INT, unsignedInteger, 1}});
  if (const auto found = std::ranges::find(kShapes, type, &TypeShape::type); found != kShapes.end()) return *found;
  const bool isSampler = (type >= GL_SAMPLER_1D && type <= GL_SAMPLER_2D_RECT_SHADOW) ||
                         (type >= GL_SAMPLER_1D_ARRAY && type <= GL_SAMPLER_CUBE_SHADOW) ||
                         (type >= GL_INT_SAMPLER_1D && type <= GL_UNSIGNED_INT_SAMPLER_BUFFER) ||
                         (type >= GL_SAMPLER_2D_MULTISAMPLE && type <= GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY);
  return {type, isSampler ? sampler : other, 0};
}

template <class GetInteger, class GetLog>
std::string failureLog(GLuint object, GLenum status, GetInteger getInteger, GetLog getLog) {
  GLint value = 0;
  getInteger(object, status, &value);
  if (value != 0) return {};
  getInteger(object, GL_INFO_LOG_LENGTH, &value);
  std::string log(static_cast<std::size_t>(std::max(value, 1)), '\0');
  getLog(object, static_cast<GLsizei>(log.size()), &value, log.data());
  log.resize(static_cast<std::size_t>(value));
  return log.empty() ? "the driver refused it and gave no reason" : log;
}

/// Calls `visit(index, name, type, size)` for each active uniform or attribute.
template <class GetActive, class Visit>
void forEachActive(const Api& gl, GLuint program, GLenum countName, GetActive getActive, const Visit& visit) {
  GLint count = 0;
  gl.GetProgramiv(program, countName, &count);
  for (GLuint i = 0; i < static_cast<GLuint>(count); ++i) {
    std::array<GLchar, 1025> name{};
    GLint size = 0;
    GLenum type = 0;
    getActive(program, i, static_cast<GLsizei>(name.size()), nullptr, &size, &type, name.data());
    visit(i, std::string(name.data()), type, static_cast<std::size_t>(size));
  }
}

/// Some drivers compile a later version than they report. For the others, most shaders that name one use nothing of it,
/// and the rest get an error where they do.
std::string withVersionUpTo(int newest, std::string code) {
  const std::size_t at = code.find_first_of("0123456789\n");
  const std::string own = std::to_string(newest);
  if (at != std::string::npos && code[at] == '4' && code.compare(at, own.size(), own) > 0)
    code.replace(at, own.size(), own);
  return code;
}

}  // namespace

Program::Program(Device& device, std::span<const StageSource> stages) : Object(device) {
  const Api& gl = api();
  constexpr std::array<GLenum, 3> kStageTypes{GL_VERTEX_SHADER, GL_FRAGMENT_SHADER, GL_GEOMETRY_SHADER};
  for (const auto& [kind, source] : stages) {
    const GLuint shader = shaders_.emplace_back(device, kStageTypes[static_cast<std::size_t>(kind)]).name();
    compile(shaders_.size() - 1, source);
    lowered_.push_back(withVersionUpTo(device.capabilities().glslVersion, std::string(source)));
    gl.AttachShader(name(), shader);
    setsPointSize_ = setsPointSize_ || source.find("gl_PointSize") != std::string::npos;
  }
  if (std::ranges::equal(lowered_, stages, {}, {}, &StageSource::code)) lowered_.clear();
  gl.LinkProgram(name());
}

void Program::compile(std::size_t stage, std::string_view code) const {
  const char* start = code.data();
  const auto length = static_cast<GLint>(code.size());
  api().ShaderSource(shaders_[stage].name(), 1, &start, &length);
  api().CompileShader(shaders_[stage].name());
}

bool Program::isCompiling() const {
  GLint isComplete = 1;
  if (device().capabilities().parallelCompiles) api().GetProgramiv(name(), GL_COMPLETION_STATUS_KHR, &isComplete);
  return isComplete == 0;
}

std::optional<BuildFailure> Program::finish(const char* block) {
  using enum BuildFailure::Cause;
  const Api& gl = api();
  if (const std::vector<std::string> lowered = std::exchange(lowered_, {});
      !lowered.empty() && !failureLog(name(), GL_LINK_STATUS, gl.GetProgramiv, gl.GetProgramInfoLog).empty()) {
    for (std::size_t i = 0; i < lowered.size(); ++i) compile(i, lowered[i]);
    gl.LinkProgram(name());
  }
  const std::vector<Object<Kind::shader>> shaders = std::exchange(shaders_, {});
  if (std::string linkLog = failureLog(name(), GL_LINK_STATUS, gl.GetProgramiv, gl.GetProgramInfoLog);
      !linkLog.empty()) {
    for (std::size_t i = 0; i < shaders.size(); ++i) {
      std::string log = failureLog(shaders[i].name(), GL_COMPILE_STATUS, gl.GetShaderiv, gl.GetShaderInfoLog);
      if (!log.empty()) return BuildFailure{compiler, std::move(log), i};
    }
    return BuildFailure{linker, std::move(linkLog)};
  }
  // Every block reads binding 0, so a second one could not be filled.
  GLint blocks = 0;
  gl.GetProgramiv(name(), GL_ACTIVE_UNIFORM_BLOCKS, &blocks);
  if (blocks > (gl.GetUniformBlockIndex(name(), block) == GL_INVALID_INDEX ? 0 : 1))
    return BuildFailure{unsupported, "uniform blocks cannot be set: declare plain uniforms"};
  reflectUniforms();
  reflectAttributes();
  if (!assignTextureUnits()) return BuildFailure{unsupported, "it uses more than 31 samplers"};
  return std::nullopt;
}

void Program::reflectUniforms() {
  const Api& gl = api();
  const auto add = [&](GLuint index, std::string base, GLenum type, std::size_t size) {
    GLint block = -1;
    gl.GetActiveUniformsiv(name(), 1, &index, GL_UNIFORM_BLOCK_INDEX, &block);
    const TypeShape shape = shapeOf(type);
    if (block >= 0 || shape.scalar == Scalar::other) return;
    const bool isArray = base.ends_with("[0]");
    if (isArray) base.resize(base.size() - 3);
    for (std::size_t element = 0; element < size; ++element) {
      const std::string full = isArray || size > 1 ? base + "[" + std::to_string(element) + "]" : base;
      UniformSlot slot{full,
                       base,
                       element,
                       gl.GetUniformLocation(name(), full.c_str()),
                       static_cast<Type>(type),
                       shape.scalar,
                       std::size_t{shape.rows} * shape.columns};
      if (slot.location < 0) continue;
      void* initial = slot.initial.data();
      if (shape.scalar == Scalar::floating) gl.GetUniformfv(name(), slot.location, static_cast<GLfloat*>(initial));
      if (shape.scalar == Scalar::integer) gl.GetUniformiv(name(), slot.location, static_cast<GLint*>(initial));
      if (shape.scalar == Scalar::unsignedInteger) gl.GetUniformuiv(name(), slot.location, slot.initial.data());
      slot.current = slot.initial;
      uniforms_.push_back(std::move(slot));
    }
  };
  forEachActive(gl, name(), GL_ACTIVE_UNIFORMS, gl.GetActiveUniform, add);
}

bool Program::assignTextureUnits() {
  use();
  GLuint next = 0;
  for (UniformSlot& slot : uniforms_) {
    if (slot.scalar != Scalar::sampler) continue;
    if (next == kUploadUnit) return false;
    slot.unit = next++;
    api().Uniform1i(slot.location, static_cast<GLint>(slot.unit));
  }
  return true;
}

void Program::reflectAttributes() {
  const Api& gl = api();
  forEachActive(gl, name(), GL_ACTIVE_ATTRIBUTES, gl.GetActiveAttrib,
                [&](GLuint, const std::string& attribute, GLenum type, std::size_t) {
                  const GLint location = gl.GetAttribLocation(name(), attribute.c_str());
                  if (location >= 0)
                    attributes_.push_back(
                        {attribute, static_cast<GLuint>(location), shapeOf(type).columns, shapeOf(type).scalar});
                });
  std::ranges::sort(attributes_, {}, &AttributeSlot::location);
}

void Program::set(UniformSlot& slot, const void* words) const {
  const std::size_t bytes = slot.components * sizeof(std::uint32_t);
  if (std::memcmp(slot.current.data(), words, bytes) == 0) return;
  std::memcpy(slot.current.data(), words, bytes);
  ++device().state().changes;
  const Api& gl = api();
  const auto* floats = static_cast<const GLfloat*>(words);
  if (const auto type = static_cast<GLenum>(slot.type); type >= GL_FLOAT_MAT2 && type <= GL_FLOAT_MAT4) {
    std::array{gl.UniformMatrix2fv, gl.UniformMatrix3fv, gl.UniformMatrix4fv}[type - GL_FLOAT_MAT2](slot.location, 1,
                                                                                                    GL_FALSE, floats);
  } else if (slot.scalar == Scalar::floating) {
    std::array{gl.Uniform1fv, gl.Uniform2fv, gl.Uniform3fv, gl.Uniform4fv}[slot.components - 1](slot.location, 1,
                                                                                                floats);
  } else if (slot.scalar == Scalar::integer) {
    std::array{gl.Uniform1iv, gl.Uniform2iv, gl.Uniform3iv, gl.Uniform4iv}[slot.components - 1](
        slot.location, 1, static_cast<const GLint*>(words));
  } else {
    gl.Uniform1uiv(slot.location, 1, static_cast<const GLuint*>(words));
  }
}

}  // namespace vitrail::gl
