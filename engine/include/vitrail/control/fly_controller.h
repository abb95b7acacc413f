#pragma once

#include <vitrail/control/input.h>
#include <vitrail/core/export.h>
#include <vitrail/scene/camera.h>

#include <optional>

namespace vitrail {

enum class Steering {
  motion,  ///< The view turns as the mouse moves.
  offset,  ///< The view keeps turning towards the cursor, faster the further that is from the centre.
};

struct FlyOptions {
  Steering steering = Steering::motion;
  std::optional<Button> steerButton = Button::mouseLeft;  ///< With none, the mouse always steers.
  Button forwardButton = Button::mouseRight;
  float speed = 3;                 ///< World units a second. Shift makes it four times that.
  float radiansPerUnit = 0.004F;   ///< Of mouse motion.
  float radiansPerSecond = 1.5F;   ///< With the cursor at the edge of the window.
  bool keepLevel = false;          ///< Turns about the world's Y instead of its own, and stops short of straight up.
  unsigned renormalizeEvery = 16;  ///< Updates between Gram-Schmidt steps. 0 lets rounding errors pile up.
};

/// A free camera. The mouse turns it about its own axes; W, A, S, D move it, and Q and E lower and raise it.
class VITRAIL_API FlyController {
 public:
  /// The view matrix must be rigid.
  explicit FlyController(const Camera& start = {}, const FlyOptions& options = {});

  void update(const Input& input);
  [[nodiscard]] Camera camera() const;
  [[nodiscard]] FlyOptions& options() { return options_; }

 private:
  void turn(glm::vec2 radians);

  FlyOptions options_;
  Lens lens_;
  // The view matrix in two factors, so that a turn cannot move the eye even by rounding.
  glm::mat3 viewFromWorldAxes_;
  glm::dvec3 eye_;
  unsigned updatesSinceRenormalized_ = 0;
};

}  // namespace vitrail
