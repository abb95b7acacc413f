#include "shader/user_shader.h"

#include <algorithm>

#include "shader/dialects/dialect.h"
#include "shader/multipass.h"

namespace vitrail {
namespace {

Shader makeUserShader(ShaderKind kind, UserShader::Recipe recipe, const ShaderOptions& options) {
  require(options.margin.value_or(0) >= 0, "a shader's margin must not be negative");
  auto state = std::make_shared<ShaderState>();
  state->kind = kind;
  state->shading = kind == ShaderKind::hooks ? options.shading : Shading::unlit;
  state->statedMargin = options.margin;
  state->source = std::make_unique<UserShader>(*state, std::move(recipe), options);
  return Internal::wrap<Shader>(std::move(state));
}

}  // namespace

UserShader::UserShader(const ShaderState& owner, Recipe recipe, ShaderOptions options)
    : owner_(owner), recipe_(std::move(recipe)), options_(std::move(options)) {
  current_.text = read();
}

std::shared_ptr<const UserText> UserShader::read() {
  watches_.clear();
  ShaderReader reader(options_, watches_);
  recipe_(reader);
  const ShaderActions own = reader.text.actions;
  if ((own & ~actions.fetch_or(own)) != 0) owner_.notify();
  return std::make_shared<const UserText>(std::move(reader.text));
}

void UserShader::lookAtFiles() {
  const std::scoped_lock lock(mutex_);
  if (!watches_.empty() && sinceLook_.seconds() >= kReloadSeconds) {
    sinceLook_.lap();
    if (std::ranges::any_of(watches_, &FileWatch::changed)) {
      ++current_.number;
      current_.error.clear();
      try {
        current_.text = read();
      } catch (const Error& error) {
        current_.error = error.what();
      }
    }
  }
}

bool UserShader::catchUp(Version& known, bool reload) {
  if (reload) lookAtFiles();
  const std::scoped_lock lock(mutex_);
  if (known.text && known.number == current_.number) return false;
  known = current_;
  return true;
}

std::vector<Uniform> UserShader::uniforms() const {
  const std::scoped_lock lock(mutex_);
  std::vector<Uniform> own;
  for (const DeclaredUniform& declared : current_.text->uniforms) {
    if (declared.hasPlainType && !declared.isStandard) own.push_back(declared.uniform);
  }
  return own;
}

void UserShader::check(const std::string& uniform, const UniformValue& value) const {
  const std::scoped_lock lock(mutex_);
  const DeclaredUniform* declared = findDeclaration(current_.text->uniforms, uniform);
  if (const std::string misfit = declared ? misfitOf(*declared, value) : ""; !misfit.empty())
    throw Error(ErrorCode::invalidArgument, misfit);
}

ShaderNeeds UserShader::needs() const {
  const std::scoped_lock lock(mutex_);
  return current_.text->needs;
}

Shader loadShader(const ShaderCode& hooks, const ShaderOptions& options) {
  return makeUserShader(
      ShaderKind::hooks, [hooks](ShaderReader& reader) { reader.addHooks(reader.expand(reader.open(hooks))); },
      options);
}

Shader loadRawShader(const ShaderStages& stages, const ShaderOptions& options) {
  std::vector<ShaderCode> codes{stages.vertex, stages.fragment};
  if (stages.geometry) codes.push_back(*stages.geometry);
  return makeUserShader(ShaderKind::raw, [codes](ShaderReader& reader) { readMeshShader(reader, codes); }, options);
}

Shader loadFragmentShader(const ShaderCode& fragment, const ShaderOptions& options) {
  return makeUserShader(
      ShaderKind::raw, [fragment](ShaderReader& reader) { readMeshShader(reader, {fragment}); }, options);
}

Shader loadEffect(const ShaderCode& effect, const ShaderOptions& options) {
  return makeUserShader(ShaderKind::effect, [effect](ShaderReader& reader) { readEffect(reader, effect); }, options);
}

Shader loadMultipassEffect(const MultipassEffect& effect, const ShaderOptions& options) {
  validate(effect);
  return makeUserShader(ShaderKind::effect, [effect](ShaderReader& reader) { readMultipass(reader, effect); }, options);
}

}  // namespace vitrail
