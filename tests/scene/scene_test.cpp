#include <vitrail/geometry/frames.h>
#include <vitrail/vitrail.h>

#include <glm/gtc/matrix_transform.hpp>

#include "scene/scene_data.h"
#include "support/errors.h"
#include "support/numbers.h"

namespace vitrail::test {
namespace {

/// A scene beside a plain account of it, which works everything out from scratch.
class Twin {
 public:
  void edit(Random& random) {
    const std::size_t action = plain_.size() < 5 ? 0 : random.below(8);
    const Node node = plain_.empty() ? Node() : anyNode(random);
    const Transform local{random.point(20), random.rotation(),
                          random.oneIn(2) ? glm::vec3(random.between(0.8F, 1.2F)) : random.scale(-1.2F, -0.8F)};
    const glm::mat4 matrix =
        glm::scale(glm::translate(glm::mat4(1), local.position) * glm::mat4_cast(local.rotation), local.scale);
    if (action <= 2) {
      const Node parent = random.oneIn(3) ? Node() : node;
      plain_[scene_.add({.parent = parent,
                         .mesh = cube_,
                         .position = local.position,
                         .rotation = local.rotation,
                         .scale = local.scale})] = {parent, matrix};
    } else if (action <= 4) {
      action == 3 ? scene_.setTransform(node, local) : scene_.setMatrix(node, matrix);
      plain_[node].local = matrix;
    } else if (action == 5) {
      reparent(node, random.oneIn(4) ? Node() : anyNode(random));
    } else if (action == 6) {
      scene_.setVisible(node, plain_[node].visible = !random.oneIn(4));
    } else {
      std::vector<Node> doomed;
      for (const auto& [other, entry] : plain_) {
        if (isBelow(other, node)) doomed.push_back(other);
      }
      for (const Node gone : doomed) plain_.erase(gone);
      scene_.remove(node);
    }
  }

  void check() {
    ASSERT_EQ(scene_.nodeCount(), plain_.size());
    Box all;
    for (const auto& [node, entry] : plain_) {
      glm::mat4 world(1);
      bool shown = true;
      for (Node at = node; at; at = plain_[at].parent) {
        world = plain_[at].local * world;
        shown = shown && plain_[at].visible;
      }
      ASSERT_EQ(scene_.parent(node), entry.parent);
      ASSERT_TRUE(near(scene_.worldFromNode(node), world, 1e-2F));
      const SceneData& data = Internal::implementation(scene_);
      const Placement& placement = data.placements[data.hierarchy.rowOf(node)];
      ASSERT_EQ(placement.flips, glm::determinant(world) < 0);
      for (const glm::vec3 corner : cornersOf(cube_.bounds())) {
        if (!shown) break;
        all.add(transformPoint(world, corner));
        ASSERT_LE(glm::distance(transformPoint(world, corner), placement.bounds.center),
                  placement.bounds.radius + 1e-2F);
      }
    }
    EXPECT_TRUE(all.empty() ? scene_.bounds().empty()
                            : near(scene_.bounds().min, all.min, 1e-2F) && near(scene_.bounds().max, all.max, 1e-2F));
  }

 private:
  struct Plain {
    Node parent;
    glm::mat4 local{1};
    bool visible = true;
  };

  Node anyNode(Random& random) const {
    return std::next(plain_.begin(), static_cast<std::ptrdiff_t>(random.below(plain_.size())))->first;
  }
  bool isBelow(Node lower, Node upper) {
    while (lower && lower != upper) lower = plain_[lower].parent;
    return lower == upper;
  }
  void reparent(Node node, Node parent) {
    if (isBelow(parent, node)) {
      EXPECT_THAT([&] { scene_.setParent(node, parent); }, ThrowsError(ErrorCode::invalidArgument, "cycle"));
    } else {
      scene_.setParent(node, plain_[node].parent = parent);
    }
  }

  Scene scene_;
  Mesh cube_ = cubeMesh();
  std::map<Node, Plain> plain_;
};

TEST(Scene, RandomEditsAgreeWithAPlainHierarchy) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    Random random(seed);
    Twin twin;
    for (int i = 0; i < 600; ++i) {
      twin.edit(random);
      if (random.oneIn(12)) {
        ASSERT_NO_FATAL_FAILURE(twin.check()) << "seed " << seed << ", edit " << i;
      }
    }
  }
}

TEST(Scene, StaleAndForeignHandlesAreErrors) {
  Scene scene;
  Scene other;
  const Node gone = scene.add({});
  scene.remove(gone);
  const Node foreign = other.add({});
  const Node reused = scene.add({});
  for (const Node node : {gone, foreign, Node()})
    EXPECT_THAT([&] { scene.setPosition(node, {}); }, ThrowsError(ErrorCode::staleHandle));
  EXPECT_THAT([&] { scene.setPosition(reused, glm::vec3(NAN)); }, ThrowsError(ErrorCode::invalidArgument));
}

