#pragma once

#include <vitrail/asset/model.h>
#include <vitrail/core/export.h>
#include <vitrail/scene/scene.h>

#include <cstddef>
#include <memory>
#include <optional>

namespace vitrail {

struct PlayOptions {
  bool loop = true;       ///< Otherwise the last pose stays.
  float speed = 1;        ///< Negative plays backwards.
  float fadeSeconds = 0;  ///< How long the weights take to get where they are going.
};

/// Plays and blends the animations of a model, which it names by their index in `Model::animations`.
/// A copy shares the keys and has its own clock, so make one copy for each place where the model stands.
/// Asking again for the same weight with the same `fadeSeconds` lets a fade run on, so calls may be repeated in every
/// frame. Any other weight or `fadeSeconds` starts a new fade from the present weight.
class VITRAIL_API Animator {
 public:
  /// Throws for a channel that does not fit the model. The model may be dropped afterwards.
  explicit Animator(const Model& model);
  ~Animator();
  Animator(const Animator& other);
  Animator& operator=(const Animator& other);
  Animator(Animator&& other) noexcept;
  Animator& operator=(Animator&& other) noexcept;

  /// Starts one animation from its beginning, even if it is playing, and fades the others out.
  void play(std::size_t animation, const PlayOptions& options = {});
  /// Sets the weight of one animation, and leaves the others and its time as they are. Where weights sum to less
  /// than 1, the rest pose makes up the difference.
  void blend(std::size_t animation, float weight, const PlayOptions& options = {});
  /// Fades to the rest pose.
  void stop(float fadeSeconds = 0);

  void advance(float seconds);
  /// Sets the time of every animation.
  void seek(float seconds);
  /// In seconds, within the animation's duration.
  [[nodiscard]] float time(std::size_t animation) const;

  /// Poses the model that `Scene::add` returned `root` for. It sets every property that any animation moves.
  /// Animated materials are replaced there by copies, so the model's own stay as they are.
  void apply(Scene& scene, Node root);

 private:
  friend struct Internal;
  struct VITRAIL_HIDDEN Impl;
  std::unique_ptr<Impl> impl_;
};

/// Gives a placed model the materials of one of `Model::variants`, or with none its usual ones.
VITRAIL_API void applyVariant(Scene& scene, Node root, const Model& model, std::optional<std::size_t> variant);

}  // namespace vitrail
