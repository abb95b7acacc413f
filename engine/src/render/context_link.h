#pragma once

#include <memory>

#include "gl/host_state.h"
#include "render/gpu.h"

namespace vitrail {

/// A renderer's tie to its context, which may go away first.
class ContextLink {
 public:
  /// For a canvas's context, or with none for the host's. Either is current.
  ContextLink(Gpu& gpu, const std::shared_ptr<Context>& context);

  /// Makes a canvas's context current. False if it is gone, or if the host's is not the current one.
  [[nodiscard]] bool reach() const;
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
    Gpu& gpu_;
    std::optional<gl::HostState> host_;
    bool hearsDebugOutput_ = false;
  };

 private:
  Gpu& gpu_;
  bool isHosts_;
  std::weak_ptr<Context> canvas_;
  // A host's context is told from any other by a shader object with a text that no other has.
  gl::Object<gl::Kind::shader> marker_;
  std::string markerText_;
};

/// Keeps the system's OpenGL library loaded, so that asking whether the context is still there cannot crash after the
/// host has shut its window system down.
void keepLibraryLoaded(const gl::Device& gl);

}  // namespace vitrail
