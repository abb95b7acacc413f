#pragma once

#include <array>
#include <unordered_map>

#include "asset/material_state.h"
#include "core/pool.h"

namespace vitrail {

/// Numbers the materials of a scene, and groups them into styles. The materials of a style differ only in the values
/// that each instance carries, so one draw call serves them all. Number 0 is the default material.
class MaterialTable {
 public:
  /// The linear base colour, metallic and roughness, each as a 16-bit fraction.
  using InstanceValues = std::array<std::uint16_t, 6>;

  struct Entry {
    InstanceValues values{};
    std::uint32_t style = 0;
    std::uint32_t userCount = 0;
    Material material{};
  };

  MaterialTable();

  /// Moves one user from the material that it had to another, and returns the number of that.
  std::uint32_t exchange(std::uint32_t old, const Material& material);
  /// Takes in edits. Returns whether any material has changed from or to a user's shader.
  bool refresh();

  const Entry& operator[](std::uint32_t number) const { return entries_[number]; }
  /// Its name, base colour, metallic and roughness mean nothing.
  [[nodiscard]] const MaterialOptions& style(std::uint32_t number) const { return styles_[number].options; }
  [[nodiscard]] const MaterialOptions& styleOf(std::uint32_t material) const { return style(entries_[material].style); }
  [[nodiscard]] std::uint32_t styleExtent() const { return styles_.extent(); }
  [[nodiscard]] bool hasUserShader(std::uint32_t material) const {
    return styles_[entries_[material].style].hasUserShader;
  }

 private:
  struct Style {
    MaterialOptions options{};
    std::size_t hash = 0;
    std::uint32_t materialCount = 0;
    bool hasUserShader = false;
  };

  void describe(Entry& entry, const MaterialOptions& options);
  void leaveStyle(std::uint32_t number);

  Pool<Entry> entries_;
  Pool<Style> styles_;
  std::unordered_map<const MaterialState*, std::uint32_t> numbers_;
  std::unordered_multimap<std::size_t, std::uint32_t> stylesByHash_;
  std::shared_ptr<Inbox> inbox_ = std::make_shared<Inbox>();
  std::vector<std::uint32_t> changed_;
};

}  // namespace vitrail
