// The stages of a frame that run on the CPU, each by itself.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <random>

#include "asset/detail/detail_levels.h"
#include "core/workers.h"
#include "populate.h"
#include "visibility/draw_list.h"
#include "visibility/radix_sort.h"

namespace {

struct Built {
  explicit Built(const char* name, std::int64_t objects = 0)
      : workload(bench::makeWorkload(name, 1, static_cast<int>(objects))) {
    data.refresh();
    build();
  }
  void build() {
    vitrail::Stats stats;
    builder.build(data, view, workers, preparer, stats, list);
  }

  bench::Workload workload;
  vitrail::Scene scene;
  std::vector<vitrail::Node> nodes = bench::populate(scene, workload);
  vitrail::SceneData& data = vitrail::Internal::implementation(scene);
  vitrail::Camera camera = bench::cameraAt(workload.eye(0.37F));
  vitrail::View view{.viewpoint = {camera.viewFromWorld, camera.clipFromView(float{bench::kWidth} / bench::kHeight)},
                     .size = {bench::kWidth, bench::kHeight}};
  vitrail::Workers workers;
  vitrail::MeshPreparer preparer{workers, vitrail::Preparation::repeatable};
  vitrail::DrawListBuilder builder;
  vitrail::DrawList list;
};

void updateEveryNode(benchmark::State& state) {
  Built swarm("swarm");
  float angle = 0;
  while (state.KeepRunning()) {
    const glm::quat turn = bench::turnAboutY(angle += 0.02F);
    for (const vitrail::Node node : swarm.nodes) swarm.scene.setRotation(node, turn);
    swarm.data.refresh(&swarm.workers);
  }
}

/// A hundred each of far moves, removals and additions.
void editAmongMany(benchmark::State& state) {
  Built world("world", state.range(0));
  std::mt19937 bits(1);
  const auto anywhere = [&] { return world.workload.nodes[bits() % world.nodes.size()].position + 1.0F; };
  const vitrail::Mesh mesh = world.scene.mesh(world.nodes.front());
  while (state.KeepRunning()) {
    for (int i = 0; i < 100; ++i) {
      world.scene.setPosition(world.nodes[bits() % world.nodes.size()], anywhere());
      world.scene.remove(std::exchange(world.nodes[bits() % world.nodes.size()],
                                       world.scene.add({.mesh = mesh, .position = anywhere()})));
    }
    world.data.refresh(&world.workers);
  }
}

void drawList(benchmark::State& state, const char* name) {
  Built built(name, 1'000'000);
  while (state.KeepRunning()) built.build();
}

void radixSort(benchmark::State& state) {
  const Built field("field");
  std::vector<vitrail::DrawItem> unsorted(field.list.items().begin(), field.list.items().end());
  std::ranges::sort(unsorted, {}, &vitrail::DrawItem::row);
  std::vector<vitrail::DrawItem> items;
  std::vector<vitrail::DrawItem> scratch;
  while (state.KeepRunning()) vitrail::sortByKey(items = unsorted, scratch);
}

void mvps(benchmark::State& state) {
  const Built field("field");
  std::vector<vitrail::Instance> instances(field.list.items().size());
  while (state.KeepRunning())
    vitrail::fillInstances(field.data, field.view.viewpoint.clipFromRelative, field.view.viewpoint.eye,
                           field.list.items(), instances.data());
}

void detailLevels(benchmark::State& state) {
  const Built closeup("closeup");
  while (state.KeepRunning()) benchmark::DoNotOptimize(vitrail::makeDetailLevels(closeup.data.meshAt(0)));
}

BENCHMARK(updateEveryNode);
BENCHMARK(editAmongMany)->RangeMultiplier(10)->Range(10'000, 1'000'000)->Iterations(200);
BENCHMARK_CAPTURE(drawList, field, "field");
BENCHMARK_CAPTURE(drawList, world, "world")->Iterations(1000);
BENCHMARK_CAPTURE(drawList, city, "city");
BENCHMARK_CAPTURE(drawList, gallery, "gallery");
BENCHMARK(radixSort);
BENCHMARK(mvps);
BENCHMARK(detailLevels);

}  // namespace
