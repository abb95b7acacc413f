#include "viewer/showcase.h"

#include <vitrail/geometry/projection.h>
#include <vitrail/vitrail.h>

#include <numbers>

namespace viewer {
namespace {

using vitrail::Color;
using vitrail::Material;

constexpr float kFullTurn = 2 * std::numbers::pi_v<float>;
constexpr float kLoopSeconds = 12;

std::size_t addPiece(vitrail::Model& model, std::string name, const vitrail::Mesh& mesh, const Material& material,
                     const vitrail::Transform& transform, std::optional<std::size_t> parent = {}) {
  model.nodes.push_back(
      {.name = std::move(name), .parent = parent, .transform = transform, .parts = {{mesh, material}}});
  return model.nodes.size() - 1;
}

/// Turns a node about `axis` in its parent's frame, once in each loop.
void spin(vitrail::Model& model, std::size_t node, glm::vec3 axis) {
  vitrail::AnimationChannel channel{.node = node, .property = vitrail::AnimatedProperty::rotation};
  for (const float share : {0.0F, 0.25F, 0.5F, 0.75F, 1.0F}) {
    const glm::quat turn = glm::angleAxis(share * kFullTurn, axis) * model.nodes[node].transform.rotation;
    channel.times.push_back(share * kLoopSeconds);
    channel.values.insert(channel.values.end(), {turn.x, turn.y, turn.z, turn.w});
  }
  model.animations.front().channels.push_back(std::move(channel));
}

void addSpheres(vitrail::Model& model) {
  const std::vector<vitrail::MaterialOptions> looks{
      {.name = "glass",
       .baseColor = Color::fromHex(0xB9F0E4),
       .roughness = 0.03F,
       .transmission = {.strength = 1, .thickness = 0.25F}},
      {.name = "lacquer",
       .baseColor = Color::fromHex(0xC01824),
       .roughness = 0.5F,
       .clearcoat = {.strength = 1, .roughness = 0.03F}},
      {.name = "brushed copper",
       .baseColor = Color::fromHex(0xF0A480),
       .metallic = 1,
       .roughness = 0.3F,
       .anisotropy = {.strength = 0.7F}},
      {.name = "porcelain", .baseColor = Color::fromHex(0xF2EEE4), .roughness = 0.15F},
      {.name = "velvet",
       .baseColor = Color::fromHex(0x3A1670),
       .roughness = 1,
       .sheen = {.color = Color::fromHex(0xD8A0FF), .roughness = 0.5F}},
      {.name = "anodized",
       .baseColor = Color::fromHex(0xA0A4B0),
       .metallic = 1,
       .roughness = 0.15F,
       .iridescence = {.strength = 1, .ior = 1.8F}},
      {.name = "cobalt", .baseColor = Color::fromHex(0x1858C8), .roughness = 0.25F}};
  const std::size_t table =
      addPiece(model, "turntable", vitrail::cylinderMesh(1.85F, 0.1F, 96),
               Material({.baseColor = Color::fromHex(0x9A958C), .roughness = 0.8F}), {{0, 0.05F, 0}});
  spin(model, table, {0, 1, 0});
  const vitrail::Mesh sphere = vitrail::sphereMesh(0.36F, 64);
  for (std::size_t i = 0; i < looks.size(); ++i) {
    const float angle = 0.75F - kFullTurn * static_cast<float>(i) / static_cast<float>(looks.size());
    addPiece(model, looks[i].name, sphere, Material(looks[i]),
             {{1.35F * std::sin(angle), 0.41F, 1.35F * std::cos(angle)}}, table);
  }
}

void addGimbal(vitrail::Model& model) {
  const Material gold({.name = "gold", .baseColor = Color::fromHex(0xFFD27A), .metallic = 1, .roughness = 0.22F});
  const Material steel({.name = "steel", .baseColor = Color::fromHex(0xE0E4EA), .metallic = 1, .roughness = 0.15F});
  const auto turned = [](float radians, glm::vec3 axis) { return glm::angleAxis(radians, axis); };
  addPiece(model, "stand", vitrail::coneMesh(0.3F, 0.5F), steel, {{0, 0.35F, 0}});
  const std::size_t outer = addPiece(model, "outer ring", vitrail::torusMesh(0.75F, 0.05F, 80), gold,
                                     {{0, 1.32F, 0}, turned(0.5F, {0, 1, 0}) * turned(kFullTurn / 4, {1, 0, 0})});
  const std::size_t middle = addPiece(model, "middle ring", vitrail::torusMesh(0.64F, 0.045F, 80), steel,
                                      {.rotation = turned(1.1F, {1, 0, 0})}, outer);
  const std::size_t inner = addPiece(model, "inner ring", vitrail::torusMesh(0.54F, 0.04F, 80), gold,
                                     {.rotation = turned(1.0F, {0, 0, 1})}, middle);
  addPiece(model, "pearl", vitrail::sphereMesh(0.24F),
           Material({.baseColor = Color::fromHex(0xE85818), .roughness = 0.1F, .emissive = Color::fromHex(0x802000)}),
           {}, inner);
  spin(model, outer, {0, -1, 0});
  spin(model, middle, {1, 0, 0});
  spin(model, inner, {0, 0, 1});
}

}  // namespace

vitrail::Model makeShowcase() {
  vitrail::Model model{.name = "showcase", .animations = {{.name = "turn", .duration = kLoopSeconds}}};
  addPiece(model, "base", vitrail::cylinderMesh(2.05F, 0.16F, 96),
           Material({.baseColor = Color::fromHex(0x3A3E48), .roughness = 0.45F}), {{0, -0.08F, 0}});
  addSpheres(model);
  addGimbal(model);
  model.nodes.push_back({.name = "sun",
                         .matrix = vitrail::lookAtPose({-3, 4.5F, 2}, {0, 0, 0}),
                         .light = vitrail::Light{.color = Color::fromHex(0xFFF2DE), .intensity = 3}});
  model.nodes.push_back({.name = "camera",
                         .matrix = vitrail::lookAtPose({0, 2.6F, 6.1F}, {0, 0.5F, 0}),
                         .lens = vitrail::Lens{.fovY = 0.58F}});
  model.cameras.push_back({"front", model.nodes.size() - 1});
  return model;
}

}  // namespace viewer
