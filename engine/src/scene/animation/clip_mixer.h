#pragma once

#include <utility>

#include "scene/animation/keyframes.h"

namespace vitrail {

/// One animated value, with every channel that moves it.
struct AnimationTrack {
  bool isRotation = false;
  std::vector<float> rest{};                                                ///< At least as wide as any channel.
  std::vector<std::pair<std::size_t, const AnimationChannel*>> channels{};  ///< Each with the index of its clip.
};

/// Samples clips and mixes them by weight. It never changes, so copies of an animator share it.
class ClipMixer {
 public:
  /// A mix in the making, which keeps its memory from one frame to the next.
  class Mix {
    friend class ClipMixer;
    std::vector<float> numbers_;  ///< The tracks' sums, then their total weights, then room for a sample.
  };

  /// Copies the channels' keys.
  ClipMixer(std::span<const AnimationTrack> tracks, std::size_t clipCount);

  void begin(Mix& mix) const;
  void add(Mix& mix, std::size_t clip, float seconds, float weight) const;
  /// Returns every track's value, one after another. Its rest value makes up for weights that total less than 1.
  [[nodiscard]] std::span<const float> finish(Mix& mix) const;

 private:
  /// Where the value of a track, or of one of its channels, lies among the sums.
  struct Place {
    std::uint32_t track;
    std::uint32_t first;
    std::uint32_t width;
    bool isRotation;
  };
  struct Table {
    KeyTable keys;
    std::vector<Place> places;
  };

  void addValue(Mix& mix, const Place& place, const float* value, float weight) const;

  std::vector<Place> tracks_;
  std::vector<float> rest_;
  std::vector<std::vector<Table>> clips_;
  std::size_t widestTable_ = 0;
};

}  // namespace vitrail
