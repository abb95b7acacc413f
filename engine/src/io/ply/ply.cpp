#include <numeric>

#include "asset/normals.h"
#include "asset/texture_state.h"
#include "asset/triangulate.h"
#include "io/image_batch.h"
#include "io/ply/body.h"
#include "io/vertex_repair.h"

namespace vitrail {
namespace {

/// Where the data of a binary file starts, if the header's end is there in plain bytes.
std::optional<std::size_t> endOfPlyHeader(std::string_view bytes) {
  constexpr std::string_view kMark = "end_header";
  for (std::size_t at = 1; at + kMark.size() <= bytes.size(); ++at) {
    const char before = bytes[at - 1];
    if ((before != '\n' && before != '\r') || !equalsIgnoringCase(bytes.substr(at, kMark.size()), kMark)) continue;
    const std::size_t end = std::min(bytes.find_first_of("\r\n", at), bytes.size() - 1);
    // The data may start with the byte of a line end, so take just the kind that the line before has.
    return end + (before == '\n' && bytes.substr(end).starts_with("\r\n") ? 2 : 1);
  }
  return std::nullopt;
}

/// Gives each corner a vertex of its own, for what faces carry. Returns which of those were one.
std::vector<std::uint32_t> splitCorners(Loading& loading, PlyBody& body, MeshData& mesh) {
  loading.spendVertices(body.corners.size());
  const auto spread = [&]<class Value>(std::vector<Value>& values) {
    std::vector<Value> own(values.empty() ? 0 : body.corners.size());
    for (std::size_t i = 0; i < own.size(); ++i) own[i] = values[body.corners[i]];
    values = std::move(own);
  };
  std::vector<std::uint32_t> firstCorner(mesh.positions.size(), ~0U);
  spread(mesh.positions);
  spread(mesh.normals);
  spread(mesh.uvs);
  spread(mesh.colors);
  if (!body.cornerUvs.empty()) mesh.uvs = std::move(body.cornerUvs);
  if (mesh.colors.empty()) {
    const std::vector<glm::vec4> colors = linearColors(body.faceColors);
    for (std::size_t face = 0; face < colors.size(); ++face)
      mesh.colors.insert(mesh.colors.end(), body.faceSizes[face], colors[face]);
  }
  std::vector<std::uint32_t> joined(body.corners.size());
  for (std::uint32_t i = 0; i < joined.size(); ++i)
    joined[i] = firstCorner[body.corners[i]] = std::min(firstCorner[body.corners[i]], i);
  std::iota(body.corners.begin(), body.corners.end(), 0U);
  return joined;
}

Mesh plySurface(Loading& loading, PlyBody& body, MeshData mesh) {
  std::vector<std::uint32_t> joined;
  if (!body.cornerUvs.empty() || (!body.faceColors.empty() && mesh.colors.empty()))
    joined = splitCorners(loading, body, mesh);
  mesh.indices.reserve(3 * (body.corners.size() - 2 * body.faceSizes.size()));
  std::size_t first = 0;
  for (const std::uint32_t size : body.faceSizes) {
    triangulate(std::span(body.corners).subspan(first, size), mesh.positions, mesh.indices);
    first += size;
  }
  body = {};
  if (mesh.normals.empty()) addNormals(mesh, kDefaultCrease, joined);
  return Mesh(std::move(mesh));
}

Material plyMaterial(Loading& loading, const std::string& textureFile, bool hasColors) {
  ImageBatch images(loading);
  const ImageBatch::Ticket ticket =
      textureFile.empty() ? std::nullopt : images.addFile(loading.file.parent_path(), textureFile);
  images.decodeAll(0.7);
  if (images[ticket]) return Material({.baseColorMap = {makeTexture(images[ticket], {})}, .roughness = 0.8F});
  return hasColors ? Material({.roughness = 0.8F}) : Material();
}

}  // namespace

Model readPly(Loading& loading, std::string bytes) {
  const std::optional<std::size_t> dataStart = endOfPlyHeader(bytes);
  std::string text = decodeWords(bytes.substr(0, dataStart.value_or(bytes.size())));
  Lines lines(text);
  const PlyHeader header = readPlyHeader(loading, lines);
  PlyBody body;
  if (header.order) {
    if (!dataStart) loading.fail("", "a binary file needs a header in plain ASCII");
    body = readPlyBinary(loading, header, bytes, *dataStart);
    std::string().swap(bytes);
  } else {
    text = decodeWords(std::move(bytes));
    lines = Lines(text);
    static_cast<void>(readPlyHeader(loading, lines));
    body = readPlyText(loading, header, lines);
  }

  MeshData vertices{.uvs = std::move(body.uvs), .colors = linearColors(body.colors)};
  if (areUsable(body.normals)) vertices.normals = std::move(body.normals);
  std::vector<bool> used(body.corners.empty() ? 0 : body.positions.size());
  for (const std::uint32_t corner : body.corners) used[corner] = true;
  Model model{.nodes = {{}}, .origin = recenter(body.positions, used, vertices.positions)};
  const Material material =
      plyMaterial(loading, header.textureFile, !vertices.colors.empty() || !body.faceColors.empty());
  std::vector<ModelPart>& parts = model.nodes.front().parts;
  if (!body.edgeEnds.empty()) {
    parts.push_back({Mesh({.primitive = Primitive::lines,
                           .positions = vertices.positions,
                           .colors = vertices.colors,
                           .indices = std::move(body.edgeEnds)}),
                     material});
  }
  if (!body.corners.empty()) {
    parts.push_back({plySurface(loading, body, std::move(vertices)), material});
  } else if (parts.empty()) {
    vertices.primitive = Primitive::points;
    parts.push_back({Mesh(std::move(vertices)), material});
  }
  return model;
}

}  // namespace vitrail
