#pragma once

#include <vitrail/asset/mesh.h>

#include <span>

#include "gl/device.h"

namespace vitrail::gl {

/// Memory of the driver's, of a fixed size.
class Buffer : public Object<Kind::buffer> {
 public:
  Buffer() = default;
  /// Its contents are undefined.
  Buffer(Device& device, std::size_t size, Usage usage);
  /// For `FramebufferRef::readColor` to fill.
  [[nodiscard]] static Buffer forReading(Device& device, std::size_t size);

  [[nodiscard]] std::size_t size() const { return size_; }
  /// Nothing has been drawn since it was made, and so no draw reads it.
  [[nodiscard]] bool isNew() const { return drawsBefore_ == device().draws; }

  void write(std::size_t offset, std::span<const std::byte> bytes) const;
  /// Replaces all of it with fresh memory, so that no draw has to be waited for.
  void replace(std::span<const std::byte> bytes) const;
  /// Fills a part with the start of another.
  void copy(const Buffer& from, std::size_t size, std::size_t offset = 0) const;
  void read(std::span<std::byte> bytes) const;

  /// For writing a range that no draw still reads. Call `unmap` before the buffer is used.
  [[nodiscard]] std::span<std::byte> map(std::size_t offset, std::size_t size) const;
  /// The same for scattered parts, each of which must then be flushed. The rest keeps its contents.
  [[nodiscard]] std::span<std::byte> mapForParts() const;
  void flushPart(std::size_t offset, std::size_t size) const;
  void unmap() const;

  /// Makes it the one that every uniform block reads.
  void bindToUniformBlocks() const { device().state().bindUniformBlock(name()); }

 private:
  Buffer(Device& device, std::size_t size, GLenum usage);

  [[nodiscard]] std::span<std::byte> map(std::size_t offset, std::size_t size, GLbitfield access) const;

  std::size_t size_ = 0;
  std::uint64_t drawsBefore_ = 0;
};

}  // namespace vitrail::gl
