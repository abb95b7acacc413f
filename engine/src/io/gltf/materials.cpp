#include "io/gltf/materials.h"

#include "asset/settings.h"
#include "asset/texture_state.h"
#include "io/pictures/image_batch.h"

namespace vitrail {
namespace {

TextureOptions samplingOf(const Json& sampler, ColorSpace space) {
  const auto wrap = [](const Json& mode) {
    constexpr std::size_t kClampToEdge = 33071;
    constexpr std::size_t kMirroredRepeat = 33648;
    if (mode.count(0) == kClampToEdge) return Wrap::clamp;
    return mode.count(0) == kMirroredRepeat ? Wrap::mirror : Wrap::repeat;
  };
  // In OpenGL's numbers for filters, bit 0 says linear within a level, and bit 1 linear between levels.
  constexpr std::size_t kFirstMipmapFilter = 9984;
  const std::size_t minify = sampler["minFilter"].count(kFirstMipmapFilter + 3);
  const auto filter = [](std::size_t number) { return number % 2 == 1 ? Filter::linear : Filter::nearest; };
  const Mipmaps mipmaps = (minify & 2U) != 0 ? Mipmaps::linear : Mipmaps::nearest;
  return {space,
          wrap(sampler["wrapS"]),
          wrap(sampler["wrapT"]),
          filter(sampler["magFilter"].count(1)),
          filter(minify),
          minify < kFirstMipmapFilter ? Mipmaps::none : mipmaps};
}

UvPlacement readUvPlacement(const Json& transform) {
  const glm::dvec2 offset = transform["offset"].vector(glm::dvec2(0));
  const glm::dvec2 scale = transform["scale"].vector(glm::dvec2(1));
  return {offset.x, offset.y, transform["rotation"].number(0), scale.x, scale.y};
}

Color readColorWithAlpha(const Json& json) {
  const glm::dvec4 value = json.vector(glm::dvec4(1));
  return Color::fromLinear(glm::vec3(value), static_cast<float>(value.a));
}

class GltfMaterials {
 public:
  GltfMaterials(GltfDocument& document, double firstShare) : document_(document), images_(document.loading) {
    for (const Json& texture : document.root["textures"].items()) pictures_.push_back(addPicture(texture));
    images_.decodeAll(firstShare);
  }

  GltfMaterial read(const Json& json) {
    const Json pbr = json["pbrMetallicRoughness"];
    const std::string_view alphaMode = json["alphaMode"].text();
    MaterialOptions options{
        .name = std::string(json["name"].text()),
        .baseColor = readColorWithAlpha(pbr["baseColorFactor"]),
        .baseColorMap = colorMap(pbr["baseColorTexture"]),
        .metallic = pbr["metallicFactor"].real(1),
        .roughness = pbr["roughnessFactor"].real(1),
        .metallicRoughnessMap = dataMap(pbr["metallicRoughnessTexture"]),
        .normalMap = dataMap(json["normalTexture"]),
        .normalScale = json["normalTexture"]["scale"].real(1),
        .occlusionMap = dataMap(json["occlusionTexture"]),
        .occlusionStrength = json["occlusionTexture"]["strength"].real(1),
        .emissive = readColor(json["emissiveFactor"], 0),
        .emissiveStrength = json.extension("KHR_materials_emissive_strength")["emissiveStrength"].real(1),
        .emissiveMap = colorMap(json["emissiveTexture"]),
        .alphaMode = alphaMode == "MASK" ? AlphaMode::mask : AlphaMode::opaque,
        .alphaCutoff = json["alphaCutoff"].real(0.5F),
        .doubleSided = json["doubleSided"].flag(),
        .ior = json.extension("KHR_materials_ior")["ior"].real(1.5F)};
    if (alphaMode == "BLEND") options.alphaMode = AlphaMode::blend;
    if (json["emissiveTexture"] && !options.emissiveMap.texture)
      options.emissive = {0, 0, 0};  // Or all of it would glow.
    if (json.extension("KHR_materials_unlit")) options.shader = Shading::unlit;
    readLayers(json, options);
    return {Material(std::move(options)), std::exchange(moreUvSets_, {})};
  }

 private:
  ImageBatch::Ticket addPicture(const Json& texture) {
    const Json webp = texture.extension("EXT_texture_webp").link("source");
#ifdef VITRAIL_WITH_WEBP
    const std::array sources{webp, texture.link("source")};
#else
    const std::array sources{texture.link("source"), webp};
#endif
    ImageBatch::Ticket ticket;
    for (const Json& source : sources) {
      if (source && !ticket) source.tolerate("the picture is left out", [&] { ticket = addImage(source); });
    }
    if (sources[0] || sources[1]) return ticket;
    document_.loading.note(
        texture.extension("KHR_texture_basisu")
            ? "its KTX2 textures have no fallback, and are left out; `gltf-transform ktxdecompress` turns them into PNG"
            : texture.path() + " has no picture in a format that Vitrail reads");
    return std::nullopt;
  }

  ImageBatch::Ticket addImage(const Json& reference) {
    const Json image = document_.follow("images", reference);
    const auto [found, isNew] = tickets_.try_emplace(reference.count());
    if (!isNew) return found->second;
    if (const Json uri = image["uri"]; uri.text().empty()) {
      found->second = images_.addBytes(std::string(document_.viewBytes(image["bufferView"])), image.path());
    } else if (uri.text().starts_with("data:")) {
      found->second = images_.addBytes(decodeDataUri(uri), image.path());
    } else {
      found->second = images_.addFile(document_.loading.file.parent_path(), uri.text());
    }
    return found->second;
  }

