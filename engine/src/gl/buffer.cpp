#include "gl/buffer.h"

#include <vitrail/core/error.h>

// Buffers are changed through GL_ARRAY_BUFFER, whatever they hold, since that binding alone affects no draw.
namespace vitrail::gl {

Buffer::Buffer(Device& device, std::size_t size, GLenum usage)
    : Object(device), size_(size), drawsBefore_(device.draws) {
  device.state().bindArrayBuffer(name());
  api().BufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(size), nullptr, usage);
  device.allocated = true;
  label("Vitrail buffer");
}

Buffer::Buffer(Device& device, std::size_t size, Usage usage)
    : Buffer(device, size,
             std::to_array<GLenum>({GL_STATIC_DRAW, GL_DYNAMIC_DRAW, GL_STREAM_DRAW})
                 .at(static_cast<std::size_t>(usage))) {}

Buffer Buffer::forReading(Device& device, std::size_t size) { return {device, size, GLenum{GL_STREAM_READ}}; }

void Buffer::write(std::size_t offset, std::span<const std::byte> bytes) const {
  device().state().bindArrayBuffer(name());
  api().BufferSubData(GL_ARRAY_BUFFER, static_cast<GLintptr>(offset), std::ssize(bytes), bytes.data());
}

void Buffer::replace(std::span<const std::byte> bytes) const {
  device().state().bindArrayBuffer(name());
  api().BufferData(GL_ARRAY_BUFFER, std::ssize(bytes), bytes.data(), GL_STREAM_DRAW);
}

void Buffer::copy(const Buffer& from, std::size_t size, std::size_t offset) const {
  device().state().bindArrayBuffer(name());
  device().state().prepareToUnpack();
  api().BindBuffer(GL_PIXEL_UNPACK_BUFFER, from.name());
  api().CopyBufferSubData(GL_PIXEL_UNPACK_BUFFER, GL_ARRAY_BUFFER, 0, static_cast<GLintptr>(offset),
                          static_cast<GLsizeiptr>(size));
  api().BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

void Buffer::read(std::span<std::byte> bytes) const {
  device().state().bindArrayBuffer(name());
  api().GetBufferSubData(GL_ARRAY_BUFFER, 0, std::ssize(bytes), bytes.data());
}

std::span<std::byte> Buffer::map(std::size_t offset, std::size_t size) const {
  return map(offset, size, GL_MAP_INVALIDATE_RANGE_BIT);
}

std::span<std::byte> Buffer::mapForParts() const { return map(0, size_, GL_MAP_FLUSH_EXPLICIT_BIT); }

void Buffer::flushPart(std::size_t offset, std::size_t size) const {
  api().FlushMappedBufferRange(GL_ARRAY_BUFFER, static_cast<GLintptr>(offset), static_cast<GLsizeiptr>(size));
}

std::span<std::byte> Buffer::map(std::size_t offset, std::size_t size, GLbitfield access) const {
  device().state().bindArrayBuffer(name());
  void* start = api().MapBufferRange(GL_ARRAY_BUFFER, static_cast<GLintptr>(offset), static_cast<GLsizeiptr>(size),
                                     GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT | access);
  if (!start)
    throw Error(ErrorCode::limitExceeded, "the driver gives no memory: it has run out, or the context is lost");
  return {static_cast<std::byte*>(start), size};
}

void Buffer::unmap() const {
  device().state().bindArrayBuffer(name());
  api().UnmapBuffer(GL_ARRAY_BUFFER);
}

}  // namespace vitrail::gl
