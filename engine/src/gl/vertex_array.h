#pragma once

#include "gl/buffer.h"
#include "gl/program.h"

namespace vitrail::gl {

/// Where an attribute's values lie in a buffer.
struct AttributeSource {
  int components = 4;
  ComponentType type = ComponentType::float32;
  bool normalized = true;
  std::size_t stride = 0;
  std::size_t offset = 0;
  bool perInstance = false;
  bool holdsWords = false;  ///< Its components are unsigned 32-bit integers, whatever `type` says.
};

/// Indices in a buffer, or with none the vertices in order.
struct Elements {
  Primitive primitive = Primitive::triangles;
  const Buffer* indices = nullptr;
  std::size_t indexBytes = 4;  ///< 2 or 4.
};

/// Several runs of indices for one call. A run that follows the one before lengthens it.
class IndexRuns {
 public:
  void clear(std::size_t indexBytes) {
    counts_.clear();
    offsets_.clear();
    indexBytes_ = indexBytes;
  }
  void add(std::size_t first, std::size_t count) {
    if (first != std::exchange(end_, first + count) || counts_.empty()) {
      counts_.push_back(0);
      offsets_.push_back(atOffset(first * indexBytes_));
    }
    counts_.back() += static_cast<GLsizei>(count);
  }

 private:
  friend class VertexArray;

  std::vector<GLsizei> counts_;
  std::vector<const void*> offsets_;
  std::size_t indexBytes_ = 4;
  std::size_t end_ = 0;
};

/// Feeds a program's attributes, and draws with the program, state and framebuffer that are bound.
class VertexArray : public Object<Kind::vertexArray> {
 public:
  using Object::Object;

  /// For one column of the slot.
  void point(const AttributeSlot& slot, unsigned column, const Buffer& buffer, const AttributeSource& source) const;
  /// Constants belong to the context, and any draw with an array in their place may spoil them.
  void setConstant(const AttributeSlot& slot, glm::vec4 value) const;

  /// A `firstInstance` needs `Capabilities::baseInstance`.
  void draw(const Elements& elements, std::size_t first, std::size_t count, std::size_t instances = 1,
            std::size_t firstInstance = 0) const;
  void draw(const Elements& elements, const IndexRuns& runs) const;

 private:
  void bind() const { device().state().bindVertexArray(name()); }
  /// Returns the type of the indices.
  GLenum bindIndices(const Elements& elements) const;

  mutable std::uint64_t enabled_ = 0;  ///< A bit for each location. Pointing one anew then takes a single call.
};

}  // namespace vitrail::gl
