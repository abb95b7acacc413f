#pragma once

#include "render/lighting/view_preparer.h"
#include "render/steps/section_caps.h"

namespace vitrail {

/// Draws the chosen nodes into a mask, and then colours the pixels near its edge.
class OutlineDrawer {
 public:
  OutlineDrawer(Recorder& recorder, ViewPreparer& views, SectionCaps& caps)
      : recorder_(recorder), views_(views), caps_(caps) {}

  [[nodiscard]] StepImage recordEdges(const PreparedView& view, const Output& output);
  void record(const PreparedView& view, const Output& output, const StepImage& edges);

 private:
  void findRows(const PreparedView& view);

  Recorder& recorder_;
  ViewPreparer& views_;
  SectionCaps& caps_;
  std::vector<Row> rows_;
};

}  // namespace vitrail
