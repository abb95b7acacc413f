#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gl/device.h"

namespace vitrail::gl {

enum class Scalar { floating, integer, unsignedInteger, sampler, other };

/// The GLSL type of a uniform. A user's shader may have others.
enum class Type : GLenum {
  boolean = GL_BOOL,
  integer = GL_INT,
  ivec2 = GL_INT_VEC2,
  floating = GL_FLOAT,
  vec2 = GL_FLOAT_VEC2,
  vec3 = GL_FLOAT_VEC3,
  vec4 = GL_FLOAT_VEC4,
  mat3 = GL_FLOAT_MAT3,
  mat4 = GL_FLOAT_MAT4,
  sampler1D = GL_SAMPLER_1D,
  sampler2D = GL_SAMPLER_2D,
  sampler3D = GL_SAMPLER_3D,
  samplerCube = GL_SAMPLER_CUBE,
};

/// One active uniform, or one element of an active array.
struct UniformSlot {
  using Words = std::array<std::uint32_t, 16>;

  std::string name;       ///< Such as `tint` or `weights[2]`.
  std::string arrayName;  ///< The same without its last index.
  std::size_t element = 0;
  GLint location = -1;
  Type type = Type::floating;
  Scalar scalar = Scalar::other;
  std::size_t components = 0;
  GLuint unit = 0;  ///< Of a sampler.
  Words initial{};
  Words current{};
};

struct AttributeSlot {
  std::string name;
  GLuint location = 0;
  unsigned columns = 1;
  Scalar scalar = Scalar::floating;
  std::string_view meaning{};  ///< The standard attribute that feeds it if a mesh has none of its name.
  bool operator==(const AttributeSlot&) const = default;
};

enum class StageKind { vertex, fragment, geometry };

struct StageSource {
  StageKind kind;
  std::string_view code;
};

/// Why a program cannot be used.
struct BuildFailure {
  enum class Cause { compiler, linker, unsupported };

  Cause cause;
  std::string log;
  std::size_t stage = 0;  ///< The index of the one that did not compile.
};

/// A program, with what it declares.
class Program : public Object<Kind::program> {
 public:
  /// Starts to compile and link, and waits for neither, so that a driver can work on several programs at once.
  Program(Device& device, std::span<const StageSource> stages);
  /// Whether `finish` would have to wait. False on a driver that cannot say.
  [[nodiscard]] bool isCompiling() const;
  /// Waits for the driver, and reads what the program declares. Call it once, before any other use. `block` is the
  /// name of the one uniform block that the caller will fill.
  [[nodiscard]] std::optional<BuildFailure> finish(const char* block);

  void use() const { device().state().useProgram(name()); }
  /// Sets a uniform while the program is in use, unless it has that value. `words` are the slot's components.
  void set(UniformSlot& slot, const void* words) const;
  void set(const UniformSlot& slot, TextureRef texture) const { device().state().bindTexture(slot.unit, texture); }

  [[nodiscard]] std::span<UniformSlot> uniforms() { return uniforms_; }
  [[nodiscard]] std::vector<AttributeSlot>& attributes() { return attributes_; }
  [[nodiscard]] bool setsPointSize() const { return setsPointSize_; }

 private:
  void compile(std::size_t stage, std::string_view code) const;
  void reflectUniforms();
  void reflectAttributes();
  /// Returns false if there are too few.
  bool assignTextureUnits();

  std::vector<Object<Kind::shader>> shaders_;  ///< Until it is finished.
  std::vector<std::string> lowered_;           ///< The stages at the driver's own `#version`, if any names a later one.
  std::vector<UniformSlot> uniforms_;
  std::vector<AttributeSlot> attributes_;
  bool setsPointSize_ = false;
};

}  // namespace vitrail::gl
