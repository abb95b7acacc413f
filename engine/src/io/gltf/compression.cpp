#include "io/gltf/compression.h"

#include <draco/compression/decode.h>
#include <meshoptimizer.h>

namespace vitrail {
namespace {

// meshoptimizer asserts on what these two check.

int decodeMeshoptMode(const Json& extension, std::string& out, std::size_t count, std::size_t stride,
                      std::string_view bytes) {
  const auto* source = reinterpret_cast<const unsigned char*>(bytes.data());
  const std::string_view mode = extension["mode"].text();
  const bool isIndex = stride == 2 || stride == 4;
  if (mode == "ATTRIBUTES" && stride % 4 == 0)
    return meshopt_decodeVertexBuffer(out.data(), count, stride, source, bytes.size());
  if (mode == "TRIANGLES" && isIndex && count % 3 == 0)
    return meshopt_decodeIndexBuffer(out.data(), count, stride, source, bytes.size());
  if (mode == "INDICES" && isIndex) return meshopt_decodeIndexSequence(out.data(), count, stride, source, bytes.size());
  extension.fail("the mode " + quote(mode) + " does not go with this count and stride");
}

void undoMeshoptFilter(const Json& extension, std::string& out, std::size_t count, std::size_t stride) {
  const std::string_view filter = extension["filter"].text("NONE");
  if (filter == "OCTAHEDRAL" && (stride == 4 || stride == 8)) {
    meshopt_decodeFilterOct(out.data(), count, stride);
  } else if (filter == "QUATERNION" && stride == 8) {
    meshopt_decodeFilterQuat(out.data(), count, stride);
  } else if (filter == "EXPONENTIAL" && stride % 4 == 0) {
    meshopt_decodeFilterExp(out.data(), count, stride);
  } else if (filter != "NONE") {
    extension.fail("the filter " + quote(filter) + " does not go with this stride");
  }
}

}  // namespace

std::string decodeMeshopt(Loading& loading, const Json& extension, std::string_view bytes) {
  const std::size_t count = extension["count"].count();
  const std::size_t stride = extension["byteStride"].count();
  if (stride == 0 || stride > 256) extension.fail("the stride must be 1 to 256");
  constexpr std::size_t kBestRatio = 64;  // Two bits stand for sixteen bytes at most.
  if (count * stride > bytes.size() * kBestRatio)
    extension.fail("claims more than its " + std::to_string(bytes.size()) + " bytes can hold");
  loading.spendBytes(count * stride);
  std::string out(count * stride, '\0');
  if (decodeMeshoptMode(extension, out, count, stride, bytes) != 0) extension.fail("the compressed data is broken");
  undoMeshoptFilter(extension, out, count, stride);
  return out;
}

DracoMesh decodeDraco(Loading& loading, const Json& extension, std::string_view bytes) {
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
  if (!decoded.ok()) extension.fail("the compressed data is broken: " + printable(decoded.status().error_msg_string()));
  const std::unique_ptr<draco::Mesh> mesh = std::move(decoded).value();

  DracoMesh result;
  result.vertexCount = mesh->num_points();
  loading.spendBytes(std::uint64_t{mesh->num_faces()} * 3 * sizeof(std::uint32_t));
  for (draco::FaceIndex face(0); face < mesh->num_faces(); ++face) {
    for (const draco::PointIndex& corner : mesh->face(face)) result.indices.push_back(corner.value());
  }
  for (const std::string& name : extension["attributes"].keys()) {
    const Json id = extension["attributes"][name];
    const draco::PointAttribute* found = mesh->GetAttributeByUniqueId(static_cast<std::uint32_t>(id.count()));
    if (!found || found->num_components() < 1 || found->num_components() > 4)
      id.fail("the compressed data has no such attribute");
    auto& attribute = const_cast<draco::PointAttribute&>(*found);  // The mesh is ours, but has no other way to an ID.
    attribute.set_normalized(false);                               // The accessor decides that.
    DracoMesh::Values& values = result.attributes[name];
    values.components = static_cast<std::size_t>(attribute.num_components());
    loading.spendBytes(result.vertexCount * values.components * sizeof(float));
    values.numbers.resize(result.vertexCount * values.components);
    for (draco::PointIndex point(0); point < mesh->num_points(); ++point) {
      const draco::AttributeValueIndex index = attribute.mapped_index(point);
      if (index.value() >= attribute.size() ||
          !attribute.ConvertValue(index, &values.numbers[point.value() * values.components]))
        id.fail("the compressed data is broken");
    }
  }
  return result;
}

}  // namespace vitrail
