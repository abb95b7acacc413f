#include "gl/vertex_array.h"

namespace vitrail::gl {
namespace {

GLenum modeOf(Primitive primitive) {
  constexpr std::array<GLenum, 7> kModes{GL_POINTS,    GL_LINES,          GL_LINE_STRIP,  GL_LINE_LOOP,
                                         GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN};
  return kModes.at(static_cast<std::size_t>(primitive));
}

}  // namespace

void VertexArray::point(const AttributeSlot& slot, unsigned column, const Buffer& buffer,
                        const AttributeSource& source) const {
  constexpr std::array<GLenum, 5> kTypes{GL_FLOAT, GL_UNSIGNED_BYTE, GL_BYTE, GL_UNSIGNED_SHORT, GL_SHORT};
  const Api& gl = api();
  const GLenum type = source.holdsWords ? GL_UNSIGNED_INT : kTypes.at(static_cast<std::size_t>(source.type));
  const GLuint location = slot.location + column;
  const auto stride = static_cast<GLsizei>(source.stride);
  bind();
  if (enabled_ == 0) label("Vitrail vertices");
  device().state().bindArrayBuffer(buffer.name());
  if (const std::uint64_t bit = std::uint64_t{1} << location % 64;
      (std::exchange(enabled_, enabled_ | bit) & bit) == 0) {
    gl.EnableVertexAttribArray(location);
    if (source.perInstance) gl.VertexAttribDivisor(location, 1);
  }
  if (slot.scalar != Scalar::floating && type != GL_FLOAT) {
    gl.VertexAttribIPointer(location, source.components, type, stride, atOffset(source.offset));
  } else {
    gl.VertexAttribPointer(location, source.components, type, static_cast<GLboolean>(source.normalized), stride,
                           atOffset(source.offset));
  }
}

void VertexArray::setConstant(const AttributeSlot& slot, glm::vec4 value) const {
  device().state().editAttribute(slot.location);
  if (slot.scalar == Scalar::floating) {
    api().VertexAttrib4fv(slot.location, &value.x);
  } else {
    api().VertexAttribI4i(slot.location, 0, 0, 0, 1);
  }
}

GLenum VertexArray::bindIndices(const Elements& elements) const {
  api().BindBuffer(GL_ELEMENT_ARRAY_BUFFER, elements.indices->name());
  return elements.indexBytes == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT;
}

void VertexArray::draw(const Elements& elements, std::size_t first, std::size_t count, std::size_t instances,
                       std::size_t firstInstance) const {
  const Api& gl = api();
  const GLenum mode = modeOf(elements.primitive);
  const auto length = static_cast<GLsizei>(count);
  const auto copies = static_cast<GLsizei>(instances);
  const auto base = static_cast<GLuint>(firstInstance);
  bind();
  ++device().draws;
  if (elements.indices) {
    const GLenum type = bindIndices(elements);
    const void* start = atOffset(first * elements.indexBytes);
    base != 0 ? gl.DrawElementsInstancedBaseInstance(mode, length, type, start, copies, base)
              : gl.DrawElementsInstanced(mode, length, type, start, copies);
  } else {
    const auto start = static_cast<GLint>(first);
    base != 0 ? gl.DrawArraysInstancedBaseInstance(mode, start, length, copies, base)
              : gl.DrawArraysInstanced(mode, start, length, copies);
  }
}

void VertexArray::draw(const Elements& elements, const IndexRuns& runs) const {
  bind();
  ++device().draws;
  const GLenum type = bindIndices(elements);
  api().MultiDrawElements(modeOf(elements.primitive), runs.counts_.data(), type, runs.offsets_.data(),
                          static_cast<GLsizei>(runs.counts_.size()));
}

}  // namespace vitrail::gl
