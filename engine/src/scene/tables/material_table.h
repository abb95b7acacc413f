#pragma once

#include <array>
#include <span>
#include <string>
#include <unordered_map>

#include "asset/material_state.h"
#include "asset/shader_state.h"
#include "scene/tables/asset_table.h"

namespace vitrail {

/// The linear base colour, metallic and roughness, each as a 16-bit fraction.
using InstanceValues = std::array<std::uint16_t, 6>;

struct MaterialEntry {
  InstanceValues values{};
  std::uint32_t style = kNone;
  std::uint32_t userCount = 0;
  std::uint32_t firstTexel = kNone;  ///< Of its instanced uniforms, among those of its style.
  Material material{};
};

/// The materials of a scene, grouped into styles. The materials of a style differ only in the values that each
/// instance carries, so one draw call serves them all. Number 0 is the default material.
class MaterialTable : public AssetTable<MaterialTable, MaterialEntry, Material, &MaterialEntry::material> {
 public:
  using Entry = MaterialEntry;

  MaterialTable();

  /// Takes in edits, and visits each node whose outline they may change. After a throw, the next call goes on.
  template <class Visit>
  void takeInEdits(const Visit& visit) {
    inbox_->take(changed_);
    undoOnThrow(
        [&] {
          for (const std::uint32_t number : changed_) {
            if (takeInEdit(number)) users_.forEach(number, visit);
          }
        },
        [&] {
          for (const std::uint32_t number : changed_) inbox_->post(number);
        });
  }
  /// Returns whether a reloaded shader may now do something that it could not.
  bool takeInReloads();

  /// Its name, base colour, metallic, roughness and the values of its instanced uniforms mean nothing.
  [[nodiscard]] const MaterialOptions& style(std::uint32_t number) const { return styles_[number].options; }
  [[nodiscard]] const MaterialOptions& styleOf(std::uint32_t material) const { return style(entries_[material].style); }
  [[nodiscard]] std::uint32_t styleExtent() const { return styles_.extent(); }
  [[nodiscard]] bool sharesStyle(std::uint32_t material) const {
    return styles_[entries_[material].style].materialCount > 1;
  }
  /// Tells the material's style from all that the table has ever had.
  [[nodiscard]] std::uint64_t serialOf(std::uint32_t material) const {
    return styles_[entries_[material].style].serial;
  }
  /// A small number that the styles of one program share.
  [[nodiscard]] std::uint32_t familyOf(std::uint32_t style) const { return styles_[style].family; }
  /// The material's instanced uniforms, packed.
  [[nodiscard]] std::span<const glm::uvec4> texelsOf(std::uint32_t material) const {
    const Style& own = styles_[entries_[material].style];
    return own.texelsEach == 0 ? std::span<const glm::uvec4>()
                               : std::span(own.texels).subspan(entries_[material].firstTexel, own.texelsEach);
  }
  /// In pixels: at least the width of each material's wide lines and round points.
  [[nodiscard]] float widestStroke() const { return widestStroke_; }
  /// That of the material's shader. Only a refresh may ask, since another thread's refresh may change it.
  [[nodiscard]] float displacement(std::uint32_t material) const {
    return styles_[entries_[material].style].displacement;
  }

 private:
  struct Style {
    MaterialOptions options{};
    const std::string* key = nullptr;  ///< In `stylesByKey_`.
    std::uint32_t materialCount = 0;
    float displacement = 0;
    ShaderActions actions = 0;
    std::uint64_t serial = 0;
    std::uint32_t family = 0;
    std::uint32_t texelsEach = 0;
    std::uint32_t firstFreeTexel = kNone;  ///< Each free place starts with the number of the next.
    std::vector<glm::uvec4> texels{};
  };

  friend AssetTable;
  void enter(Entry& entry);
  void leave(const Entry& entry);
  /// Returns whether the material may now cover other pixels, or cast another shadow.
  bool takeInEdit(std::uint32_t number);
  void describe(Entry& entry, const MaterialOptions& options);
  std::uint32_t joinStyle(const MaterialOptions& options);
  static std::uint32_t storeUniforms(Style& style, const MaterialOptions& options);
  void leaveStyle(std::uint32_t number, std::uint32_t firstTexel = kNone);

  Pool<Style> styles_;
  std::unordered_map<std::string, std::uint32_t> stylesByKey_;
  std::unordered_map<std::size_t, std::uint32_t> familiesByHash_;
  std::shared_ptr<Inbox> reloads_ = std::make_shared<Inbox>();  ///< Of styles, from their shaders.
  std::string key_;
  std::uint64_t stylesMade_ = 0;
  float widestStroke_ = 0;
};

}  // namespace vitrail
