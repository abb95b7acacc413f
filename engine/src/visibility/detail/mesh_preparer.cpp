#include "visibility/detail/mesh_preparer.h"

#include <algorithm>

namespace vitrail {

MeshPreparer::Record& MeshPreparer::recordOf(const SceneData& scene, std::uint32_t mesh, std::uint64_t epoch) {
  Record& record = records_.at(Internal::pointer(scene.meshes[mesh].mesh), mesh);
  for (Progress& progress : record) {
    if (stateless_ && progress.answeredAt != 0 && progress.answeredAt != epoch) progress = {};
  }
  return record;
}

void MeshPreparer::wish(Record& record, const Mesh& mesh, MeshPreparation kind, double gain) {
  Progress& progress = record[static_cast<std::size_t>(kind)];
  if (progress.usedFrom != kNever) return;
  if (progress.gain == 0) wishes_.push_back({&progress, &mesh, kind});
  progress.gain += gain;
}

std::size_t MeshPreparer::settle(std::uint64_t epoch) {
  if (wishes_.empty()) return 0;
  if (!background_) {
    grantAtFirstSight(MeshPreparation::cacheOrder, epoch);
    grantAtFirstSight(MeshPreparation::depthOrder, epoch);
    grantAtFirstSight(MeshPreparation::levels, epoch);
  }
  std::size_t pending = 0;
  for (Wish& wish : wishes_) {
    Progress& progress = *wish.progress;
    const MeshState& mesh = stateOf(*wish.mesh);
    const double cost = costOf(wish.kind, mesh);
    const bool failed = progress.job && progress.job->ended && !mesh.prepared.has(wish.kind);
    if (progress.answeredAt < epoch) {
      const bool seenBefore = std::exchange(progress.answeredAt, epoch) != 0;
      progress.forgone += progress.gain;
      wish.granted |= background_ ? mesh.prepared.has(wish.kind) : progress.forgone >= cost;
      // Where it will be waited for, a head start mostly spares the wait.
      if (!wish.granted && (background_ || (seenBefore && progress.forgone >= cost / 4))) startJob(wish, epoch);
    }
    progress.gain = 0;
    pending += static_cast<std::size_t>(!wish.granted && !(background_ && failed));
  }
  std::erase_if(wishes_, [](const Wish& wish) { return !wish.granted; });
  if (!background_) makeGranted();
  for (const Wish& wish : wishes_) *wish.progress = {.usedFrom = epoch, .answeredAt = epoch, .job = nullptr};
  wishes_.clear();
  return stateless_ ? 0 : pending;
}

void MeshPreparer::request(const SceneData& scene, std::uint32_t mesh, MeshPreparation kind) {
  if (!stateless_ || kind != MeshPreparation::clusters)
    wish(recordOf(scene, mesh, 0), scene.meshes[mesh].mesh, kind, 1);
}

void MeshPreparer::makeRequested(std::uint64_t epoch, bool waits) {
  const bool defers = background_ && !waits;
  if (!defers) makeGranted();
  for (const Wish& wish : wishes_) {
    if (defers) startJob(wish, epoch);
    wish.progress->gain = 0;
    if (!defers && !stateless_) *wish.progress = {.usedFrom = epoch, .answeredAt = epoch, .job = nullptr};
  }
  wishes_.clear();
}

/// All or none, so that a large scene pays nothing for its first picture.
void MeshPreparer::grantAtFirstSight(MeshPreparation kind, std::uint64_t epoch) {
  if (stateless_ ? epoch != allowanceEpoch_ : epoch > allowanceEpoch_) {
    allowances_.fill(kMostTrianglesForLevels);
    allowanceEpoch_ = epoch;
  }
  const auto isNew = [&](const Wish& wish) { return wish.kind == kind && wish.progress->answeredAt == 0; };
  std::size_t triangles = 0;
  for (const Wish& wish : wishes_) triangles += isNew(wish) ? wish.mesh->triangleCount() : 0;
  std::size_t& allowance = allowances_[static_cast<std::size_t>(kind)];
  if (triangles > allowance) return;
  allowance -= triangles;
  for (Wish& wish : wishes_) wish.granted |= isNew(wish);
}

void MeshPreparer::startJob(const Wish& wish, std::uint64_t epoch) {
  Progress& progress = *wish.progress;
  // What is in view now comes first, and of that what repays its time soonest.
  const double urgency =
      static_cast<double>(epoch) + progress.gain / (progress.gain + costOf(wish.kind, stateOf(*wish.mesh)));
  if (progress.job) {
    progress.job->urgency = urgency;
    return;
  }
  auto job = std::make_shared<BackgroundQueue::Job>();
  job->urgency = urgency;
  job->work = [weak = std::weak_ptr(Internal::pointer(*wish.mesh)),
               kind = wish.kind](const std::atomic<bool>& stopping) {
    const std::shared_ptr<const MeshState> mesh = weak.lock();
    if (mesh) mesh->prepared.make(kind, *mesh, {.cancelled = [&] { return stopping || mesh.use_count() == 1; }});
  };
  queue_.add(job);
  progress.job = std::move(job);
}

void MeshPreparer::makeGranted() {
  const auto make = [](const Wish& wish, Workers* workers) {
    stateOf(*wish.mesh).prepared.make(wish.kind, stateOf(*wish.mesh), {.workers = workers});
  };
  // Clusters share out their own work.
  workers_.forEach(wishes_.size(), [&](std::size_t i) {
    if (wishes_[i].kind != MeshPreparation::clusters) make(wishes_[i], nullptr);
  });
  for (const Wish& wish : wishes_) {
    if (wish.kind == MeshPreparation::clusters) make(wish, &workers_);
  }
}

}  // namespace vitrail
