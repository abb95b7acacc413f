#pragma once

#include <vitrail/asset/environment.h>
#include <vitrail/asset/label.h>
#include <vitrail/asset/light.h>
#include <vitrail/asset/material.h>
#include <vitrail/asset/mesh.h>
#include <vitrail/asset/model.h>
#include <vitrail/core/export.h>
#include <vitrail/core/handle.h>
#include <vitrail/geometry/bounds.h>
#include <vitrail/geometry/transform.h>
#include <vitrail/scene/camera.h>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace vitrail {

using Node = Handle<struct NodeTag>;

/// One bit a layer. A pass draws the nodes that share a layer with it.
using Layers = std::uint32_t;
inline constexpr Layers kAllLayers = ~Layers{0};

/// What part a node's mesh takes in shadows.
struct Shadowing {
  bool casts = true;
  bool receives = true;

  [[nodiscard]] bool operator==(const Shadowing&) const = default;
};

struct NodeOptions {
  std::string name{};
  Node parent{};  ///< None puts the node at the top level.
  Mesh mesh{};
  Material material{};  ///< A plain light grey if empty.
  glm::vec3 position{0};
  glm::quat rotation{1, 0, 0, 0};
  glm::vec3 scale{1};
  std::optional<Light> light{};
  std::optional<Lens> lens{};  ///< Makes the node a camera.
  Layers layers = 1;
  bool visible = true;
  Shadowing shadowing{};
  std::optional<Label> label{};  ///< At the node's origin.
};

/// A quarter turn about X, which takes an environment's zenith to +Z.
inline GLM_CONSTEXPR glm::quat kEnvironmentZUp{0.70710678F, 0.70710678F, 0, 0};

/// Binds the `joints` and `weights` of a mesh to nodes. The vertices follow those alone, and not the mesh's own node.
struct Skin {
  std::vector<Node> joints{};
  std::vector<glm::mat4> jointFromModel{};  ///< The inverse bind matrices, one a joint.
};

/// Where a node of a `Model` went in a scene.
struct PlacedNode {
  Node node{};
  std::vector<Node> parts{};  ///< What draws each part: `node` itself for a single one, else children of it.
};

/// A hierarchy of nodes, each of which may hold a mesh, a light and a lens. It knows nothing of OpenGL.
/// Any number of threads may call const functions and render it at once, while none changes it.
/// A call that throws changes nothing. Transforms must be finite.
class VITRAIL_API Scene {
 public:
  Scene();
  ~Scene();
  Scene(Scene&& other) noexcept;
  Scene& operator=(Scene&& other) noexcept;
  Scene(const Scene&) = delete;
  Scene& operator=(const Scene&) = delete;

  Node add(const NodeOptions& options);
  /// Adds the model's nodes under a new one made from `root`, whose layers and shadowing they take, and returns that.
  /// Meshes and materials are shared with the model, which may be dropped.
  template <std::same_as<Model> AModel>  // A template, so that `add({.name = "a"})` can only mean `NodeOptions`.
  Node add(const AModel& model, const NodeOptions& root = {}) {
    return addModel(model, root);
  }
  /// For a node that `add` returned for a model: one entry for each of `Model::nodes`. Empty for any other node.
  [[nodiscard]] std::span<const PlacedNode> placedNodes(Node root) const;
  /// Removes the node and all below it.
  void remove(Node node);
  [[nodiscard]] bool contains(Node node) const;
  [[nodiscard]] std::size_t nodeCount() const;

  /// Keeps the node's transform relative to its parent. No parent means the top level. A cycle throws.
  void setParent(Node node, Node parent);
  [[nodiscard]] Node parent(Node node) const;
  /// In the order in which they were attached. No node gives the top level.
  [[nodiscard]] std::vector<Node> children(Node node = {}) const;

  void setName(Node node, std::string name);
  [[nodiscard]] const std::string& name(Node node) const;
  /// The first node of that name, depth first, at or below `under` if given. None if there is none.
  [[nodiscard]] Node find(std::string_view name, Node under = {}) const;

  // These are relative to the parent. On a node that was given a matrix, they work on `decompose` of it.
  void setTransform(Node node, const Transform& transform);
  void setPosition(Node node, glm::vec3 position);
  void setRotation(Node node, glm::quat rotation);
  void setScale(Node node, glm::vec3 scale);
  [[nodiscard]] Transform transform(Node node) const;
  /// Any affine matrix, shear included.
  void setMatrix(Node node, const glm::mat4& parentFromNode);
  [[nodiscard]] glm::mat4 parentFromNode(Node node) const;
  [[nodiscard]] glm::mat4 worldFromNode(Node node) const;

  /// Hiding a node hides all below it, lights too.
  void setVisible(Node node, bool visible);
  /// The node's own setting, whatever its ancestors have.
  [[nodiscard]] bool visible(Node node) const;
  /// For this node alone.
  void setLayers(Node node, Layers layers);
  [[nodiscard]] Layers layers(Node node) const;
  /// For this node alone.
  void setShadowing(Node node, Shadowing shadowing);
  [[nodiscard]] Shadowing shadowing(Node node) const;

  // These stand in for the settings of every node that is now at or below `root`, such as a placed model. The nodes
  // keep their own, which can still be read and set, and which hold again after a call with none.
  void overrideLayers(Node root, std::optional<Layers> layers);
  void overrideMaterial(Node root, const Material& material);

  void setMesh(Node node, const Mesh& mesh);
  [[nodiscard]] Mesh mesh(Node node) const;
  void setMaterial(Node node, const Material& material);
  [[nodiscard]] Material material(Node node) const;
  /// A skin with no joints removes it. A joint that is later removed stays where it last was.
  void setSkin(Node node, Skin skin);
  /// One for each morph target of the mesh; those left out are zero.
  void setMorphWeights(Node node, std::span<const float> weights);
  [[nodiscard]] std::span<const float> morphWeights(Node node) const;

  void setLight(Node node, const std::optional<Light>& light);
  [[nodiscard]] std::optional<Light> light(Node node) const;
  void setLens(Node node, const std::optional<Lens>& lens);
  [[nodiscard]] std::optional<Lens> lens(Node node) const;
  void setLabel(Node node, std::optional<Label> label);
  [[nodiscard]] std::optional<Label> label(Node node) const;
  /// The view from a node, without its scale, through its lens or else the default one.
  [[nodiscard]] Camera camera(Node node) const;

  /// An empty one brings back `Environment::studio()`. `intensity` multiplies its light.
  void setEnvironment(const Environment& environment, float intensity = 1);
  [[nodiscard]] Environment environment() const;
  /// Turns its light and its sky, whichever environment is set. A world whose +Z is up takes `kEnvironmentZUp`.
  void setEnvironmentRotation(glm::quat worldFromEnvironment);
  [[nodiscard]] glm::quat environmentRotation() const;

  /// Around the visible meshes as posed, in world space: at and below `node` if given, else all.
  [[nodiscard]] Box bounds(Node node = {}) const;

 private:
  Node addModel(const Model& model, const NodeOptions& root);

  friend struct Internal;
  struct VITRAIL_HIDDEN Impl;

  std::unique_ptr<Impl> impl_;
};

}  // namespace vitrail
