#include "bicycle.h"

#include <vitrail/geometry/affine.h>

namespace {

using namespace vitrail;

constexpr float kWheelRadius = 0.34F;
constexpr float kWheelbase = 1.05F;
constexpr glm::vec3 kAxle(0, 0, 1);
constexpr glm::vec3 kHead(0.82F, 0.88F, 0);
constexpr glm::vec3 kFrontHub = glm::vec3(kWheelbase, kWheelRadius, 0) - kHead;

struct Workshop {
  Scene& scene;
  Mesh rod = cylinderMesh(1, 1, 12);
  Mesh tire = torusMesh(kWheelRadius - 0.025F, 0.025F, 40);
  Mesh block = cubeMesh();
  Material paint{{.baseColor = Color::fromHex(0xD8342C), .roughness = 0.3F}};
  Material steel{{.baseColor = Color::fromHex(0xD8DCE0), .metallic = 1, .roughness = 0.3F}};
  Material rubber{{.baseColor = Color::fromHex(0x303034), .roughness = 0.8F}};

  void tube(Node parent, glm::vec3 from, glm::vec3 to, float radius, const Material& material) {
    const glm::quat along = glm::quat_cast(glm::transpose(rotationOntoZ(to - from))) *
                            glm::angleAxis(glm::radians(90.0F), glm::vec3(1, 0, 0));
    scene.add({.parent = parent,
               .mesh = rod,
               .material = material,
               .position = (from + to) / 2.0F,
               .rotation = along,
               .scale = {radius, glm::distance(from, to), radius}});
  }

  Node wheel(Node parent, glm::vec3 hub) {
    const Node node = scene.add({.name = "wheel", .parent = parent, .position = hub});
    scene.add({.parent = node,
               .mesh = tire,
               .material = rubber,
               .rotation = glm::angleAxis(glm::radians(90.0F), glm::vec3(1, 0, 0))});
    for (int i = 0; i < 6; ++i) {
      const glm::vec3 spoke =
          glm::angleAxis(glm::radians(30.0F) * static_cast<float>(i), kAxle) * glm::vec3(kWheelRadius - 0.03F, 0, 0);
      tube(node, -spoke, spoke, 0.004F, steel);
    }
    return node;
  }
};

}  // namespace

Bicycle::Bicycle(Scene& scene, glm::vec3 position) : frame_(scene.add({.name = "bicycle", .position = position})) {
  Workshop shop{scene};
  const glm::vec3 rearHub(0, kWheelRadius, 0);
  const glm::vec3 bracket(0.42F, 0.29F, 0);
  const glm::vec3 seat(0.27F, 0.82F, 0);
  for (const auto& [from, to] : {std::pair(bracket, seat),
                                 {seat, kHead},
                                 {kHead + 0.15F * kFrontHub, bracket},
                                 {bracket, rearHub},
                                 {rearHub, seat}}) {
    shop.tube(frame_, from, to, 0.018F, shop.paint);
  }
  shop.tube(frame_, seat, seat + 0.25F * (seat - bracket), 0.012F, shop.steel);
  scene.add({.parent = frame_,
             .mesh = sphereMesh(1, 16),
             .material = shop.rubber,
             .position = seat + 0.27F * (seat - bracket),
             .scale = {0.13F, 0.03F, 0.07F}});

  fork_ = scene.add({.name = "fork", .parent = frame_, .position = kHead});
  shop.tube(fork_, -0.25F * kFrontHub, kFrontHub, 0.016F, shop.steel);
  shop.tube(fork_, -0.25F * (kFrontHub + kAxle), -0.25F * (kFrontHub - kAxle), 0.014F, shop.rubber);
  wheels_ = {shop.wheel(frame_, rearHub), shop.wheel(fork_, kFrontHub)};

  crank_ = scene.add({.name = "crank", .parent = frame_, .position = bracket});
  shop.tube(crank_, 0.03F * kAxle, 0.04F * kAxle, 0.09F, shop.steel);
  for (std::size_t i = 0; i < pedals_.size(); ++i) {
    const float side = i == 0 ? 1 : -1;
    shop.tube(crank_, side * glm::vec3(0, 0, 0.05F), side * glm::vec3(0.16F, 0, 0.06F), 0.01F, shop.steel);
    pedals_[i] = scene.add({.name = "pedal",
                            .parent = crank_,
                            .mesh = shop.block,
                            .material = shop.rubber,
                            .position = side * glm::vec3(0.16F, 0, 0.11F),
                            .scale = {0.08F, 0.02F, 0.09F}});
  }
}

void Bicycle::ride(Scene& scene, float distance, float steering) {
  scene.setRotation(fork_, glm::angleAxis(steering, -glm::normalize(kFrontHub)));
  moveNode(scene, frame_, {distance, 0, 0});
  turnNode(scene, frame_, {0, 1, 0}, distance * std::tan(steering) / kWheelbase);
  const float roll = -distance / kWheelRadius;
  for (const Node wheel : wheels_) turnNode(scene, wheel, kAxle, roll);
  turnNode(scene, crank_, kAxle, roll / 2);
  for (const Node pedal : pedals_)
    turnNode(scene, pedal, kAxle, -roll / 2);  // Back by as much, so that it stays level.
}
