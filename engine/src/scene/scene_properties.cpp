// What a scene keeps for each node.

#include <vitrail/geometry/frames.h>

#include "asset/model_checks.h"
#include "geometry/checks.h"
#include "scene/scene_data.h"

namespace vitrail {
namespace {

/// A checked handle, with the arrays that it leads into.
struct NodeEntry {
  NodeEntry(const Scene& scene, Node node)
      : data(Internal::implementation(scene)), slot(data.hierarchy.slotOf(node)), row(data.hierarchy.rowOf(slot)) {}

  [[nodiscard]] const Renderable& renderable() const { return data.renderables[row]; }
  [[nodiscard]] Renderable& changeRenderable() const {
    data.dirty.add(row);
    return data.renderables[row];
  }
  [[nodiscard]] Transform& changeTransform() const { return data.changeTransform(slot); }
  template <class Map>
  [[nodiscard]] std::optional<typename Map::mapped_type> lookUp(const Map& map) const {
    const auto found = map.find(slot);
    return found == map.end() ? std::nullopt : std::optional(found->second);
  }
  template <class Map, class Value>
  void assign(Map& map, const std::optional<Value>& value) const {
    if (value) {
      validate(*value);
      map[slot] = *value;
    } else {
      map.erase(slot);
    }
  }

