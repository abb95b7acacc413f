// The structure of a scene: adding, removing, moving and finding nodes.

#include <algorithm>
#include <ranges>

#include "asset/model_checks.h"
#include "scene/scene_data.h"

namespace vitrail {
namespace {

void coverRows(SceneData& data) {
  const std::size_t rows = data.hierarchy.rowCount();
  if (rows == data.looks.size()) return;
  data.parents.push_back(kNone);
  data.transforms.push_back({});
  data.looks.push_back({});
  data.placements.push_back({});
  data.dirty.cover(rows);
  data.userShaded.cover(rows);
}

void vacate(SceneData& data, Row row) {
  data.index.erase(row);
  data.userShaded.remove(row);
  data.placements[row] = {};
  data.looks[row] = {};
}

}  // namespace

Scene::Scene() : impl_(std::make_unique<Impl>()) {}
Scene::~Scene() = default;
Scene::Scene(Scene&& other) noexcept = default;
Scene& Scene::operator=(Scene&& other) noexcept = default;

Node Scene::add(const NodeOptions& options) {
  SceneData& data = Internal::implementation(*this);
  const Slot parent = data.hierarchy.slotOrTop(options.parent);
  const Transform local{options.position, options.rotation, options.scale};
  validate(local);
  if (options.light) validate(*options.light);
  if (options.lens) validate(*options.lens);

  const Slot slot = data.hierarchy.add(parent);
  const Row row = data.hierarchy.rowOf(slot);
  coverRows(data);
  data.parents[row] = data.hierarchy.rowOf(parent);
  data.transforms[row] = local;
  data.looks[row] = {data.meshes.exchange(slot, 0, options.mesh), data.materials.exchange(0, options.material),
                     options.layers, options.visible};
  data.dirty.add(row);
  if (!options.name.empty()) data.names[slot] = options.name;
  if (options.light) data.lights[slot] = *options.light;
  if (options.lens) data.lenses[slot] = *options.lens;
  return data.hierarchy.nodeOf(slot);
}

Node Scene::addModel(const Model& model, const NodeOptions& root) {
  validateNodes(model);
  const Node top = add(root);
  std::vector<PlacedNode> placed;
  placed.reserve(model.nodes.size());
  for (const ModelNode& source : model.nodes) {
    const Node node = add({.name = source.name,
                           .parent = source.parent ? placed[*source.parent].node : top,
                           .position = source.transform.position,
                           .rotation = source.transform.rotation,
                           .scale = source.transform.scale,
                           .light = source.light,
                           .lens = source.lens,
                           .layers = root.layers});
    if (source.matrix) setMatrix(node, *source.matrix);
    placed.push_back({node});
    for (const ModelPart& part : source.parts) {
      const Node holder = source.parts.size() == 1 ? node : add({.parent = node, .layers = root.layers});
      setMesh(holder, part.mesh);
      setMaterial(holder, part.material ? part.material : root.material);
      if (!source.morphWeights.empty()) setMorphWeights(holder, source.morphWeights);
      placed.back().parts.push_back(holder);
    }
  }
  for (std::size_t i = 0; i < placed.size(); ++i) {
    if (!model.nodes[i].skin) continue;
    const ModelSkin& source = model.skins[*model.nodes[i].skin];
    Skin skin{.jointFromModel = source.jointFromModel};
    for (const std::size_t joint : source.joints) skin.joints.push_back(placed[joint].node);
    for (const Node part : placed[i].parts) setSkin(part, skin);
  }
  impl_->models[Internal::slot(top)] = std::move(placed);
  return top;
}

std::span<const PlacedNode> Scene::placedNodes(Node root) const {
  const SceneData& data = Internal::implementation(*this);
  const auto found = data.models.find(data.hierarchy.slotOf(root));
  return found == data.models.end() ? std::span<const PlacedNode>() : found->second;
}

void Scene::remove(Node node) {
  SceneData& data = Internal::implementation(*this);
  const Slot root = data.hierarchy.slotOf(node);
  std::vector<Slot> doomed;
  for (Slot slot = root; slot != kNone; slot = data.hierarchy.following(slot, root)) doomed.push_back(slot);
  // Skins keep the last place of a joint that goes, so they must have seen it.
  if (std::ranges::any_of(doomed, [&](Slot slot) { return data.looks[data.hierarchy.rowOf(slot)].isJoint; }))
    data.refresh();
  for (std::size_t i = doomed.size(); i-- > 0;) {
    const Slot slot = doomed[i];
    const Row row = data.hierarchy.rowOf(slot);
    data.meshes.exchange(slot, data.looks[row].mesh, {});
    data.materials.exchange(data.looks[row].material, {});
    const auto forget = [slot](auto&... maps) { (maps.erase(slot), ...); };
    forget(data.names, data.matrices, data.lenses, data.poses, data.models, data.lights);
    vacate(data, row);
    data.hierarchy.remove(slot);
  }
}

bool Scene::contains(Node node) const { return Internal::implementation(*this).hierarchy.contains(node); }
std::size_t Scene::nodeCount() const { return Internal::implementation(*this).hierarchy.size(); }

void Scene::setParent(Node node, Node parent) {
  SceneData& data = Internal::implementation(*this);
  Hierarchy& hierarchy = data.hierarchy;
  const Slot root = hierarchy.slotOf(node);
  const Slot above = hierarchy.slotOrTop(parent);
  // Descendants have higher rows, so only a parent in a higher row can close a cycle or upset the order.
  const bool inOrder = above == Hierarchy::kTop || hierarchy.rowOf(above) < hierarchy.rowOf(root);
  for (Slot slot = root; !inOrder && slot != kNone; slot = hierarchy.following(slot, root)) {
    require(slot != above, "a node cannot go below itself: that would be a cycle");
  }
  hierarchy.reattach(root, above);
  for (Slot slot = root; slot != kNone; slot = inOrder ? kNone : hierarchy.following(slot, root)) {
    const Row oldRow = hierarchy.rowOf(slot);
    hierarchy.moveAfterParent(slot);
    const Row row = hierarchy.rowOf(slot);
    if (row != oldRow) {
      coverRows(data);
      data.transforms[row] = data.transforms[oldRow];
      data.looks[row] = data.looks[oldRow];
      vacate(data, oldRow);
    }
    data.parents[row] = hierarchy.rowOf(hierarchy.parentOf(slot));
    data.dirty.add(row);
  }
}

Node Scene::parent(Node node) const {
  const Hierarchy& hierarchy = Internal::implementation(*this).hierarchy;
  return hierarchy.nodeOf(hierarchy.parentOf(hierarchy.slotOf(node)));
}

std::vector<Node> Scene::children(Node node) const {
  const Hierarchy& hierarchy = Internal::implementation(*this).hierarchy;
  std::vector<Node> nodes;
  hierarchy.forEachChild(hierarchy.slotOrTop(node), [&](Slot child) { nodes.push_back(hierarchy.nodeOf(child)); });
  return nodes;
}

Node Scene::find(std::string_view name, Node under) const {
  const SceneData& data = Internal::implementation(*this);
  const Slot root = data.hierarchy.slotOrTop(under);
  for (Slot slot = root; slot != kNone; slot = data.hierarchy.following(slot, root)) {
    const auto found = data.names.find(slot);
    if (found != data.names.end() && found->second == name) return data.hierarchy.nodeOf(slot);
  }
  return {};
}

Box Scene::bounds(Node node) const {
  SceneData& data = Internal::implementation(*this);
  data.refresh();
  if (!node) return data.index.bounds();
  Box box;
  const Slot root = data.hierarchy.slotOf(node);
  for (Slot slot = root; slot != kNone; slot = data.hierarchy.following(slot, root)) {
    const Placement& placement = data.placements[data.hierarchy.rowOf(slot)];
    if (placement.drawable) box.add(placement.bounds.box());
  }
  return box;
}

}  // namespace vitrail
