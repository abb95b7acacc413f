#pragma once

#include <deque>
#include <map>
#include <set>

#include "core/side_table.h"
#include "render/base/gpu.h"
#include "render/programs/engine_uniforms.h"
#include "render/resources/vertex_binding.h"
#include "shader/uniform_names.h"
#include "shader/variant.h"

namespace vitrail {

struct ShaderPrograms;

/// One variant of a shader as a GL program. Only `program`, `variant`, `shader` and `text` hold before it is finished.
struct ShaderProgram {
  /// What fills one uniform.
  struct Binding {
    template <class Source>
    [[nodiscard]] const Source* source() const {
      return engine ? std::get_if<Source>(&engine->source) : nullptr;
    }

    gl::UniformSlot* slot;
    std::optional<EngineUniform> engine{};
    std::optional<UniformMeaning> users{};  ///< If a user's text declares it, so that the user can set it.
  };

  gl::Program program;
  Variant variant;
  ShaderPrograms* shader = nullptr;  ///< Null for the engine's full-screen shaders.
  const UserText* text = nullptr;
  Use use = Use::any;
  std::optional<ProgramText> unfinished{};  ///< For the messages, while the driver may still be at work.
  const VertexInputs* inputs = nullptr;
  std::vector<Binding> bindings{};
  std::vector<std::string> fetchedAttributes{};  ///< Those that strokes read from their table, by slot.
  std::vector<std::string> ownAttributes{};      ///< Those that it reads beyond the standard ones.
  bool hasObjectUniforms = false;                ///< So it draws one object at a time.
};

/// What a renderer has made of one shader.
struct ShaderPrograms {
  ShaderKind kind = ShaderKind::builtIn;
  UserShader::Version latest;
  std::shared_ptr<const UserText> text;  ///< What `programs` were made from; null for a built-in shader.
  std::vector<std::unique_ptr<ShaderProgram>> programs;
  std::string error;  ///< Why `latest` does not draw, if it does not.
  std::set<std::string, std::less<>> warnedNames;
  std::uint64_t checkedInPass = 0;
  std::uint64_t noticedNumber = 0;  ///< Of the last version that `noticesSave` has seen.
};

/// Compiles variants when they are first needed, and swaps in a saved shader once all of its variants link.
class ProgramStore {
 public:
  explicit ProgramStore(Gpu& gpu) : gpu_(gpu) {}

  /// Takes in a save at most once a pass, so that programs stay valid throughout it.
  ShaderPrograms& programsOf(const Shader& shader);
  // These take a more general program that is linked already, if there is one. Otherwise they start the driver on a new
  // one, and do not wait for it.
  ShaderProgram& programFor(ShaderPrograms& shader, const Variant& variant);
  /// `file` is a string literal.
  ShaderProgram& screenProgramFor(std::string_view file, const Variant& variant = {});
  /// Waits for it if need be. If it does not link, it throws `ErrorCode::shader` with the user's files and lines, and
  /// all unfinished programs of its shader are gone.
  void finish(ShaderProgram& program);

  /// Whether the driver is known to be still at work on any program.
  [[nodiscard]] bool isCompiling();
  /// Before a view is prepared, so that it knows what the latest text of each shader may do.
  void lookAtFiles();

  /// Warns, once each, of attributes of the user's own that the program reads and the mesh lacks.
  void checkAttributes(const ShaderProgram& program, const MeshState& mesh) const;
  [[nodiscard]] std::string errorOf(const Shader& shader) const;
  /// True once for each save of a shader that has been drawn.
  [[nodiscard]] bool noticesSave();
  void sweep() { shaders_.sweep(); }

 private:
  [[nodiscard]] ShaderProgram* find(std::span<const std::unique_ptr<ShaderProgram>> programs,
                                    const Variant& variant) const;
  void takeInSave(ShaderPrograms& shader);
  std::unique_ptr<ShaderProgram> start(ShaderPrograms& shader, const UserText* user, const Variant& variant);
  void waitFor(ShaderProgram& program);
  void reflect(ShaderProgram& program);

  Gpu& gpu_;
  std::deque<VertexInputs> inputs_;
  SideTable<ShaderState, ShaderPrograms> shaders_;
  std::map<std::string_view, std::vector<std::unique_ptr<ShaderProgram>>> screenPrograms_;
};

}  // namespace vitrail
