#pragma once

#include <memory>

#include "gl/context_marker.h"
#include "gl/error_watch.h"
#include "gl/host_state.h"
#include "render/base/gpu.h"

namespace vitrail {

/// A renderer's tie to its context, which may go away first.
class ContextLink {
 public:
  /// For a canvas's context, or with none for the host's. Either is current.
  ContextLink(Gpu& gpu, const std::shared_ptr<Context>& context, bool restoresState);

  /// Makes a canvas's context current, if it is still there. A host's has to be current already.
  [[nodiscard]] gl::Reach reach() const;
  /// Null in a host's context, and once the canvas is gone.
  [[nodiscard]] std::shared_ptr<Context> canvas() const { return canvas_.lock(); }

  /// Brackets each call that uses OpenGL: it starts from known state, and ends with the host's state back in place.
  class Visit {
   public:
    /// Throws `ErrorCode::context` if the context cannot be reached.
    explicit Visit(const ContextLink& link);
    ~Visit();
    Visit(const Visit&) = delete;
    Visit& operator=(const Visit&) = delete;
    Visit(Visit&&) = delete;
    Visit& operator=(Visit&&) = delete;

   private:
    gl::Device& device_;
    std::optional<gl::HostState> host_;
    std::optional<gl::ErrorWatch> errors_;
  };

 private:
  Gpu& gpu_;
  std::weak_ptr<Context> canvas_;
  bool restoresState_;
  std::optional<gl::ContextMarker> hostMarker_;
};

}  // namespace vitrail
