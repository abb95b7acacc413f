#include "platform/headless/toolkit.h"

#include <vitrail/core/error.h>

#include <atomic>

namespace vitrail {
namespace {

class NoToolkit final : public Toolkit {
 public:
  [[nodiscard]] std::unique_lock<std::recursive_mutex> lock() const override { return {}; }
  [[nodiscard]] Current current() const override { return {}; }
  void makeCurrent(Current) const override {}
  [[nodiscard]] bool runsOnX11() const override { return false; }
  [[nodiscard]] std::unique_ptr<Context> openHiddenContext() const override {
    throw Error(ErrorCode::context, "a hidden window: that needs the target vitrail::platform");
  }
};

constexpr NoToolkit kNoToolkit;
constinit std::atomic<const Toolkit*> toolkitInUse = &kNoToolkit;

}  // namespace

void installToolkit(const Toolkit& toolkit) { toolkitInUse = &toolkit; }
const Toolkit& installedToolkit() { return *toolkitInUse; }

}  // namespace vitrail
