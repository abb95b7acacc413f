#include "render/resources/vertex_binding.h"

#include <cstddef>

#include "asset/mesh/standard_attributes.h"

namespace vitrail {

void VertexBinding::addUnfed(const gl::AttributeSlot& slot) {
  const auto perInstance = [&](ComponentType type, bool normalized, std::size_t offset) {
    perInstance_.push_back({&slot, {4, type, normalized, instanceBytes_, offset, true}});
  };
  if (slot.name == "vt_clipFromModel") {
    perInstance(ComponentType::float32, false, 0);
  } else if (slot.name == "vt_instanceColor") {
    perInstance(ComponentType::unorm16, true, offsetof(Instance, values));
  } else if (slot.name == "vt_instanceValues") {
    perInstance(ComponentType::unorm16, false, offsetof(Instance, values) + 4 * sizeof(std::uint16_t));
  } else if (slot.name == "vt_run") {
    perInstance_.push_back(
        {&slot, {.stride = instanceBytes_, .offset = sizeof(Instance), .perInstance = true, .holdsWords = true}});
  } else if (slot.name == "vt_firstInstance") {
    firstInstance_ = &slot;
  } else {
    constants_.push_back({&slot, missingAttributeValue(slot.meaning.empty() ? slot.name : slot.meaning)});
  }
}

void VertexBinding::feed(const gl::StreamBuffer::Range& instances, std::size_t offset, std::size_t firstInstance) {
  if (firstInstance_) array_.setConstant(*firstInstance_, {firstInstance, 0, 0, 1});
  for (const auto& [slot, value] : constants_) array_.setConstant(*slot, value);
  if (const std::pair place(instances.serial, offset); std::exchange(pointedAt_, place) == place) return;
  for (auto [slot, source] : perInstance_) {
    source.offset += offset;
    for (unsigned column = 0; column < slot->columns; ++column, source.offset += sizeof(glm::vec4))
      array_.point(*slot, column, *instances.buffer, source);
  }
}

void VertexBinding::draw(const gl::Elements& elements, std::size_t first, std::size_t count,
                         const gl::StreamBuffer::Range& instances, std::size_t firstInstance,
                         std::size_t instanceCount) {
  const std::size_t inBuffer = instances.offset / instanceBytes_ + firstInstance;
  feed(instances, hasBaseInstance_ ? 0 : inBuffer * instanceBytes_, firstInstance);
  array_.draw(elements, first, count, instanceCount, hasBaseInstance_ ? inBuffer : 0);
}

void VertexBinding::draw(const gl::Elements& elements, const gl::IndexRuns& runs,
                         const gl::StreamBuffer::Range& instances, std::size_t instance) {
  feed(instances, instances.offset + instance * instanceBytes_, instance);
  array_.draw(elements, runs);
}

}  // namespace vitrail
