#include "scene/tables/material_table.h"

#include <set>

#include "support/drawing.h"

namespace vitrail::test {
namespace {

/// Each differs from the default in one member that a style has.
std::vector<MaterialOptions> singleChanges() {
  std::vector<MaterialOptions> all;
  const auto next = [&]() -> MaterialOptions& { return all.emplace_back(); };
  const Texture texture = pixelTexture({});
  for (std::size_t i = 0; i < 22; ++i) {
    for (const float value : {0.125F, NAN}) {
      MaterialOptions& o = next();
      if (i == 0) o.normalMap = {texture};  // Its scale counts only with it.
      *std::array{&o.normalScale,
                  &o.occlusionStrength,
                  &o.emissive.b,
                  &o.emissiveStrength,
                  &o.alphaCutoff,
                  &o.pointSize,
                  &o.ior,
                  &o.specular.strength,
                  &o.specular.color.g,
                  &o.clearcoat.strength,
                  &o.clearcoat.roughness,
                  &o.clearcoat.normalScale,
                  &o.sheen.color.r,
                  &o.sheen.roughness,
                  &o.transmission.strength,
                  &o.transmission.thickness,
                  &o.transmission.attenuationColor.r,
                  &o.transmission.attenuationDistance,
                  &o.iridescence.ior,
                  &o.iridescence.minThickness,
                  &o.iridescence.maxThickness,
                  &o.anisotropy.rotation}[i] = value;
    }
  }
  for (std::size_t i = 0; i < 17; ++i) {
    for (const TextureMap& map : {TextureMap{texture}, {texture, 1}, {texture, 0, glm::mat3(2)}}) {
      MaterialOptions& o = next();
      *std::array{&o.baseColorMap,
                  &o.metallicRoughnessMap,
                  &o.normalMap,
                  &o.occlusionMap,
                  &o.emissiveMap,
                  &o.specular.strengthMap,
                  &o.specular.colorMap,
                  &o.clearcoat.strengthMap,
                  &o.clearcoat.roughnessMap,
                  &o.clearcoat.normalMap,
                  &o.sheen.colorMap,
                  &o.sheen.roughnessMap,
                  &o.transmission.strengthMap,
                  &o.transmission.thicknessMap,
                  &o.iridescence.strengthMap,
                  &o.iridescence.thicknessMap,
                  &o.anisotropy.map}[i] = map;
    }
  }
  for (const UniformValue& value : std::initializer_list<UniformValue>{
           0, 0U, 0.0F, false, glm::vec4(0, 0, 0, 1), Color(), texture, pixelTexture({}), glm::mat4(1),
           std::vector<float>{}, std::vector<float>{1}, std::vector<float>{NAN}}) {
    for (const char* name : {"a", "b"}) next().uniforms[name] = value;
  }
  next().shader = Shading::unlit;
  next().alphaMode = AlphaMode::mask;
  next().doubleSided = true;
  next().specularGlossiness.emplace();
  next().specularGlossiness = {.glossiness = 0};
  return all;
}

TEST(MaterialTable, EachMemberTellsStylesApartAndEqualOnesShare) {
  const std::vector<MaterialOptions> changes = singleChanges();
  MaterialTable table;
  table.coverUsers(2 * changes.size());
  Slot user = 0;
  for (MaterialOptions options : changes) {
    const std::uint32_t styles = table.styleExtent();
    const std::uint32_t one = table.exchange(user++, 0, Material(options));
    options.name = "other";
    options.baseColor = kRed;
    options.metallic = options.roughness = 1;
    const std::uint32_t other = table.exchange(user++, 0, Material(options));
    ASSERT_EQ(table[one].style, table[other].style) << user;
    ASSERT_EQ(table.styleExtent(), styles + 1) << user;
  }
  EXPECT_EQ(table[table.exchange(0, 1, Material({.shader = Shading::pbr, .emissive = {-0.0F, 0, 0}}))].style, 0U);
}

TEST(MaterialTable, NumbersForAHookShareAStyleAndThoseForARawShaderDoNot) {
  const Shader raw = loadFragmentShader(Glsl{"uniform float a; out vec4 color; void main() { color = vec4(a); }"});
  for (const Shader& shader : {hooks("uniform float a; void surface(inout Surface s) { s.roughness = a; }"), raw}) {
    MaterialTable table;
    table.coverUsers(3);
    std::set<std::uint32_t> styles;
    for (Slot user = 0; const float value : {0.0F, 0.5F, NAN})
      styles.insert(table[table.exchange(user++, 0, Material({.shader = shader, .uniforms = {{"a", value}}}))].style);
    EXPECT_EQ(styles.size(), shader == raw ? 3U : 1U);
  }
}

TEST(MaterialTable, ThousandsOfStylesAreFoundAgainAndLeft) {
  constexpr Slot kCount = 2000;
  MaterialTable table;
  table.coverUsers(std::size_t{2} * kCount);
  std::vector<Material> materials;
  for (Slot user = 0; user < 2 * kCount; ++user)
    table.exchange(user, 0, materials.emplace_back(MaterialOptions{.ior = 2 + static_cast<float>(user % kCount)}));
  EXPECT_EQ(table.styleExtent(), kCount + 1);
  for (int round = 0; round < 3; ++round) {
    for (Material& material : materials) material.edit().ior += 0.25F;
    table.takeInEdits([](Slot) { ADD_FAILURE() << "no node needs a look"; });
  }
  EXPECT_LE(table.styleExtent(), 2 * kCount + 2);
}

TEST(MaterialTable, AnotherShaderConcernsOnlyTheMaterialsOwnNodes) {
  MaterialTable table;
  table.coverUsers(3);
  Material edited{MaterialOptions{}};
  table.exchange(0, 0, Material(MaterialOptions{}));
  table.exchange(1, 0, edited);
  edited.edit().shader = hooks("void vertex(inout Vertex v) { v.position.x += 1.0; }");
  std::vector<Slot> visited;
  table.takeInEdits([&](Slot user) { visited.push_back(user); });
  EXPECT_THAT(visited, ::testing::ElementsAre(1));
}

}  // namespace
}  // namespace vitrail::test
