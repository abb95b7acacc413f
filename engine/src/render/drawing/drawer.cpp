#include "render/drawing/drawer.h"

#include <algorithm>

#include "render/drawing/pass_state.h"

namespace vitrail {
namespace {

constexpr std::size_t kTrianglesBetweenFlushes = 16384;

gl::DrawState stateFor(const ViewSetup& setup, const MaterialOptions& material, const ShaderChoice& choice,
                       const DrawItem& item) {
  gl::DrawState state = setup.state;
  if (item.mirrored != setup.inputs.viewpoint->mirrored) state.frontFace = state.frontFace == GL_CCW ? GL_CW : GL_CCW;
  if (material.doubleSided && state.cull == GL_BACK) state.cull = GL_NONE;
  if (choice.shading == Shading::wireframe) state.polygonMode = GL_LINE;
  if (choice.shader->kind == ShaderKind::raw) state.clipPlanes = 0;
  state.pointSize = material.pointSize > 0 ? material.pointSize : 1;
  if (material.alphaMode == AlphaMode::blend && !setup.features.depthOnly) {
    state.writeDepth = false;
    if (!state.blend) state.blend = blendStateOf({});
  }
  return state;
}

}  // namespace

void Drawer::drawList(const DrawList& list, ViewSetup& setup, bool asBackdrop) {
  if (list.items().empty()) return;
  const SceneData& scene = *setup.inputs.scene;
  const bool anyPosed = std::ranges::any_of(list.batches(), [&](const DrawBatch& batch) {
    return list.items()[batch.first].skinned || list.items()[batch.first].morphed;
  });
  const std::size_t firstInstance = instances_.write(scene, *setup.inputs.viewpoint, list.items(), anyPosed);
  setup.inputs.poses = instances_.poses();
  trianglesFlushed_ = gpu_.stats.triangles;
  Bound bound;
  for (const DrawBatch& batch : list.batches()) {
    if (asBackdrop && batch.transmits) continue;
    const std::span<const DrawItem> items = list.items().subspan(batch.first, batch.count);
    GpuMesh& mesh = stores_.meshes.copyOf(scene.meshes[items.front().mesh].mesh);
    bindMaterial(bound, setup, mesh, items.front());
    drawBatch(bound, setup, mesh, items, firstInstance + batch.first);
  }
}

void Drawer::bindMaterial(Bound& bound, const ViewSetup& setup, const GpuMesh& mesh, const DrawItem& item) {
  const MaterialOptions& material = setup.inputs.scene->materials.styleOf(item.material);
  const bool morphs = item.morphed || (bound.program && bound.program->variant.has(Feature::morph));
  if (bound.material == &material && bound.attributes == mesh.attributes.features && bound.skinned == item.skinned &&
      !morphs) {
    gpu_.state.useProgram(bound.program->program.name());
    return;
  }
  const ShaderChoice choice = chooseShader(material, Internal::pointer(setup.shader).get());
  require(choice.shader->kind != ShaderKind::effect, "an effect belongs in Pass::effects, and not on a material");
  const bool isMaterials = choice.shader != Internal::pointer(setup.shader).get();
  ShaderPrograms& programs = stores_.programs.programsOf(isMaterials ? orDefault(material.shader) : setup.shader);
  const Variant variant = chooseVariant(setup.features, choice, programs.text.get(), material, mesh.attributes, item);
  ReadyProgram& program = stores_.programs.programFor(programs, choice.shader->kind, variant);
  if (!warnedOfMaps_ && dropsMaps(variant, material)) {
    warnedOfMaps_ = true;
    gpu_.warn("a material has more textures than OpenGL 3.3 has units for; its least important maps are left out");
  }
  binder_.check(programs, program, choice.shader->values);
  if (isMaterials) binder_.check(programs, program, material.uniforms);
  binder_.bind(program, {setup.inputs, choice.shader, &program.variant, &material, &mesh});
  bound = {&material, mesh.attributes.features, item.skinned, choice, &program};
}

void Drawer::drawBatch(const Bound& bound, const ViewSetup& setup, GpuMesh& mesh, std::span<const DrawItem> items,
                       std::size_t firstInstance) {
  const MeshState& source = *setup.inputs.scene->meshes[items.front().mesh].state;
  gl::DrawState state = stateFor(setup, *bound.material, bound.choice, items.front());
  state.programPointSize = bound.program->program.setsPointSize();
  const auto draw = [&](std::size_t first, std::size_t count) {
    gpu_.state.apply(state);
    stores_.meshes.draw(
        mesh, source, {bound.program->inputs, items.front().order, instances_.buffer(), firstInstance + first, count});
  };
  if (!bound.program->hasObjectUniforms) {
    // A software driver transforms vertices on this thread, and starts its other threads on the pixels only at a flush.
    // Large batches go to it in slices, so that both work at once.
    const std::size_t each = std::max<std::size_t>(GpuMesh::trianglesOf(items.front().order, source), 1);
    const std::size_t slice = gpu_.gl.rasterizesOnCpu ? kTrianglesBetweenFlushes / each + 1 : items.size();
    for (std::size_t first = 0; first < items.size(); first += slice) {
      const std::size_t count = std::min(slice, items.size() - first);
      if (gpu_.gl.rasterizesOnCpu && gpu_.stats.triangles >= trianglesFlushed_ + kTrianglesBetweenFlushes) {
        gpu_.gl.Flush();
        trianglesFlushed_ = gpu_.stats.triangles;
      }
      draw(first, count);
    }
    return;
  }
  for (std::size_t i = 0; i < items.size(); ++i) {
    binder_.bindObject(*bound.program,
                       {setup.inputs, bound.choice.shader, &bound.program->variant, bound.material, &mesh, &items[i]});
    draw(i, 1);
  }
}

void Drawer::drawSky(const ViewSetup& setup) {
  Variant variant;
  for (const Feature tones : {Feature::neutralTones, Feature::acesTones})
    variant.set(tones, setup.features.lighting.has(tones));
  variant.set(Feature::exposure);
  variant.set(Feature::srgbOutput, setup.features.srgbOutput);
  const gl::DrawState& pass = setup.state;
  drawScreen(
      stores_.programs.screenProgramFor("screen/sky.frag", variant), setup.inputs,
      {.viewport = pass.viewport, .scissor = pass.scissor, .stencil = pass.stencil, .writeColor = pass.writeColor});
}

void Drawer::drawScreen(ReadyProgram& program, const ViewInputs& inputs, const gl::DrawState& state,
                        const Shader* effect) {
  const DrawInputs all{inputs, effect ? &stateOf(*effect) : nullptr};
  if (effect) binder_.check(stores_.programs.programsOf(*effect), program, all.shader->values);
  binder_.bind(program, all);
  binder_.bindObject(program, all);
  gpu_.state.apply(state);
  gpu_.state.bindVertexArray(noAttributes_.name());
  gpu_.gl.DrawArrays(GL_TRIANGLES, 0, 3);
  ++gpu_.stats.draws;
}

}  // namespace vitrail
