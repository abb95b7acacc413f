#include "render/frame/rehearsal_plan.h"

#include <algorithm>
#include <map>

#include "asset/environment/environment_state.h"

namespace vitrail {
namespace {

template <class... Values>
std::size_t hashOf(const Values&... values) {
  std::size_t hash = 0;
  ((hash = (hash ^ std::hash<Values>()(values)) * 0x100000001B3U + 1), ...);
  return hash;
}

/// Of all about a pass and the lights that chooses programs.
std::size_t settingHashOf(const SceneData& scene, const Pass& pass, const Destination& destination) {
  std::size_t hash =
      hashOf(destination.samples.count, destination.colorFormat(), pass.colorSpace.value_or(destination.colorSpace()),
             pass.toneMapping, pass.hdr, pass.refinement.passes > 0, pass.shadows, pass.pointShadows,
             pass.ambientOcclusion.has_value(), pass.transparencyLayers > 1, pass.ground.has_value(), pass.sky,
             pass.clipPlanes.size(), pass.caps.has_value(), pass.lineWidth.has_value(), pass.pointSize.has_value(),
             pass.blend.has_value(), pass.stencil.has_value(), pass.cull, pass.depth.compare, pass.writeColor,
             pass.outline.nodes.empty(), Internal::pointer(pass.shader), &scene,
             stateOf(scene.environment).uniformLight.has_value(), scene.meshes.size() >= kFewestMeshesToMerge);
  for (const Shader& effect : pass.effects) hash = hashOf(hash, Internal::pointer(effect));
  std::set<std::size_t> kinds;
  for (std::size_t suns = 0; const auto& [slot, light] : scene.lights) {
    if (light.type == LightType::directional) suns = std::min(suns + 1, LightList::kMostFixed + 1);
    kinds.insert(hashOf(light.type, light.castsShadows, std::isfinite(light.shadowDistance),
                        light.type == LightType::directional ? suns : 0));
  }
  for (const std::size_t kind : kinds) hash = hashOf(hash, kind);
  return hash;
}

bool isDrawnBy(const Pass& pass, const SceneData& scene, Row row) {
  const Renderable& renderable = scene.renderables[row];
  const MeshState* mesh = scene.meshes[renderable.mesh].state;
  return mesh && !mesh->box.empty() && (renderable.layers & pass.layers) != 0;
}

}  // namespace

void RehearsalPlan::findCompanions(const SceneData& scene, const Pass& pass) {
  companions_ = {};
  for (Row row = 0; row < scene.renderables.size(); ++row) {
    if (!isDrawnBy(pass, scene, row)) continue;
    const MaterialOptions& style = scene.materials.styleOf(scene.renderables[row].material);
    if (style.transmission.strength > 0 || style.alphaMode == AlphaMode::blend)
      companions_[style.transmission.strength > 0 ? 0 : 1] = row;
  }
}

void RehearsalPlan::make(const SceneData& scene, const Pass& pass, const Destination& destination) {
  findCompanions(scene, pass);
  const std::size_t setting =
      hashOf(settingHashOf(scene, pass, destination), companions_[0].has_value(), companions_[0] && companions_[1]);

  rows_.clear();
  progress_ = {};
  first_ = end_ = 0;
  std::map<std::pair<std::uint32_t, std::size_t>, std::uint32_t> rowsWanted;
  for (Row row = 0; row < scene.renderables.size(); ++row) {
    if (!isDrawnBy(pass, scene, row)) continue;
    const Renderable& renderable = scene.renderables[row];
    const MeshTable::Entry& mesh = scene.meshes[renderable.mesh];
    const bool merges = mesh.userCount <= kMostMergedCopies;
    const Sample sample{scene.materials[renderable.material].style, renderable.mesh,
                        hashOf(setting, scene.materials.serialOf(renderable.material),
                               scene.materials.sharesStyle(renderable.material), bool{renderable.receivesShadows},
                               bool{renderable.castsShadows}, renderable.hasPose, merges ? mesh.userCount : 0),
                        row};
    const auto [wanted, isNew] = rowsWanted.try_emplace({sample.mesh, sample.key});
    if (isNew) {
      const bool isDone = done_[Internal::pointer(mesh.mesh)].contains(sample.key);
      ++(isDone ? progress_.done : progress_.left);
      // Each merged copy has vertices of its own.
      if (!isDone) wanted->second = merges ? kMostMergedCopies : 1;
    }
    if (wanted->second == 0) continue;
    --wanted->second;
    rows_.push_back(sample);
  }
  std::ranges::sort(rows_, {}, [](const Sample& sample) { return std::pair(sample.part(), sample.row); });
}

std::span<const Row> RehearsalPlan::takeRows(const SceneData& scene, bool all) {
  constexpr std::size_t kMostVerticesAtOnce = 20'000;
  taken_.clear();
  first_ = end_;
  for (std::size_t vertices = 0; end_ < rows_.size(); ++end_) {
    const Sample& sample = rows_[end_];
    const bool startsPart = end_ > first_ && sample.part() != rows_[end_ - 1].part();
    if (!all && startsPart && (sample.style != rows_[first_].style || vertices >= kMostVerticesAtOnce)) break;
    vertices += scene.meshes[sample.mesh].summary.vertices;
    taken_.push_back(sample.row);
  }
  for (const std::optional<Row>& row : companions_) {
    if (row && companions_[0]) taken_.push_back(*row);
  }
  std::ranges::sort(taken_);
  taken_.erase(std::ranges::unique(taken_).begin(), taken_.end());
  return taken_;
}

void RehearsalPlan::markDone(const SceneData& scene) {
  for (const Sample& sample : std::span(rows_).subspan(first_, end_ - first_)) {
    if (!done_[Internal::pointer(scene.meshes[sample.mesh].mesh)].insert(sample.key).second) continue;
    ++progress_.done;
    --progress_.left;
  }
}

}  // namespace vitrail
