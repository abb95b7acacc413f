#pragma once

#include <mutex>
#include <shared_mutex>
#include <span>

#include "core/bit_set.h"
#include "scene/tables/spatial_index.h"

namespace vitrail {

/// The drawable rows whose shader may move vertices beyond their bounds, with an index of where they may reach.
class DisplacedRows {
 public:
  /// Makes room for the rows below `count`.
  void cover(std::size_t count);
  /// A `reach` that is not finite is anywhere. Changes show after `commit`, as in a `SpatialIndex`.
  void put(Row row, const ObjectBounds& reach);
  void erase(Row row);
  void commit() { bounded_.commit(); }
  /// It allocates nothing.
  void clear();
  /// A shader can be reloaded while other threads draw the scene. Hold this to change the rows at such a time.
  [[nodiscard]] std::unique_lock<std::shared_mutex> lockOutSearches() { return std::unique_lock(mutex_); }

  /// For the thread that changes the rows.
  [[nodiscard]] bool has(Row row) const { return all_.has(row); }

  /// Around the reach of those rows for which it is finite.
  [[nodiscard]] Box bounds() const {
    const std::shared_lock lock(mutex_);
    return bounded_.bounds();
  }
  /// Calls `visit(row)` for each row whose reach passes `matters(box)`, and for some that lie near those.
  template <class Matters, class Visit>
  void search(const Matters& matters, const Visit& visit) const {
    const std::shared_lock lock(mutex_);
    unbounded_.forEach(visit);
    bounded_.search(matters, [&](const BoundsBatch& batch) {
      for (const Row row : std::span(batch.rows).first(batch.count)) visit(row);
    });
  }

 private:
  BitSet all_;
  BitSet unbounded_;
  SpatialIndex bounded_;
  mutable std::shared_mutex mutex_;
};

}  // namespace vitrail
