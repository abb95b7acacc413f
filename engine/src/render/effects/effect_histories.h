#pragma once

#include <map>

#include "core/side_table.h"
#include "render/base/destination.h"
#include "render/effects/effect_buffers.h"
#include "render/effects/keyboard_texture.h"
#include "shader/user_text.h"

namespace vitrail {

/// What an effect remembers of one place where it runs.
struct EffectHistory {
  void advanceTo(float now) {
    std::swap(previous, next);
    timeStep = frame++ == 0 ? 0 : now - time;
    time = now;
  }

  int frame = 0;
  float time = 0;
  float timeStep = 0;
  std::optional<Scratch> previous;  ///< Only for an effect that reads its own last output.
  std::optional<Scratch> next;
  EffectBuffers buffers;
  KeyboardTexture keyboard;
  // The plan, and what it was made from.
  EffectPlan plan;
  std::shared_ptr<const UserText> text;
  EffectPlace place;
};

/// Keeps a history for each effect, destination, viewport and position in a chain.
class EffectHistories {
 public:
  EffectHistory& of(const Shader& effect, const Destination& destination, const Rect& viewport, std::size_t position);
  /// Null if it has not been drawn.
  [[nodiscard]] const EffectHistory* latestOf(const Shader& effect) const;
  void forget(const Shader& effect);
  void sweep() { places_.sweep(); }

 private:
  /// Vitrail's own target, or else the name of a host's framebuffer or the window's; the viewport; the position.
  using Place = std::tuple<const RenderTargetState*, unsigned, std::array<int, 4>, std::size_t>;
  struct Entry {
    std::weak_ptr<RenderTargetState> target;  ///< It also keeps the address from being reused.
    std::uint64_t lastUse = 0;
    EffectHistory history{};
  };
  using Places = std::map<Place, Entry>;

  static void makeRoom(Places& places, const Place& added, const Destination& destination);

  SideTable<ShaderState, Places> places_;
  std::uint64_t uses_ = 0;
};

}  // namespace vitrail
