#pragma once

#include "gl/stream_buffer.h"
#include "gl/vertex_array.h"
#include "visibility/instance_kernel.h"

namespace vitrail {

/// The attributes that a program reads. Programs that read the same ones share it, and with it their bindings.
using VertexInputs = std::vector<gl::AttributeSlot>;

/// Connects a program's attributes, by name, to the vertices in one buffer and to the stream of instances.
class VertexBinding {
 public:
  /// `find(name)` gives an optional `gl::AttributeSource`. What it lacks is a constant. Each element of the stream
  /// takes `instanceBytes`, and starts with an `Instance`.
  template <class Find>
  VertexBinding(gl::Device& device, const VertexInputs& inputs, const gl::Buffer& vertices, const Find& find,
                std::size_t instanceBytes = sizeof(Instance))
      : inputs_(&inputs),
        array_(device),
        instanceBytes_(instanceBytes),
        hasBaseInstance_(device.capabilities().baseInstance) {
    for (const gl::AttributeSlot& slot : inputs) {
      std::optional<gl::AttributeSource> source = find(slot.name);
      if (!source && !slot.meaning.empty()) source = find(std::string(slot.meaning));
      if (source) {
        array_.point(slot, 0, vertices, *source);
      } else {
        addUnfed(slot);
      }
    }
  }

  [[nodiscard]] const VertexInputs* inputs() const { return inputs_; }

  void draw(const gl::Elements& elements, std::size_t first, std::size_t count,
            const gl::StreamBuffer::Range& instances, std::size_t firstInstance, std::size_t instanceCount);
  void draw(const gl::Elements& elements, const gl::IndexRuns& runs, const gl::StreamBuffer::Range& instances,
            std::size_t instance);

 private:
  struct Constant {
    const gl::AttributeSlot* slot;
    glm::vec4 value;
  };
  struct PerInstance {
    const gl::AttributeSlot* slot;
    gl::AttributeSource source;
  };

  void addUnfed(const gl::AttributeSlot& slot);
  void feed(const gl::StreamBuffer::Range& instances, std::size_t offset, std::size_t firstInstance);

  const VertexInputs* inputs_;
  gl::VertexArray array_;
  std::size_t instanceBytes_;
  bool hasBaseInstance_;
  std::vector<Constant> constants_;
  std::vector<PerInstance> perInstance_;
  const gl::AttributeSlot* firstInstance_ = nullptr;       ///< `gl_InstanceID` starts at 0 in each call.
  std::pair<std::uint64_t, std::size_t> pointedAt_{0, 0};  ///< The serial of a buffer, and an offset into it.
};

}  // namespace vitrail
