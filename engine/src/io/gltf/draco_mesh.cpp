#include "io/gltf/draco_mesh.h"

#include "core/optional_library.h"

#ifdef VITRAIL_WITH_DRACO
#include <draco/compression/decode.h>
#endif

namespace vitrail {

#ifdef VITRAIL_WITH_DRACO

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

#else

DracoMesh decodeDraco(Loading&, const Json& extension, std::string_view) {
  extension.fail(lacksLibrary("Draco", "DRACO"), ErrorCode::unsupported);
}

#endif

}  // namespace vitrail
