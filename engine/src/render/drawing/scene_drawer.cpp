#include "render/drawing/scene_drawer.h"

#include <algorithm>

#include "asset/model_checks.h"
#include "render/resources/pass_state.h"

namespace vitrail {
namespace {

bool isRaw(const DrawCall& call) { return call.surface.choice.shader->kind == ShaderKind::raw; }

GivenValues valuesOf(const DrawCall& call) {
  return {call.surface.material, call.uniforms, call.surface.choice.shader};
}

/// Without the features of its geometry.
ShadedSurface surfaceOf(const PreparedView& view, const DrawBatch& batch) {
  const DrawItem& item = view.list.items()[batch.first];
  const MaterialOptions& material = view.scene.materials.styleOf(item.material);
  return {.material = &material,
          .choice = chooseShader(material, view),
          .features = Features()
                          .add(Feature::skin, item.skinned())
                          .add(Feature::morph, item.morphed())
                          .add(Feature::unshadowed, item.unshadowed),
          .doubleSided = material.doubleSided || view.scene.meshes[item.mesh].state->data.doubleSided};
}

std::optional<Blend> blendOf(const MaterialOptions& material, const Output& output) {
  if (output.state.blend || material.alphaMode != AlphaMode::blend || output.content != Content::color)
    return output.state.blend;
  return material.additive ? kBlendAdditive : Blend();
}

gl::DrawState stateOf(const DrawCall& call, const PreparedView& view, const Output& output) {
  const MaterialOptions& material = *call.surface.material;
  gl::DrawState state = output.state;
  if (view.list.items()[call.first].mirrored != view.viewpoint.mirrored)
    state.winding = state.winding == Winding::clockwise ? Winding::counterClockwise : Winding::clockwise;
  if (state.cull == Cull::back && call.surface.doubleSided) state.cull = Cull::none;
  if (isRaw(call)) state.clipPlanes = 0;
  state.wireframe = call.surface.choice.shading == Shading::wireframe;
  state.pointSize = material.pointSize > 0 ? material.pointSize : 1;
  state.programPointSize = call.program->program.setsPointSize();
  state.writeDepth &= material.alphaMode != AlphaMode::blend || output.content != Content::color;
  state.blend = blendOf(material, output);
  if (output.onlyKind && output.onlyKind != colorKindOf(call.surface)) {
    state.blend = state.blend.value_or(kBlendToBlack);
    state.blend->source = state.blend->alphaSource = BlendFactor::zero;
  }
  return state;
}

/// A raw shader cannot be made to test its fragments against transmissive surfaces, so its objects go by their centres.
void keepThoseBehind(float depth, DrawCall& call, const PreparedView& view) {
  const auto isBehind = [&](const DrawItem& item) {
    return view.viewpoint.depthOf(view.scene.placements[item.row].bounds.center) >= depth;
  };
  const auto items = view.list.items().subspan(call.first, call.count);
  const auto first = std::ranges::find_if(items, isBehind);
  call.first += static_cast<std::uint32_t>(first - items.begin());
  call.count = static_cast<std::uint32_t>(std::find_if_not(first, items.end(), isBehind) - first);
}

}  // namespace

DrawCalls SceneDrawer::record(const PreparedView& view, std::span<const DrawBatch> batches, Queue queues,
                              const Output& output, const ShaderInputs& inputs) {
  const std::size_t first = calls_.size();
  for (const DrawBatch& batch : batches) {
    if (!overlap(batch.queue, queues)) continue;
    DrawCall call{batch.first, batch.count, batch.queue, surfaceOf(view, batch)};
    if (isRaw(call) && batch.queue == Queue::blended && inputs.has(Feature::behindGlass))
      keepThoseBehind(view.list.nearestGlass(), call, view);
    if (call.count == 0 || (isRaw(call) && output.content == Content::distances)) continue;
    if (output.content == Content::depth || output.content == Content::distances)
      call.surface.choice = forDepthAlone(call.surface.choice, *call.surface.material);
    call.surface.features.add(Feature::cap, inputs.has(Feature::cap));
    call.drawable = *std::ranges::find_if(drawables_, [&](Drawable* kind) { return kind->record(view, call); });
    const DrawCall* last = calls_.size() > first ? &calls_.back() : nullptr;
    if (last && last->surface.material == call.surface.material && last->surface.features == call.surface.features &&
        last->surface.doubleSided == call.surface.doubleSided) {
      std::tie(call.program, call.surface, call.lightsVertices) =
          std::tie(last->program, last->surface, last->lightsVertices);
    } else {
      chooseProgram(call, view, output, inputs.features());
    }
    add(call, view);
  }
  return {&view, first, calls_.size()};
}

void SceneDrawer::add(DrawCall call, const PreparedView& view) {
  const MaterialTable& materials = view.scene.materials;
  const auto materialAt = [&](std::uint32_t item) { return view.list.items()[item].material; };
  call.uniforms = &call.surface.material->uniforms;
  if (materials.texelsOf(materialAt(call.first)).empty() || !call.surface.user || call.surface.instancedUniforms != 0 ||
      instancedUniformsOf(*call.surface.user, *call.surface.material) == 0U) {
    calls_.push_back(call);
    return;
  }
  for (const std::uint32_t end = call.first + call.count; call.first < end; call.first += call.count) {
    const std::span<const glm::uvec4> values = materials.texelsOf(materialAt(call.first));
    call.count = 1;
    while (call.first + call.count < end &&
           std::ranges::equal(values, materials.texelsOf(materialAt(call.first + call.count))))
      ++call.count;
    call.uniforms = &materials[materialAt(call.first)].material.options().uniforms;
    calls_.push_back(call);
  }
}

ShaderPrograms& SceneDrawer::programsOf(const PreparedView& view, const ShadedSurface& surface) {
  const ShaderState* shader = surface.choice.shader;
  require(shader->kind != ShaderKind::effect, "an effect belongs in Pass::effects, and not on a material");
  if (shader == view.shader) return programs_.programsOf(view.pass.shader);
  const Shader& own = orDefault(surface.material->shader);
  if (shader == &stateOf(own)) return programs_.programsOf(own);
  if (view.surfaceData && (view.shader ? *view.shader : stateOf(own)).kind == ShaderKind::raw)
    gpu_.warn("a raw shader cannot write depth, ids and normals, so they are those of its plain meshes");
  return programs_.programsOf(orDefault({}));
}

void SceneDrawer::chooseProgram(DrawCall& call, const PreparedView& view, const Output& output, Features provided) {
  const MaterialOptions& material = *call.surface.material;
  ShaderPrograms& programs = programsOf(view, call.surface);
  validateStrokes(material);
  call.surface.user = programs.text.get();
  // On a software driver, a table pays only if there is another material to share a call with.
  const std::uint32_t number = view.list.items()[call.first].material;
  if (programs.kind == ShaderKind::hooks && view.optimizations.instancing && gpu_.hasLargeBufferTextures() &&
      (view.generality == Generality::any || view.scene.materials.sharesStyle(number)))
    call.surface.instancedUniforms = instancedUniformsOf(*programs.text, material).value_or(0);
  ShadedSurface surface = call.surface;
  const Texture& baseColor = material.baseColorMap.texture;
  surface.features.add(Feature::premultipliedMap,
                       material.alphaMode != AlphaMode::opaque && baseColor &&
                           stores_.textures.backgroundOf(baseColor) &&
                           blendOf(material, output).value_or(Blend()).source == BlendFactor::sourceAlpha);
  Variant variant = chooseVariant(gpu_.capabilities(), view, output, provided, surface);
  call.lightsVertices = variant.has(Feature::vertexLighting);
  if (variant.has(Feature::eitherLighting)) variant.features.remove(Feature::vertexLighting);
  for (std::size_t i = 0; const MaterialMap& map : materialMaps()) {
    const Texture& texture = map.of(material).texture;
    require(!texture || !stateOf(texture).isCube(), "a material's map cannot be a cube map");
    if (variant.maps[i++].sampler >= 0 && texture) stores_.textures.copyOf(texture);
  }
  if (dropsMaps(variant, material))
    gpu_.warn("a material has more textures than OpenGL 3.3 has units for; its least important maps are left out");
  call.program = &programs_.programFor(programs, variant);
}

void SceneDrawer::check(const DrawCalls& calls, const RenderTargetState* target) {
  const DrawCall* last = nullptr;
  for (const DrawCall& call : std::span(calls_).subspan(calls.first, calls.size())) {
    if (!last || last->program != call.program || last->surface.material != call.surface.material) {
      programs_.finish(*call.program);
      const ShaderState* shader = call.surface.choice.shader;
      uniforms_.check(*call.program, shader->values);
      if (shader != calls.view->shader) uniforms_.check(*call.program, call.surface.material->uniforms);
      if (target) refuseFeedback(*call.program, valuesOf(call), *target);
    }
    programs_.checkAttributes(*call.program, *meshOf(*calls.view, call.first).state);
    last = &call;
  }
}

void SceneDrawer::stage(const PreparedView& view) {
  if (staged_ == &view) return;
  instances_.write(view);
  software_.stage(view);
  staged_ = &view;
}

void SceneDrawer::submit(const DrawCalls& calls, const Output& output, const ShaderInputs& inputs) {
  if (calls.size() == 0) return;
  const PreparedView& view = *calls.view;
  stage(view);
  software_.begin(output);
  ShaderInputs all = inputs + instances_.inputs();
  // A raw shader cannot keep to one layer of transparency, so it is drawn with the nearest.
  const ShaderInputs::Value* layerEnds = inputs.find("vt_layerEnds");
  const bool skipsRaw = layerEnds && std::get<glm::ivec2>(*layerEnds).x == 0;
  const DrawCall* last = nullptr;
  for (const DrawCall& call : std::span(calls_).subspan(calls.first, calls.size())) {
    if (skipsRaw && isRaw(call)) continue;
    gl::DrawState state = stateOf(call, view, output);
    const bool hasOwnInputs = call.drawable->configure(view, call, state, all) ||
                              view.list.items()[call.first].pose != 0 || call.surface.instancedUniforms != 0;
    const bool changesProgram = !last || last->program != call.program;
    if (changesProgram) uniforms_.bindView(*call.program, view, output);
    if (changesProgram || hasOwnInputs || last->uniforms != call.uniforms ||
        last->lightsVertices != call.lightsVertices)
      bindMaterial(call, view, output, all);
    output.framebuffer.bind();  // An upload may have needed another.
    gpu_.apply(state);
    last = &call;
    if (!call.program->hasObjectUniforms) {
      call.drawable->submit(view, call);
      continue;
    }
    DrawCall single = call;
    for (single.count = 1; single.first < call.first + call.count; ++single.first) {
      uniforms_.bindObject(*call.program, view, &view.list.items()[single.first], valuesOf(call));
      call.drawable->submit(view, single);
    }
  }
}

void SceneDrawer::bindMaterial(const DrawCall& call, const PreparedView& view, const Output& output,
                               ShaderInputs& inputs) {
  const MaterialOptions& material = *call.surface.material;
  const Variant& variant = call.program->variant;
  if (variant.has(Feature::alphaMask))
    inputs.set("vt_alphaCutoff", material.alphaMode == AlphaMode::mask ? material.alphaCutoff : output.blendCutoff);
  if (variant.has(Feature::premultipliedMap)) {
    const Texture& map = material.baseColorMap.texture;
    inputs.set("vt_mapBackground", glm::vec4(stores_.textures.backgroundOf(map).value_or(glm::vec3(0)),
                                             map.options().colorSpace == ColorSpace::srgb));
  }
  if (variant.has(Feature::eitherLighting)) inputs.set("vt_lightsVertices", call.lightsVertices ? 1 : 0);
  if (variant.instancedUniforms != 0 && instancedUniformsOf(*call.surface.user, material, uniformSlots_)) {
    inputs.set("vt_uniformTable", instances_.range().texture)
        .set("vt_uniformTexels", instances_.uniformTexelsOf(call.first))
        .set("vt_uniformSlot", std::span<const int>(uniformSlots_));
  }
  if (call.mesh && call.mesh->vertexTable) {
    inputs.set("vt_vertexTable", call.mesh->vertexTable.ref())
        .set("vt_morphLayout", call.mesh->morphLayout)
        .set("vt_jointLayout", call.mesh->jointLayout);
  }
  uniforms_.bindValues(*call.program, &view, output, inputs, valuesOf(call));
}

void SceneDrawer::clear() {
  calls_.clear();
  staged_ = nullptr;
  software_.stopTesting();  // An exception may have ended `DepthFeedback` before it could.
}

void SceneDrawer::sweep() {
  for (Drawable* kind : drawables_) kind->sweep();
}

ColorKinds SceneDrawer::kindsIn(const PreparedView& view) {
  ColorKinds kinds;
  for (const DrawBatch& batch : view.list.batches()) {
    ShadedSurface surface = surfaceOf(view, batch);
    surface.user = programsOf(view, surface).text.get();
    surface.features = attributeFeaturesOf(*meshOf(view, batch.first).state);
    kinds.set(static_cast<std::size_t>(colorKindOf(surface)));
  }
  return kinds;
}

}  // namespace vitrail
