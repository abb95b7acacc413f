#pragma once

#include <vitrail/visibility/options.h>

#include "core/background_queue.h"
#include "core/side_table.h"
#include "core/workers.h"
#include "scene/scene_data.h"

namespace vitrail {

/// Decides when what views wish for is made, and from when on they draw with it. One serves all views of a renderer.
///
/// Time is counted in epochs, of which passes that must agree have the same. Within one, each mesh keeps the answer
/// that it first got, whatever another thread or renderer makes meanwhile.
class MeshPreparer {
  static constexpr std::uint64_t kNever = ~std::uint64_t{0};

  /// How one preparation of one mesh stands.
  struct Progress {
    std::uint64_t usedFrom = kNever;
    std::uint64_t answeredAt = 0;
    double forgone = 0;  ///< Nanoseconds that drawing without it has cost.
    double gain = 0;     ///< The same for the wishes that are not settled yet.
    std::shared_ptr<BackgroundQueue::Job> job;
  };

 public:
  using Record = std::array<Progress, kMeshPreparations>;

  /// Unless it works in the background, what is drawn follows from the views alone: something is made once drawing
  /// without it has cost as much, or at first sight if that is quick. If stateless, each epoch is a first sight.
  MeshPreparer(Workers& workers, Preparation preparation)
      : workers_(workers),
        background_(preparation == Preparation::background && workers.threadCount() > 1),
        stateless_(preparation == Preparation::stateless),
        queue_(std::min(workers.threadCount() - 1, kMostThreads)) {}

  [[nodiscard]] Record& recordOf(const SceneData& scene, std::uint32_t mesh, std::uint64_t epoch);
  [[nodiscard]] static bool canUse(const Record& record, MeshPreparation kind, std::uint64_t epoch) {
    return record[static_cast<std::size_t>(kind)].usedFrom <= epoch;
  }
  /// For each object that would draw `gain` nanoseconds faster with it.
  void wish(Record& record, const Mesh& mesh, MeshPreparation kind, double gain);
  /// Answers the wishes since the last call, and returns how many it has left pending.
  std::size_t settle(std::uint64_t epoch);
  /// Asks for something before any view does.
  void request(const SceneData& scene, std::uint32_t mesh, MeshPreparation kind);
  /// Makes what was requested, for use from this epoch on. With `waits` false, it leaves that to the background if it
  /// can.
  void makeRequested(std::uint64_t epoch, bool waits);
  void sweep() {
    wishes_.clear();
    records_.sweep(true);
  }

 private:
  static constexpr unsigned kMostThreads = 4;

  struct Wish {
    Progress* progress;
    const Mesh* mesh;
    MeshPreparation kind;
    bool granted = false;
  };

  void grantAtFirstSight(MeshPreparation kind, std::uint64_t epoch);
  void startJob(const Wish& wish, std::uint64_t epoch);
  void makeGranted();

  Workers& workers_;
  bool background_;
  bool stateless_;
  SideTable<MeshState, Record> records_;
  std::vector<Wish> wishes_;
  std::uint64_t allowanceEpoch_ = 0;
  std::array<std::size_t, kMeshPreparations> allowances_{};  ///< In triangles.
  BackgroundQueue queue_;
};

}  // namespace vitrail
