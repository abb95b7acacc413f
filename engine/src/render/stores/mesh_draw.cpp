// The half of `MeshStore` that binds attributes by name and draws.

#include <algorithm>
#include <cstddef>

#include "render/stores/mesh_store.h"

namespace vitrail {
namespace {

bool isPerInstance(const gl::AttributeSlot& slot) {
  return slot.name == "vt_clipFromModel" || slot.name.starts_with("vt_instance");
}

void pointAtInstances(const gl::Device& gl, const VertexInputs& inputs, std::size_t first) {
  const auto point = [&](GLuint location, GLenum type, bool normalized, std::size_t offset) {
    gl.VertexAttribPointer(location, 4, type, static_cast<GLboolean>(normalized), sizeof(Instance),
                           gl::atOffset(first * sizeof(Instance) + offset));
  };
  for (const gl::AttributeSlot& slot : inputs) {
    if (slot.name == "vt_instanceColor") point(slot.location, GL_UNSIGNED_SHORT, true, offsetof(Instance, values));
    if (slot.name == "vt_instanceValues")
      point(slot.location, GL_UNSIGNED_SHORT, false, offsetof(Instance, values) + 4 * sizeof(std::uint16_t));
    if (slot.name != "vt_clipFromModel") continue;
    for (GLuint column = 0; column < 4; ++column)
      point(slot.location + column, GL_FLOAT, false, column * sizeof(glm::vec4));
  }
}

void pointAtStream(const gl::Device& gl, const gl::AttributeSlot& slot, const StreamAttribute& attribute,
                   std::size_t stride, std::size_t start) {
  constexpr std::array<GLenum, 5> kTypes{GL_FLOAT, GL_UNSIGNED_BYTE, GL_BYTE, GL_UNSIGNED_SHORT, GL_SHORT};
  const GLenum type = kTypes.at(static_cast<std::size_t>(attribute.type));
  const void* offset = gl::atOffset(start + attribute.offset);
  gl.EnableVertexAttribArray(slot.location);
  if (slot.scalar != gl::Scalar::floating && type != GL_FLOAT) {
    gl.VertexAttribIPointer(slot.location, attribute.components, type, static_cast<GLsizei>(stride), offset);
  } else {
    gl.VertexAttribPointer(slot.location, attribute.components, type, static_cast<GLboolean>(attribute.normalized),
                           static_cast<GLsizei>(stride), offset);
  }
}

void setConstant(const gl::Device& gl, const gl::AttributeSlot& slot) {
  glm::vec4 value(0, 0, 0, 1);
  if (slot.name == "a_normal") value = {0, 0, 1, 0};
  if (slot.name == "a_tangent") value = {1, 0, 0, 1};
  if (slot.name == "a_color") value = glm::vec4(1);
  if (slot.scalar == gl::Scalar::floating) {
    gl.VertexAttrib4f(slot.location, value.x, value.y, value.z, value.w);
  } else {
    gl.VertexAttribI4i(slot.location, 0, 0, 0, 1);
  }
}

}  // namespace

GpuMesh::Array& MeshStore::bindArray(GpuMesh& copy, const MeshState& mesh, const VertexInputs& inputs) {
  const gl::Device& gl = gpu_.gl;
  if (const auto found = std::ranges::find(copy.arrays, &inputs, &GpuMesh::Array::inputs); found != copy.arrays.end()) {
    gpu_.state.bindVertexArray(found->vertexArray.name());
    return *found;
  }
  GpuMesh::Array& array = copy.arrays.emplace_back(GpuMesh::Array{&inputs, gl::VertexArray(gl)});
  gpu_.state.bindVertexArray(array.vertexArray.name());
  gl.BindBuffer(GL_ARRAY_BUFFER, copy.vertices.name());
  for (const gl::AttributeSlot& slot : inputs) {
    if (isPerInstance(slot)) {
      for (GLuint location = slot.location; location < slot.location + slot.columns; ++location) {
        gl.EnableVertexAttribArray(location);
        gl.VertexAttribDivisor(location, 1);
      }
    } else if (const StreamAttribute* attribute = mesh.findAttribute(slot.name)) {
      pointAtStream(gl, slot, *attribute, mesh.streams[attribute->stream].stride,
                    copy.streamOffsets[attribute->stream]);
    } else {
      array.missing.push_back(&slot);
    }
  }
  return array;
}

void MeshStore::draw(GpuMesh& copy, const MeshState& mesh, const Draw& call) {
  const gl::Device& gl = gpu_.gl;
  GpuMesh::Array& array = bindArray(copy, mesh, *call.inputs);
  // Constants belong to the context, and any draw with an array in their place may spoil them.
  for (const gl::AttributeSlot* slot : array.missing) setConstant(gl, *slot);
  if (const std::size_t first = gl.baseInstance ? 0 : call.firstInstance;
      std::exchange(array.firstInstance, first) != first) {
    gl.BindBuffer(GL_ARRAY_BUFFER, call.instanceBuffer);
    pointAtInstances(gl, *call.inputs, first);
  }

  constexpr std::array<GLenum, 7> kModes{GL_POINTS,    GL_LINES,          GL_LINE_STRIP,  GL_LINE_LOOP,
                                         GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN};
  const GLenum mode = call.order == kOwnOrder ? kModes.at(static_cast<std::size_t>(mesh.data.primitive)) : GL_TRIANGLES;
  const auto instances = static_cast<GLsizei>(call.instanceCount);
  const auto base = static_cast<GLuint>(call.firstInstance);
  const GpuMesh::Indices& indices = copy.orders[call.order];
  if (mesh.data.indices.empty()) {
    const auto count = static_cast<GLsizei>(mesh.elementCount());
    gl.baseInstance ? gl.DrawArraysInstancedBaseInstance(mode, 0, count, instances, base)
                    : gl.DrawArraysInstanced(mode, 0, count, instances);
  } else {
    if (!indices.buffer) uploadOrder(copy, mesh, call.order);
    if (std::exchange(array.indexBuffer, indices.buffer.name()) != indices.buffer.name())
      gl.BindBuffer(GL_ELEMENT_ARRAY_BUFFER, array.indexBuffer);
    const GLenum type =
        std::array<GLenum, 3>{GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT}[copy.indexBytes / 2];
    gl.baseInstance ? gl.DrawElementsInstancedBaseInstance(mode, indices.count, type, nullptr, instances, base)
                    : gl.DrawElementsInstanced(mode, indices.count, type, nullptr, instances);
  }
  ++gpu_.stats.draws;
  gpu_.stats.triangles += call.instanceCount * (call.order == kOwnOrder ? mesh.triangleCount()
                                                                        : static_cast<std::size_t>(indices.count) / 3);
}

}  // namespace vitrail
