#include "scene/animation/clip_mixer.h"

#include <algorithm>
#include <glm/gtc/type_ptr.hpp>
#include <tuple>

#include "asset/model_checks.h"

namespace vitrail {

ClipMixer::ClipMixer(std::span<const AnimationTrack> tracks, std::size_t clipCount) : clips_(clipCount) {
  struct Column {
    std::size_t clip;
    const AnimationChannel* channel;
    Place place;

    [[nodiscard]] auto table() const { return std::tie(clip, channel->interpolation, channel->times); }
  };
  std::vector<Column> columns;
  for (const AnimationTrack& track : tracks) {
    Place place{static_cast<std::uint32_t>(tracks_.size()), static_cast<std::uint32_t>(rest_.size()),
                static_cast<std::uint32_t>(track.rest.size()), track.isRotation};
    tracks_.push_back(place);
    rest_.insert(rest_.end(), track.rest.begin(), track.rest.end());
    for (const auto& [clip, channel] : track.channels) {
      place.width = static_cast<std::uint32_t>(widthOf(*channel));
      columns.push_back({clip, channel, place});
    }
  }
  // Rotations come first in a table. The channels of a clip lie in one array, so their addresses keep their order.
  std::ranges::sort(columns, {}, [](const Column& column) {
    return std::tuple(column.table(), !column.place.isRotation, column.place.track, column.channel);
  });
  for (auto column = columns.begin(); column != columns.end();) {
    const Column& first = *column;
    std::vector<const AnimationChannel*> channels;
    std::vector<Place> places;
    for (; column != columns.end() && column->table() == first.table(); ++column) {
      channels.push_back(column->channel);
      places.push_back(column->place);
    }
    KeyTable keys(channels, static_cast<std::size_t>(std::ranges::count_if(places, &Place::isRotation)));
    widestTable_ = std::max(widestTable_, keys.width());
    clips_[first.clip].push_back({std::move(keys), std::move(places)});
  }
}

void ClipMixer::begin(Mix& mix) const { mix.numbers_.assign(rest_.size() + tracks_.size() + widestTable_, 0); }

inline void ClipMixer::addValue(Mix& mix, const Place& place, const float* value, float weight) const {
  float* sum = &mix.numbers_[place.first];
  mix.numbers_[rest_.size() + place.track] += weight;
  if (!place.isRotation) {
    for (std::size_t i = 0; i < place.width; ++i) sum[i] += value[i] * weight;
    return;
  }
  // A quaternion and its negative are one rotation; the one nearer to the sum takes the short way round.
  const glm::vec4 before = glm::make_vec4(sum);
  const glm::vec4 rotation = glm::make_vec4(value);
  const glm::vec4 after = before + rotation * (glm::dot(before, rotation) < 0 ? -weight : weight);
  std::copy_n(glm::value_ptr(after), 4, sum);
}

void ClipMixer::add(Mix& mix, std::size_t clip, float seconds, float weight) const {
  for (const Table& table : clips_[clip]) {
    const std::span<float> row = std::span(mix.numbers_).last(table.keys.width());
    table.keys.sample(seconds, row);
    for (const float* value = row.data(); const Place& place : table.places) {
      addValue(mix, place, value, weight);
      value += place.width;
    }
  }
}

std::span<const float> ClipMixer::finish(Mix& mix) const {
  const std::span<float> sums = std::span(mix.numbers_).first(rest_.size());
  for (const Place& track : tracks_) {
    const float& total = mix.numbers_[rest_.size() + track.track];
    if (total < 1) addValue(mix, track, &rest_[track.first], 1 - total);
    if (total == 1) continue;
    for (float& sum : sums.subspan(track.first, track.width)) sum /= total;
  }
  return sums;
}

}  // namespace vitrail