  SceneData& data;
  Slot slot;
  Row row;
};

constexpr const char* kMustBeFinite = "a transform must be finite";

}  // namespace

void Scene::setName(Node node, std::string name) {
  const NodeEntry entry(*this, node);
  entry.data.names.set(entry.slot, std::move(name));
}

const std::string& Scene::name(Node node) const {
  static const std::string kNoName;
  const NodeEntry entry(*this, node);
  const std::string* name = entry.data.names.nameOf(entry.slot);
  return name ? *name : kNoName;
}

void Scene::setTransform(Node node, const Transform& transform) {
  validate(transform);
  NodeEntry(*this, node).changeTransform() = transform;
}

void Scene::setPosition(Node node, glm::vec3 position) {
  require(isFinite(position), kMustBeFinite);
  NodeEntry(*this, node).changeTransform().position = position;
}

void Scene::setRotation(Node node, glm::quat rotation) {
  require(isFinite(glm::vec4(rotation.x, rotation.y, rotation.z, rotation.w)), kMustBeFinite);
  NodeEntry(*this, node).changeTransform().rotation = rotation;
}

void Scene::setScale(Node node, glm::vec3 scale) {
  require(isFinite(scale), kMustBeFinite);
  NodeEntry(*this, node).changeTransform().scale = scale;
}

Transform Scene::transform(Node node) const {
  const NodeEntry entry(*this, node);
  return entry.data.transforms[entry.row];
}

void Scene::setMatrix(Node node, const glm::mat4& parentFromNode) {
  validateAffine(parentFromNode);
  const NodeEntry entry(*this, node);
  const Transform decomposed = decompose(parentFromNode);
  entry.data.matrices[entry.slot] = Affine(parentFromNode);
  entry.data.transforms[entry.row] = decomposed;
  entry.changeRenderable().hasMatrix = true;
}

glm::mat4 Scene::parentFromNode(Node node) const {
  const NodeEntry entry(*this, node);
  return glm::mat4(entry.renderable().hasMatrix ? entry.data.matrices.at(entry.slot)
                                                : affineOf(entry.data.transforms[entry.row]));
}

glm::mat4 Scene::worldFromNode(Node node) const {
  const NodeEntry entry(*this, node);
  return glm::mat4(entry.data.currentWorldFromNode(entry.row));
}

void Scene::setVisible(Node node, bool visible) { NodeEntry(*this, node).changeRenderable().visible = visible; }
bool Scene::visible(Node node) const { return NodeEntry(*this, node).renderable().visible; }

void Scene::setLayers(Node node, Layers layers) {
  const NodeEntry entry(*this, node);
  const auto own = entry.data.ownLayers.find(entry.slot);
  (own == entry.data.ownLayers.end() ? entry.changeRenderable().layers : own->second) = layers;
}

Layers Scene::layers(Node node) const {
  const NodeEntry entry(*this, node);
  return entry.lookUp(entry.data.ownLayers).value_or(entry.renderable().layers);
}

void Scene::setShadowing(Node node, Shadowing shadowing) {
  Renderable& renderable = NodeEntry(*this, node).changeRenderable();
  renderable.castsShadows = shadowing.casts;
  renderable.receivesShadows = shadowing.receives;
}

Shadowing Scene::shadowing(Node node) const {
  const Renderable renderable = NodeEntry(*this, node).renderable();
  return {renderable.castsShadows, renderable.receivesShadows};
}

void Scene::setMesh(Node node, const Mesh& mesh) {
  const NodeEntry entry(*this, node);
  entry.changeRenderable().mesh = entry.data.meshes.exchange(entry.slot, entry.renderable().mesh, mesh);
}

Mesh Scene::mesh(Node node) const {
  const NodeEntry entry(*this, node);
  return entry.data.meshes[entry.renderable().mesh].mesh;
}

void Scene::setMaterial(Node node, const Material& material) {
  const NodeEntry entry(*this, node);
  if (const auto own = entry.data.ownMaterials.find(entry.slot); own != entry.data.ownMaterials.end()) {
    own->second = material;
  } else {
    entry.changeRenderable().material =
        entry.data.materials.exchange(entry.slot, entry.renderable().material, material);
  }
}

Material Scene::material(Node node) const {
  const NodeEntry entry(*this, node);
  return entry.lookUp(entry.data.ownMaterials).value_or(entry.data.materials[entry.renderable().material].material);
}

void Scene::setSkin(Node node, Skin skin) {
  const NodeEntry entry(*this, node);
  validateBindMatrices(skin.jointFromModel, skin.joints.size());
  SceneData& data = entry.data;
  for (const Node joint : skin.joints) static_cast<void>(data.hierarchy.slotOf(joint));  // It throws for a stale one.
  Pose& pose = data.poses[entry.slot];
  data.skins.bind(entry.slot, pose, std::move(skin), data.hierarchy);
  for (const Node joint : pose.skin.joints) data.renderables[data.hierarchy.rowOf(joint)].isJoint = true;
  entry.changeRenderable().hasPose = true;
}

void Scene::setMorphWeights(Node node, std::span<const float> weights) {
  validateWeights(weights);
  const NodeEntry entry(*this, node);
  std::vector<float>& own = entry.data.poses[entry.slot].morphWeights;
  own.reserve(weights.size());
  if (own.data() != weights.data()) own.assign(weights.begin(), weights.end());
  own.resize(weights.size());
  entry.changeRenderable().hasPose = true;
}

std::span<const float> Scene::morphWeights(Node node) const {
  const NodeEntry entry(*this, node);
  const Pose* pose = entry.data.poseAt(entry.row);
  return pose ? pose->morphWeights : std::span<const float>();
}

void Scene::setLight(Node node, const std::optional<Light>& light) {
  const NodeEntry entry(*this, node);
  entry.assign(entry.data.lights, light);
}

std::optional<Light> Scene::light(Node node) const {
  const NodeEntry entry(*this, node);
  return entry.lookUp(entry.data.lights);
}

void Scene::setLens(Node node, const std::optional<Lens>& lens) {
  const NodeEntry entry(*this, node);
  entry.assign(entry.data.lenses, lens);
}

std::optional<Lens> Scene::lens(Node node) const {
  const NodeEntry entry(*this, node);
  return entry.lookUp(entry.data.lenses);
}

void Scene::setLabel(Node node, std::optional<Label> label) {
  const NodeEntry entry(*this, node);
  if (label) {
    validate(*label);
    entry.data.labels[entry.slot] = std::move(*label);
  } else {
    entry.data.labels.erase(entry.slot);
  }
}

std::optional<Label> Scene::label(Node node) const {
  const NodeEntry entry(*this, node);
  return entry.lookUp(entry.data.labels);
}

Camera Scene::camera(Node node) const {
  const glm::mat4 world = worldFromNode(node);
  // Keeping Z and Y makes the node look the way that it points, even if it is sheared or mirrored.
  const glm::mat3 axes = gramSchmidt({glm::vec3(world[1]), glm::vec3(world[2]), glm::vec3(0)});
  const glm::mat4 pose(glm::vec4(axes[2], 0), glm::vec4(axes[0], 0), glm::vec4(axes[1], 0), world[3]);
  return {rigidInverse(pose), lens(node).value_or(Lens{})};
}

void Scene::setEnvironment(const Environment& environment, float intensity) {
  require(std::isfinite(intensity) && intensity >= 0, "an environment's intensity must be finite and not negative");
  SceneData& data = Internal::implementation(*this);
  data.environment = environment ? environment : Environment::studio();
  data.environmentIntensity = intensity;
}

Environment Scene::environment() const { return Internal::implementation(*this).environment; }

void Scene::setEnvironmentRotation(glm::quat worldFromEnvironment) {
  const float length = glm::length(worldFromEnvironment);
  require(std::isfinite(length) && length > 0, "worldFromEnvironment must be finite and not zero");
  Internal::implementation(*this).worldFromEnvironment = worldFromEnvironment / length;
}

glm::quat Scene::environmentRotation() const { return Internal::implementation(*this).worldFromEnvironment; }

}  // namespace vitrail