  TextureMap colorMap(const Json& info) { return map(info, ColorSpace::srgb); }
  TextureMap dataMap(const Json& info) { return map(info, ColorSpace::linear); }

  TextureMap map(const Json& info, ColorSpace space) {
    std::size_t index = 0;
    if (!info || !info.tolerate("the map is left out", [&] { index = info["index"].index(pictures_.size()); }))
      return {};
    const auto image = images_.get(pictures_[index], space);
    if (!image) return {};
    const Json link = document_.root["textures"].at(index).link("sampler");
    const Json samplers = document_.root["samplers"];
    std::size_t sampler = samplers.size();  // Absent, and so all defaults.
    if (link) link.tolerate("it is ignored", [&] { sampler = link.index(samplers.size()); });
    Texture& shared = textures_[{image.get(), sampler, space}];
    if (!shared) shared = makeTexture(image, samplingOf(samplers.at(sampler), space));
    const Json transform = info.extension("KHR_texture_transform");
    return {shared, placeUvSet(transform["texCoord"].count(info["texCoord"].count(0)), info),
            uvTransformOf(readUvPlacement(transform))};
  }

  /// Sets 2 and 3 keep their numbers where they can, so that a mesh's variants agree.
  int placeUvSet(std::size_t set, const Json& info) {
    if (set < 2) return static_cast<int>(set);
    for (const std::size_t wanted : {set, std::size_t{0}}) {
      for (const std::size_t place : {set % 2, 1 - set % 2}) {
        if (moreUvSets_[place] != wanted) continue;
        moreUvSets_[place] = set;
        return static_cast<int>(2 + place);
      }
    }
    document_.loading.note(info.path() + " gets the first set of UVs: a material can use two beyond the second");
    return 0;
  }

  void readLayers(const Json& material, MaterialOptions& options) {
    Json json = material.extension("KHR_materials_specular");
    options.specular = {json["specularFactor"].real(1), dataMap(json["specularTexture"]),
                        json["specularColorFactor"] ? readColor(json["specularColorFactor"], 1) : Specular().color,
                        colorMap(json["specularColorTexture"])};
    json = material.extension("KHR_materials_clearcoat");
    options.clearcoat = {json["clearcoatFactor"].real(0),          dataMap(json["clearcoatTexture"]),
                         json["clearcoatRoughnessFactor"].real(0), dataMap(json["clearcoatRoughnessTexture"]),
                         dataMap(json["clearcoatNormalTexture"]),  json["clearcoatNormalTexture"]["scale"].real(1)};
    json = material.extension("KHR_materials_sheen");
    options.sheen = {readColor(json["sheenColorFactor"], 0), colorMap(json["sheenColorTexture"]),
                     json["sheenRoughnessFactor"].real(0), dataMap(json["sheenRoughnessTexture"])};
    json = material.extension("KHR_materials_transmission");
    const Json volume = material.extension("KHR_materials_volume");
    options.transmission = {json["transmissionFactor"].real(0),
                            dataMap(json["transmissionTexture"]),
                            volume["thicknessFactor"].real(0),
                            dataMap(volume["thicknessTexture"]),
                            readColor(volume["attenuationColor"], 1),
                            volume["attenuationDistance"].real(Transmission().attenuationDistance)};
    json = material.extension("KHR_materials_iridescence");
    options.iridescence = {json["iridescenceFactor"].real(0),
                           dataMap(json["iridescenceTexture"]),
                           json["iridescenceIor"].real(1.3F),
                           json["iridescenceThicknessMinimum"].real(100),
                           json["iridescenceThicknessMaximum"].real(400),
                           dataMap(json["iridescenceThicknessTexture"])};
    json = material.extension("KHR_materials_anisotropy");
    options.anisotropy = {json["anisotropyStrength"].real(0), json["anisotropyRotation"].real(0),
                          dataMap(json["anisotropyTexture"])};
    json = material.extension("KHR_materials_pbrSpecularGlossiness");
    if (!json) return;
    options.specularGlossiness = {readColor(json["specularFactor"], 1), json["glossinessFactor"].real(1),
                                  colorMap(json["specularGlossinessTexture"])};
    options.baseColor = readColorWithAlpha(json["diffuseFactor"]);
    options.baseColorMap = colorMap(json["diffuseTexture"]);
    options.metallicRoughnessMap = {};
  }

  GltfDocument& document_;
  ImageBatch images_;
  std::map<std::size_t, ImageBatch::Ticket> tickets_;  ///< By image.
  std::vector<ImageBatch::Ticket> pictures_;           ///< By texture.
  MoreUvSets moreUvSets_{};                            ///< Of the material that is being read.
  std::map<std::tuple<const Image*, std::size_t, ColorSpace>, Texture> textures_;
};

}  // namespace

Color readColor(const Json& json, double fallback) { return Color::fromLinear(json.vector(glm::dvec3(fallback))); }

std::vector<GltfMaterial> readMaterials(GltfDocument& document, double firstShare) {
  GltfMaterials reader(document, firstShare);
  const Json all = document.root["materials"];
  std::vector<GltfMaterial> materials;
  for (std::size_t i = 0; i <= all.size(); ++i) {
    document.loading.spendBytes(sizeof(MaterialOptions));
    materials.push_back(reader.read(all.at(i)));  // The one past the end is absent, and so all defaults.
  }
  return materials;
}

}  // namespace vitrail
