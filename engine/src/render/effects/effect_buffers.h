#pragma once

#include <map>

#include "render/resources/target_pool.h"
#include "shader/effect_plan.h"

namespace vitrail {

/// The buffers of one effect in one place. They go by name, so they outlast a reload.
class EffectBuffers {
 public:
  struct Buffer {
    std::optional<Scratch> front;
    std::optional<Scratch> back;  ///< Only if a pass reads what it draws into.
    bool persistent = true;
    bool isNew = false;  ///< It has been drawn in this frame.
  };

  /// Makes them anew where their size has changed. Throws `ErrorCode::limitExceeded`, having changed none.
  void fit(Gpu& gpu, const EffectPlan& plan, glm::ivec2 viewport, const UniformValues& values,
           const std::string& effectName);
  void beginFrame();

  [[nodiscard]] std::map<std::string, Buffer, std::less<>>& all() { return buffers_; }
  [[nodiscard]] bool empty() const { return buffers_.empty(); }
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] const Scratch* find(const std::string& name) const;

 private:
  std::map<std::string, Buffer, std::less<>> buffers_;
  std::vector<ScratchShape> shapes_;
};

}  // namespace vitrail
