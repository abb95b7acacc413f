#pragma once

#include "render/drawing/drawable.h"
#include "render/resources/stores.h"
#include "render/software/software_path.h"

namespace vitrail {

/// Draws the primitives of meshes as they are: instanced, merged, or by clusters. It takes any batch.
class Meshes final : public Drawable {
 public:
  Meshes(Gpu& gpu, Stores& stores, const InstanceStream& instances, SoftwarePath& software)
      : gpu_(gpu), stores_(stores), instances_(instances), software_(software) {}

  bool record(const PreparedView& view, DrawCall& call) override;
  void submit(const PreparedView& view, const DrawCall& call) override;

 private:
  /// All indices that any view may draw the call's meshes with.
  void uploadAllOrders(const PreparedView& view, const DrawCall& call);
  void drawInstanced(const PreparedView& view, const DrawCall& call, VertexBinding& binding, std::uint8_t order);
  void drawClusters(const PreparedView& view, const DrawCall& call, VertexBinding& binding);
  void drawMerged(const DrawCall& call, VertexBinding& binding, const gl::Elements& elements);

  Gpu& gpu_;
  Stores& stores_;
  const InstanceStream& instances_;
  SoftwarePath& software_;
  gl::IndexRuns runs_;
};

}  // namespace vitrail
