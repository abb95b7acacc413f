#pragma once

#include <vitrail/core/export.h>
#include <vitrail/core/glm_settings.h>

#include <cstddef>
#include <glm/mat4x4.hpp>
#include <vector>

namespace vitrail {

/// The MODELVIEW stack of old OpenGL. It starts with the identity. `Sketch::mesh` draws with its top.
class VITRAIL_API MatrixStack {
 public:
  /// Pushes when made, and when destroyed pops back to where the stack was. It must not outlive the stack.
  class [[nodiscard]] Scope {
   public:
    explicit Scope(MatrixStack& stack) : stack_(stack), depth_(stack.depth()) { stack.push(); }
    ~Scope() {
      while (stack_.depth() > depth_) stack_.matrices_.pop_back();
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    Scope(Scope&&) = delete;
    Scope& operator=(Scope&&) = delete;

   private:
    MatrixStack& stack_;
    std::size_t depth_;
  };

  [[nodiscard]] const glm::mat4& top() const { return matrices_.back(); }
  /// Pushes that have not been popped.
  [[nodiscard]] std::size_t depth() const { return matrices_.size() - 1; }

  void load(const glm::mat4& matrix) { matrices_.back() = matrix; }
  /// On the right, so that `matrix` acts on a vertex first.
  void multiply(const glm::mat4& matrix) { matrices_.back() *= matrix; }
  void push() { matrices_.push_back(top()); }
  /// Throws at depth zero.
  void pop();

 private:
  std::vector<glm::mat4> matrices_{glm::mat4(1)};
};

}  // namespace vitrail
