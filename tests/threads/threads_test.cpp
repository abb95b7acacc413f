#include <algorithm>
#include <thread>

#include "core/workers.h"
#include "support/files.h"
#include "support/joining_thread.h"
#include "support/random_scene.h"
#include "visibility/draw_list.h"

namespace vitrail::test {
namespace {

std::ptrdiff_t threadCount() { return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {}); }

/// Large enough for every stage to share its work.
Scene crowd() {
  Scene scene;
  Random random(21);
  const std::array meshes{square(0.01F), sphereMesh(0.01F, 24), torusMesh(0.01F, 0.005F, 24)};
  const Material red = unlit(kRed);
  const Node root = scene.add({});
  for (std::size_t i = 0; i < 20'000; ++i) {
    const Node node = scene.add({.parent = root,
                                 .mesh = i % 50 == 3 ? square(0.02F) : meshes[i < 3 ? i : 0],
                                 .material = i % 7 == 0 ? unlit(kGreen) : red,
                                 .position = random.point(1)});
    if (i % 11 == 0) scene.setLayers(node, 2);
  }
  scene.add({.parent = root, .mesh = square(0.9F), .material = unlit(kBlue), .position = {0, 0, 0.5F}});
  return scene;
}

TEST(Threads, WorkersGiveThePictureOfOneThreadWhichStartsNone) {
  setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);  // Its queue adds threads of its own when it falls behind.
  const Headless context({{128, 128}, 1});
  Scene scene = crowd();
  const auto pictureWith = [&](unsigned threads) {
    Renderer renderer(context, {.threads = threads});
    renderer.render(Scene(), {});
    const std::ptrdiff_t before = threadCount();
    scene.setPosition(scene.children().front(), glm::vec3(0));
    const Stats stats = renderer.render(scene, Camera::lookingAt({0, 0, 5}, {0, 0, 0}), {.layers = 1});
    EXPECT_GT(stats.occluded, 1000U);
    EXPECT_EQ(threadCount() - before, threads - 1);
    return renderer.readPixels();
  };
  const Image shared = pictureWith(4);
  EXPECT_EQ(pictureWith(1), shared);
}

TEST(Threads, WorkersPoseACrowdAsOneThreadDoes) {
  const Headless context({{128, 128}, 1});
  MeshData data = square(0.03F).data();
  data.joints.assign(data.positions.size(), {0, 0, 0, 0});
  data.weights.assign(data.positions.size(), {1, 0, 0, 0});
  const Mesh figure(data);
  Scene scene;
  std::vector<Node> joints;
  for (int i = 0; i < 600; ++i)
    scene.setSkin(scene.add({.mesh = figure, .material = unlit(kRed)}),
                  {{joints.emplace_back(scene.add({}))}, {glm::mat4(1)}});
  const auto imageWith = [&](unsigned threads) {
    Renderer renderer(context, {.threads = threads});
    Random random(4);
    for (int frame = 0; frame < 2; ++frame) {
      for (const Node joint : joints) scene.setPosition(joint, random.point(2));
      EXPECT_GT(renderer.render(scene, Camera::lookingAt({0, 0, 5}, {0, 0, 0})).culled, 0U);
    }
    return renderer.readPixels();
  };
  const Image shared = imageWith(4);
  EXPECT_GT(countPixels(shared, kRed), 500);
  EXPECT_EQ(imageWith(1), shared);
}

TEST(Threads, TwoDrawOneSceneInTheirOwnContexts) {
  RandomScene world(3);
  world.add(200);
  const Camera camera = Camera::lookingAt({0, 0, 50}, {0, 0, 0});
  std::array<Image, 2> pictures;
  const auto drawInto = [&](Image& picture) {
    const Headless context({{64, 64}, 1});
    Renderer renderer(context, {.shadowMapSize = 64});
    for (int frame = 0; frame < 3; ++frame) renderer.render(world.scene, camera);
    static_cast<void>(pick(world.scene, {{0, 0, 50}}));
    picture = renderer.readPixels();
  };
  {
    const JoiningThread first([&] { drawInto(pictures[0]); });
    const JoiningThread second([&] { drawInto(pictures[1]); });
  }
  EXPECT_EQ(pictures[0], pictures[1]);
  EXPECT_LT(countPixels(pictures[0], *Clear().color), 3000);
}

TEST(Threads, HeadlessContextsComeAndGoOnSeveral) {
  const auto comeAndGo = [](Color color) {
    for (int round = 0; round < 8; ++round) {
      const Headless context({{4, 4}, 1});
      Renderer renderer(context);
      renderer.render(Scene(), {}, {.clear = {.color = color}});
      EXPECT_THAT(renderer.readPixels(), IsFilledWith(color));
    }
  };
  const std::array threads{JoiningThread(comeAndGo, kRed), JoiningThread(comeAndGo, kGreen),
                           JoiningThread(comeAndGo, kBlue)};
}

TEST(Threads, PicturesOfAModelAreDecodedTogether) {
  TempFolder folder;
  std::string obj = "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\n";
  std::string mtl;
  for (char name = 'a'; name <= 'p'; ++name) {
    folder.writePixel(std::string{name} + ".png", {1, 2, 3, 4});
    mtl += std::string("newmtl ") + name + "\nmap_Kd " + name + ".png\n";
    obj += std::string("usemtl ") + name + "\nf 1 2 3\n";
  }
  folder.write("m.mtl", mtl);
  std::vector<float> shares;
  const auto listen = [&](float share) { return shares.emplace_back(share) <= 1; };
  const Model model = loadModel(folder.write("m.obj", obj), {.progress = listen, .threads = 4});
  EXPECT_EQ(std::ranges::count_if(
                model.nodes.at(0).parts,
                [](const ModelPart& part) { return static_cast<bool>(part.material.options().baseColorMap.texture); }),
            16);
  EXPECT_TRUE(std::ranges::is_sorted(shares));
  EXPECT_EQ(shares.back(), 1);
}

}  // namespace
}  // namespace vitrail::test
