#include "render/programs/program_store.h"

#include <algorithm>
#include <bit>

#include "asset/mesh/standard_attributes.h"
#include "core/text.h"
#include "shader/dialects/dialect.h"
#include "shader/stroke_code.h"

namespace vitrail {
namespace {

constexpr const char* kLightBlock = "VtLighting";

gl::Program startProgram(gl::Device& device, const ProgramText& text) {
  constexpr std::array kKinds{gl::StageKind::vertex, gl::StageKind::fragment, gl::StageKind::geometry};
  std::vector<gl::StageSource> stages;
  stages.reserve(text.stages.size());
  for (const auto& [stage, source] : text.stages)
    stages.push_back({kKinds.at(static_cast<std::size_t>(stage)), source.code});
  return {device, stages};
}

std::string describe(const gl::BuildFailure& failure, const ProgramText& text) {
  if (failure.cause == gl::BuildFailure::Cause::unsupported) return text.name + ": error: " + failure.log;
  if (failure.cause == gl::BuildFailure::Cause::linker) return translateLinkLog(failure.log, text);
  return explainUnfed(translateLog(failure.log, text.stages[failure.stage].text, text.name), text);
}

ShaderProgram::Binding bindingOf(gl::UniformSlot& slot, const UserText* user, Use use) {
  const bool isEngines =
      slot.name.starts_with("vt_") && !slot.name.starts_with(kFreedWord) &&
      (findEngineUniform(slot.name, slot.type) || !user || !findDeclaration(user->uniforms, slot.name));
  if (isEngines || !user) return {&slot, engineUniformFor(slot)};
  slot.name = withoutFreedWords(slot.name);
  slot.arrayName = withoutFreedWords(slot.arrayName);
  const UniformMeaning meaning =
      meaningOf({slot.arrayName, slot.element, slot.type == gl::Type::vec2, slot.initial == gl::UniformSlot::Words{}},
                *user, use, [&](std::string_view name) { return findEngineUniform(name, slot.type) != nullptr; });
  const EngineUniform* engine = findEngineUniform(meaning.engineName, slot.type);
  return {&slot, engine ? std::optional(*engine) : std::nullopt, meaning};
}

/// What to compile of a new text before it takes over from these.
std::vector<Variant> variantsToRenew(const ShaderPrograms& old, const UserText& text) {
  std::vector<Variant> variants;
  for (const auto& program : old.programs) {
    if (!program->variant.effectProgram) variants.push_back(program->variant);
    for (std::size_t i = 0; program->variant.effectProgram.value_or(1) == 0 && i < text.effectPrograms.size(); ++i)
      variants.push_back({.effectProgram = i, .channels = program->variant.channels});
  }
  return variants;
}

}  // namespace

ShaderPrograms& ProgramStore::programsOf(const Shader& shader) {
  ShaderPrograms& programs = shaders_[Internal::pointer(shader)];
  const ShaderState& state = stateOf(shader);
  programs.kind = state.kind;
  if (state.source && std::exchange(programs.checkedInPass, gpu_.passNumber) != gpu_.passNumber &&
      static_cast<UserShader&>(*state.source).catchUp(programs.latest, gpu_.options.reloadFiles)) {
    takeInSave(programs);
  }
  return programs;
}

void ProgramStore::takeInSave(ShaderPrograms& shader) {
  shader.error = shader.latest.error;
  try {
    if (shader.text != shader.latest.text) {
      std::vector<std::unique_ptr<ShaderProgram>> fresh;
      for (const Variant& variant : variantsToRenew(shader, *shader.latest.text))
        fresh.push_back(start(shader, shader.latest.text.get(), variant));
      for (const auto& program : fresh) waitFor(*program);
      shader.programs = std::move(fresh);
      shader.text = shader.latest.text;
      shader.warnedNames.clear();
      for (const std::string& warning : shader.text->warnings) {
        if (shader.warnedNames.insert(warning).second) gpu_.warn(warning);
      }
    }
  } catch (const Error& error) {
    if (shader.error.empty()) shader.error = error.what();
  }
  if (!shader.error.empty()) report(gpu_.options.log, Severity::error, shader.error);
}

ShaderProgram* ProgramStore::find(std::span<const std::unique_ptr<ShaderProgram>> programs,
                                  const Variant& variant) const {
  for (const auto& program : programs) {
    if (program->variant == variant) return program.get();
  }
  // Another program may round another way, which would make an image depend on the passes before it.
  if (gpu_.rehearses || gpu_.options.preparation == Preparation::stateless) return nullptr;
  const auto costOf = [](const Variant& own) {
    return std::pair(std::popcount(own.plainLamps) + std::popcount(own.shadowedLamps),
                     std::popcount(own.features.bits));
  };
  ShaderProgram* leanest = nullptr;
  for (const auto& program : programs) {
    if (!program->unfinished && covers(program->variant, variant) &&
        (!leanest || costOf(program->variant) < costOf(leanest->variant)))
      leanest = program.get();
  }
  return leanest;
}

ShaderProgram& ProgramStore::programFor(ShaderPrograms& shader, const Variant& variant) {
  if (ShaderProgram* known = find(shader.programs, variant)) return *known;
  // Compiling the same broken text in every frame would only slow down whoever is mending it.
  if (shader.programs.empty() && shader.text && !shader.error.empty()) throw Error(ErrorCode::shader, shader.error);
  try {
    return *shader.programs.emplace_back(start(shader, shader.text.get(), variant));
  } catch (const Error& error) {
    shader.error = error.what();
    throw;
  }
}

ShaderProgram& ProgramStore::screenProgramFor(std::string_view file, const Variant& variant) {
  auto& programs = screenPrograms_[file];
  if (ShaderProgram* known = find(programs, variant)) return *known;
  ProgramText text = screenProgram(file, variant);
  ShaderProgram program{.program = startProgram(gpu_.device, text), .variant = variant, .unfinished = std::move(text)};
  return *programs.emplace_back(std::make_unique<ShaderProgram>(std::move(program)));
}

void ProgramStore::finish(ShaderProgram& program) {
  if (!program.unfinished) return;
  ShaderPrograms* shader = program.shader;
  const auto dropUnfinished = [&] {
    const auto isUnfinished = [](const auto& own) { return own->unfinished.has_value(); };
    if (shader) std::erase_if(shader->programs, isUnfinished);
    for (auto& [file, programs] : screenPrograms_) std::erase_if(programs, isUnfinished);
  };
  try {
    undoOnThrow([&] { waitFor(program); }, dropUnfinished);
  } catch (const Error& error) {
    if (shader) shader->error = error.what();
    throw;
  }
}

bool ProgramStore::isCompiling() {
  const auto isAtWork = [](const auto& own) { return own->unfinished && own->program.isCompiling(); };
  bool any = std::ranges::any_of(screenPrograms_,
                                 [&](const auto& file) { return std::ranges::any_of(file.second, isAtWork); });
  shaders_.forEach([&](const ShaderState&, const ShaderPrograms& shader) {
    any = any || std::ranges::any_of(shader.programs, isAtWork);
  });
  return any;
}

void ProgramStore::lookAtFiles() {
  if (!gpu_.options.reloadFiles) return;
  shaders_.forEach([](const ShaderState& state, const ShaderPrograms&) {
    if (state.source) static_cast<UserShader&>(*state.source).lookAtFiles();
  });
}

std::string ProgramStore::errorOf(const Shader& shader) const {
  const ShaderPrograms* programs = shaders_.find(Internal::pointer(shader).get());
  return programs ? programs->error : "";
}

bool ProgramStore::noticesSave() {
  bool any = false;
  shaders_.forEach([&](const ShaderState& state, ShaderPrograms& programs) {
    if (!state.source) return;
    UserShader::Version version = programs.latest;
    if (static_cast<UserShader&>(*state.source).catchUp(version, gpu_.options.reloadFiles))
      any |= std::exchange(programs.noticedNumber, version.number) != version.number;
  });
  return any;
}

std::unique_ptr<ShaderProgram> ProgramStore::start(ShaderPrograms& shader, const UserText* user,
                                                   const Variant& variant) {
  const auto startAs = [&](Use use, ProgramText text) {
    return std::make_unique<ShaderProgram>(
        ShaderProgram{startProgram(gpu_.device, text), variant, &shader, user, use, std::move(text)});
  };
  if (variant.effectProgram) return startAs(Use::effect, effectProgram(*user, variant));
  if (shader.kind == ShaderKind::raw) return startAs(Use::mesh, rawProgram(*user));
  return startAs(Use::any, meshProgram(variant, user));  // Hooks are Vitrail's own, and know no other tool's names.
}

void ProgramStore::waitFor(ShaderProgram& program) {
  if (const std::optional<gl::BuildFailure> failure = program.program.finish(kLightBlock)) {
    const auto links = [&](const Variant& guess) {
      program.program = startProgram(gpu_.device, effectProgram(*program.text, guess));
      return !program.program.finish(kLightBlock);
    };
    if (program.use != Use::effect || std::ranges::none_of(otherChannelKinds(*program.text, program.variant), links))
      throw Error(ErrorCode::shader, describe(*failure, *program.unfinished));
  }
  program.program.label("Vitrail " + program.unfinished->name);
  reflect(program);
  program.unfinished.reset();
}

void ProgramStore::reflect(ShaderProgram& program) {
  const auto noteAttribute = [&](const std::string& name) {
    if (!name.starts_with("vt_") && !isStandardAttribute(name)) program.ownAttributes.push_back(name);
  };
  VertexInputs& attributes = program.program.attributes();
  for (gl::AttributeSlot& slot : attributes) {
    if (program.use != Use::any) slot.meaning = meaningOfAttribute(slot.name);
    if (slot.meaning.empty()) noteAttribute(slot.name);
  }
  const auto known = std::ranges::find(inputs_, attributes);
  program.inputs = known == inputs_.end() ? &inputs_.emplace_back(attributes) : &*known;
  if (program.variant.has(Feature::strokes)) program.fetchedAttributes = fetchedAttributesOf(program.text);
  for (gl::UniformSlot& slot : program.program.uniforms()) {
    const ShaderProgram::Binding& binding = program.bindings.emplace_back(bindingOf(slot, program.text, program.use));
    program.hasObjectUniforms |= binding.source<OfObject>() != nullptr;
    if (slot.name.starts_with("vt_attributeSlot")) noteAttribute(program.fetchedAttributes.at(slot.element));
  }
}

void ProgramStore::checkAttributes(const ShaderProgram& program, const MeshState& mesh) const {
  for (const std::string& name : program.ownAttributes) {
    if (mesh.findAttribute(name) || !program.shader->warnedNames.insert(name).second) continue;
    std::vector<std::string_view> names(kStandardAttributes.begin(), kStandardAttributes.end());
    for (const StreamAttribute& attribute : mesh.attributes) names.emplace_back(attribute.name);
    const std::string_view nearest = std::ranges::min(names, {}, [&](auto own) { return editDistance(name, own); });
    gpu_.warn(program.text->name + ": it reads the attribute " + quote(name) + ", which a mesh does not have" +
              (2 * editDistance(name, nearest) <= name.size() ? "; did you mean " + quote(nearest) + "?" : ""));
  }
}

}  // namespace vitrail