TEST(Scene, FindsByNameAndListsChildrenInOrder) {
  Scene scene;
  const Node a = scene.add({.name = "a"});
  const Node b = scene.add({.name = "b"});
  const Node underB = scene.add({.name = "leaf", .parent = b});
  const Node underA = scene.add({.name = "leaf", .parent = a});
  EXPECT_EQ(scene.find("leaf"), underA);
  EXPECT_EQ(scene.find("leaf", b), underB);
  EXPECT_FALSE(scene.find("none"));
  scene.setParent(a, b);
  EXPECT_EQ(scene.children(b), (std::vector{underB, a}));
}

TEST(Scene, ABadModelAddsNothing) {
  Scene scene;
  EXPECT_THAT([&] { scene.add(Model{.nodes = {{}, {.skin = 3}}}); }, ThrowsError(ErrorCode::invalidArgument, "skin"));
  EXPECT_EQ(scene.nodeCount(), 0U);
}

TEST(Scene, BoundsFollowAMeshThatChanges) {
  Scene scene;
  Mesh mesh = cubeMesh();
  scene.add({.mesh = mesh, .position = {1, 0, 0}});
  EXPECT_EQ(scene.bounds().max.x, 1.5F);
  mesh.replace(cubeMesh(glm::vec3(4)).data());
  EXPECT_EQ(scene.bounds().max.x, 3);
  mesh.replace({});
  EXPECT_TRUE(scene.bounds().empty());
}

TEST(Scene, ACameraNodeFollowsItsParentButNotItsScale) {
  Scene scene;
  const Node rig = scene.add(
      {.position = {0, 0, 2}, .rotation = glm::angleAxis(kPi / 2, glm::vec3(0, 1, 0)), .scale = glm::vec3(3)});
  const Camera camera = scene.camera(scene.add({.parent = rig, .position = {0, 0, 1}, .lens = Lens{.fovY = 1}}));
  EXPECT_TRUE(near(camera.eye(), {3, 0, 2}));
  EXPECT_TRUE(near(centerInView(scene, rig, camera), {0, 0, -3}));
  EXPECT_EQ(camera.lens.fovY, 1);
}

TEST(Motion, MovesAndTurnsInEachFrame) {
  Scene scene;
  const glm::quat quarter = glm::angleAxis(kPi / 2, glm::vec3(0, 0, 1));
  const Node node = scene.add({.parent = scene.add({.rotation = quarter}), .rotation = quarter});
  const auto place = [&] { return glm::vec3(scene.worldFromNode(node)[3]); };
  moveNode(scene, node, {1, 0, 0}, Frame::own);
  EXPECT_TRUE(near(place(), {-1, 0, 0}));
  moveNode(scene, node, {1, 0, 0}, Frame::parent);
  EXPECT_TRUE(near(place(), {-1, 1, 0}));
  moveNode(scene, node, {4, 0, 0}, Frame::world);
  turnNode(scene, node, {0, 0, 1}, kPi / 2, Frame::world, glm::vec3(1, 1, 0));
  EXPECT_TRUE(near(place(), {1, 3, 0}));
  turnNode(scene, node, {1, 0, 0}, kPi / 2);
  EXPECT_TRUE(near(place(), {1, 3, 0}));
  EXPECT_TRUE(near(scene.worldFromNode(node)[1], {0, 0, 1, 0}));
  aimNode(scene, node, {6, 3, 0});
  EXPECT_TRUE(near(scene.worldFromNode(node)[2], {-1, 0, 0, 0}));
}

TEST(Picking, GivesTheNearestNodeTriangleAndNormal) {
  Scene scene;
  const Mesh ball = sphereMesh(1, 96);
  scene.add({.mesh = ball, .position = {0, 0, -5}});
  const Node front = scene.add({.mesh = ball, .scale = {-1, 1, 2}, .layers = 2});
  const auto hit = pick(scene, Camera::lookingAt({0.6F, 0, 9}, {0.6F, 0, 0}).rayThrough({50, 50}, {100, 100}));
  ASSERT_TRUE(hit);
  EXPECT_EQ(hit->node, front);
  EXPECT_TRUE(near(hit->point, {0.6F, 0, 1.6F}, 0.01F));
  EXPECT_TRUE(near(hit->normal, glm::normalize(glm::vec3(0.6F, 0, 0.4F)), 0.06F));
  EXPECT_TRUE(near(ball.data().positions[ball.triangle(hit->triangle)[0]], {-0.6F, 0, 0.8F}, 0.1F));
  EXPECT_NE(pick(scene, {{0, 0, 9}}, 1)->node, front);
  EXPECT_FALSE(pick(scene, {{3, 0, 9}}));
}

}  // namespace
}  // namespace vitrail::test
