#include <vitrail/geometry/affine.h>
#include <vitrail/geometry/frames.h>
#include <vitrail/geometry/projection.h>
#include <vitrail/scene/motion.h>

#include "geometry/checks.h"
#include "geometry/placement.h"

namespace vitrail {
namespace {

glm::mat4 parentFromFrame(const Scene& scene, Node node, Frame frame) {
  if (frame == Frame::own) return scene.parentFromNode(node);
  const Node parent = scene.parent(node);
  return frame == Frame::world && parent ? inverted(scene.worldFromNode(parent)) : glm::mat4(1);
}

bool hasOwnMatrix(const Scene& scene, Node node) {
  return scene.parentFromNode(node) != scene.transform(node).matrix();
}

}  // namespace

void moveNode(Scene& scene, Node node, glm::vec3 offset, Frame frame) {
  const glm::vec3 inParent = transformDirection(parentFromFrame(scene, node, frame), offset);
  if (hasOwnMatrix(scene, node)) {
    scene.setMatrix(node, translation(inParent) * scene.parentFromNode(node));
  } else {
    scene.setPosition(node, scene.transform(node).position + inParent);
  }
}

void turnNode(Scene& scene, Node node, glm::vec3 axis, float radians, Frame frame, std::optional<glm::vec3> pivot) {
  const glm::mat4 toParent = parentFromFrame(scene, node, frame);
  Transform transform = scene.transform(node);
  const glm::vec3 center = pivot ? transformPoint(toParent, *pivot) : transform.position;
  const glm::vec3 inParent = unit(transformDirection(toParent, axis), "a node cannot turn about a zero axis");
  const float angle = mirrors(Affine(toParent)) ? -radians : radians;
  if (hasOwnMatrix(scene, node)) {
    scene.setMatrix(node, rotationAbout(center, inParent, angle) * scene.parentFromNode(node));
    return;
  }
  const glm::quat turn = glm::angleAxis(angle, inParent);
  transform.rotation = glm::normalize(turn * glm::normalize(transform.rotation));
  transform.position = center + turn * (transform.position - center);
  scene.setTransform(node, transform);
}

void aimNode(Scene& scene, Node node, glm::vec3 target, glm::vec3 up) {
  const glm::mat4 toParent = parentFromFrame(scene, node, Frame::world);
  const glm::mat4 pose =
      lookAtPose(scene.transform(node).position, transformPoint(toParent, target), transformDirection(toParent, up));
  scene.setRotation(node, glm::quat_cast(pose));
}

glm::vec3 centerInView(const Scene& scene, Node node, const Camera& camera) {
  const glm::vec3 origin = scene.worldFromNode(node)[3];
  const Box bounds = scene.bounds(node);
  return transformPoint(camera.viewFromWorld, bounds.empty() ? origin : bounds.center());
}

}  // namespace vitrail
