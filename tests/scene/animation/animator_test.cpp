#include <vitrail/vitrail.h>

#include "support/errors.h"
#include "support/numbers.h"

namespace vitrail::test {
namespace {

Model moving(std::vector<AnimationChannel> channels) {
  Model model{.nodes = {{.name = "part", .transform = {{0, 0, 8}}, .parts = {{cubeMesh()}}}}};
  for (AnimationChannel& channel : channels)
    model.animations.push_back({.duration = channel.times.back(), .channels = {std::move(channel)}});
  return model;
}

Transform poseOf(const Model& model, Animator& animator) {
  Scene scene;
  animator.apply(scene, scene.add(model));
  return scene.transform(scene.find("part"));
}

Transform sampledAt(const AnimationChannel& channel, float seconds, bool loop = false) {
  const Model model = moving({channel});
  Animator animator(model);
  animator.play(0, {.loop = loop});
  animator.seek(seconds);
  return poseOf(model, animator);
}

TEST(Animator, InterpolatesAsGltfSays) {
  AnimationChannel slide{.times = {1, 3}, .values = {0, 0, 0, 4, 0, 0}};
  EXPECT_EQ(sampledAt(slide, 0).position.x, 0);
  EXPECT_EQ(sampledAt(slide, 1.5F).position.x, 1);
  EXPECT_EQ(sampledAt(slide, 5).position.x, 4);
  EXPECT_EQ(sampledAt(slide, 5, true).position.x, 2);
  slide.interpolation = Interpolation::step;
  EXPECT_EQ(sampledAt(slide, 2.9F).position.x, 0);
  // At a quarter, Hermite's weights are 27/32, 9/64, 5/32 and -3/64; tangents count twice, for a span of two seconds.
  const AnimationChannel curve{.interpolation = Interpolation::cubic,
                               .times = {0, 2},
                               .values = {9, 0, 0, 1, 0, 0, 3, 0, 0, 5, 0, 0, 2, 0, 0, 9, 0, 0}};
  EXPECT_FLOAT_EQ(sampledAt(curve, 0.5F).position.x,
                  27.0F / 32 + 2 * 3 * 9.0F / 64 + 2 * 5.0F / 32 - 2 * 5 * 3.0F / 64);
  // The second key is a quarter turn written with a negative w, and must be reached the short way.
  const float half = std::sqrt(0.5F);
  const AnimationChannel turn{
      .property = AnimatedProperty::rotation, .times = {0, 3}, .values = {0, 0, 0, 1, 0, 0, -half, -half}};
  EXPECT_TRUE(near(sampledAt(turn, 1).rotation * glm::vec3(1, 0, 0), {std::sqrt(0.75F), 0.5F, 0}));
}

TEST(Animator, ChannelsThatShareTimesOrNotAreSampledAsEachAlone) {
  Random random(3);
  const std::array<std::vector<float>, 3> timings{{{0, 1, 2}, {0, 0.5F, 2}, {0, 1, 2, 3}}};
  Model model{.nodes = std::vector<ModelNode>(200), .animations = {{.duration = 3}}};
  for (std::size_t node = 0; node < model.nodes.size(); ++node) {
    AnimationChannel channel{.node = node, .times = random.oneOf(timings)};
    if (node % 4 != 0) channel.property = AnimatedProperty::rotation;
    glm::quat key = random.rotation();
    for (std::size_t i = 0; i < channel.times.size(); ++i) {
      // Keys are from nothing to nearly half a turn apart, and have either sign.
      key = key * glm::angleAxis(3 * std::pow(random.between(0, 1), 2.0F), glm::normalize(random.point(1))) *
            (random.oneIn(2) ? 1.0F : -1.0F);
      channel.values.insert(channel.values.end(), {key.x, key.y, key.z});
      if (node % 4 != 0) channel.values.push_back(key.w);
    }
    model.animations[0].channels.push_back(channel);
  }
  Scene scene;
  const Node root = scene.add(model);
  Animator animator(model);
  animator.play(0);
  for (int round = 0; round < 20; ++round) {
    const float time = random.between(0, 2);
    animator.seek(time);
    animator.apply(scene, root);
    for (const AnimationChannel& channel : model.animations[0].channels) {
      const std::size_t key = time < channel.times[1] ? 0 : 1;
      const float t = (time - channel.times[key]) / (channel.times[key + 1] - channel.times[key]);
      const Transform posed = scene.transform(scene.placedNodes(root)[channel.node].node);
      if (channel.property == AnimatedProperty::position) {
        const float* from = &channel.values[3 * key];
        ASSERT_TRUE(near(posed.position, glm::mix(glm::make_vec3(from), glm::make_vec3(from + 3), t)));
        continue;
      }
      const float* from = &channel.values[4 * key];
      const glm::dquat expected = glm::slerp(glm::dquat(from[3], from[0], from[1], from[2]),
                                             glm::dquat(from[7], from[4], from[5], from[6]), double{t});
      ASSERT_TRUE(near(posed.rotation, glm::quat(expected), 5e-7F));
    }
  }
}

TEST(Animator, BlendsFadesAndReturnsToRest) {
  const Model model = moving({{.times = {0}, .values = {4, 0, 0}}, {.times = {0}, .values = {0, 4, 0}}});
  Animator animator(model);
  animator.blend(0, 0.25F);
  EXPECT_TRUE(near(poseOf(model, animator).position, {1, 0, 6}));
  animator.play(0);
  animator.play(1, {.fadeSeconds = 4});
  animator.advance(0.5F);
  animator.advance(0.5F);
  EXPECT_TRUE(near(poseOf(model, animator).position, {3, 1, 0}));
  animator.stop();
  EXPECT_TRUE(near(poseOf(model, animator).position, {0, 0, 8}));
  EXPECT_THAT([&] { animator.play(2); }, ThrowsError(ErrorCode::invalidArgument));
}

/// Animation 0 holds x at 4 and animation 1 holds y at 4. At rest, z is 8.
Model twoPoses() { return moving({{.times = {0}, .values = {4, 0, 0}}, {.times = {0}, .values = {0, 4, 0}}}); }

TEST(Animator, CallsThatAreRepeatedInEveryFrameDoNotDelayAFade) {
  const Model model = twoPoses();
  const PlayOptions fade{.fadeSeconds = 2};
  const auto expectArrival = [&](const char* calls, glm::vec3 goal, const auto& call) {
    Animator animator(model);
    animator.play(0);
    for (int frame = 1; frame <= 10; ++frame) {
      call(animator);
      animator.advance(0.25F);
      const float share = std::min(static_cast<float>(frame) / 8, 1.0F);
      ASSERT_TRUE(near(poseOf(model, animator).position, glm::mix(glm::vec3(4, 0, 0), goal, share)))
          << calls << ", frame " << frame;
    }
  };
  expectArrival("blend", {0, 4, 0}, [&](Animator& animator) {
    animator.blend(0, 0, fade);
    animator.blend(1, 1, fade);
  });
  expectArrival("play", {0, 4, 0}, [&](Animator& animator) { animator.play(1, fade); });
  expectArrival("stop", {0, 0, 8}, [&](Animator& animator) { animator.stop(2); });
  expectArrival("stop and blend", {0, 2, 4}, [&](Animator& animator) {
    animator.stop(2);
    animator.blend(1, 0.5F, fade);
  });
  float speed = 1;
  expectArrival("blend at a changing speed", {1, 0, 6},
                [&](Animator& animator) { animator.blend(0, 0.25F, {.speed = ++speed, .fadeSeconds = 2}); });
}

TEST(Animator, AnotherGoalOrDurationStartsANewFade) {
  const Model model = twoPoses();
  Animator animator(model);
  const auto weightAfterASecond = [&](float goal, float fadeSeconds) {
    animator.blend(0, goal, {.fadeSeconds = fadeSeconds});
    animator.advance(1);
    return poseOf(model, animator).position.x / 4;
  };
  EXPECT_FLOAT_EQ(weightAfterASecond(1, 4), 0.25F);
  EXPECT_FLOAT_EQ(weightAfterASecond(1, 2), 0.625F);
  EXPECT_FLOAT_EQ(weightAfterASecond(0.125F, 2), 0.375F);
  animator.stop();
  EXPECT_FLOAT_EQ(weightAfterASecond(0.125F, 2), 0.0625F) << "the same fade starts again after a jump";
  EXPECT_FLOAT_EQ(weightAfterASecond(0.125F, 0), 0.125F);
}

TEST(Animator, PlayRewindsAndBlendDoesNot) {
  Animator animator(moving({{.times = {0, 4}, .values = {0, 0, 0, 4, 0, 0}}}));
  animator.play(0);
  animator.advance(1);
  animator.blend(0, 1);
  EXPECT_EQ(animator.time(0), 1);
  animator.play(0);
  EXPECT_EQ(animator.time(0), 0);
}

TEST(Animator, CopiesOfAModelShareMeshesButNotTime) {
  const Model model = moving({{.times = {0, 4}, .values = {0, 0, 0, 4, 0, 0}}});
  Scene scene;
  const Node first = scene.add(model);
  const Node second = scene.add(model);
  Animator one(model);
  one.play(0);
  Animator other = one;
  one.advance(1);
  other.advance(3);
  one.apply(scene, first);
  other.apply(scene, second);
  EXPECT_EQ(scene.bounds(first).center().x, 1);
  EXPECT_EQ(scene.bounds(second).center().x, 3);
  EXPECT_EQ(scene.mesh(scene.find("part", first)), scene.mesh(scene.find("part", second)));
}

}  // namespace
}  // namespace vitrail::test
