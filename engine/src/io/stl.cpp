#include "asset/normals.h"
#include "asset/triangulate.h"
#include "geometry/checks.h"
#include "io/byte_order.h"
#include "io/loading.h"
#include "io/scanner.h"

namespace vitrail {
namespace {

constexpr std::size_t kStlHeaderBytes = 84;
constexpr std::size_t kStlTriangleBytes = 50;

std::uint64_t claimedTriangles(std::string_view bytes) {
  return readNumber<std::uint32_t>(&bytes[kStlHeaderBytes - 4]);
}

/// The file's own normals are often zero or wrong, so they are worked out from the corners.
ModelNode solidNode(Loading& loading, std::string name, std::vector<glm::vec3> corners) {
  loading.spendNodes(1);
  MeshData mesh{.positions = std::move(corners)};
  addNormals(mesh, 0);
  return {.name = std::move(name), .parts = {{Mesh(std::move(mesh))}}};
}

void spendCorners(Loading& loading, std::uint64_t count) {
  loading.spendVertices(count);
  loading.spendBytes(count * 2 * sizeof(glm::vec3));
}

class TextStl {
 public:
  TextStl(Loading& loading, std::string_view text) : loading_(loading), size_(text.size()), words_(Lines(text)) {}

  Model read() {
    for (std::string_view word = words_.next(); !word.empty(); word = words_.next()) readKeyword(word);
    if (inFacet_) fail("the file is cut short inside a facet");
    if (points_.empty()) loading_.fail("", "it has no triangles");
    if (inSolid_) fail("the file is cut short: it has no endsolid");
    return assemble();
  }

 private:
  struct Solid {
    std::string name;
    std::size_t firstFacet;
  };

  [[noreturn]] void fail(const std::string& cause) const { loading_.fail(words_.lines().place(), cause); }

  void readKeyword(std::string_view word) {
    const auto is = [&](std::string_view keyword) { return equalsIgnoringCase(word, keyword); };
    if (is("vertex")) {
      readVertex();
    } else if (is("facet")) {
      if (std::exchange(inFacet_, true)) fail("a facet starts inside another");
      for (int i = 0;
           i < 4 && (i == 0 ? equalsIgnoringCase(words_.line().peek(), "normal") : !words_.line().peek().empty()); ++i)
        words_.next();
    } else if (is("endfacet")) {
      endFacet();
    } else if (is("endsolid") || is("color") || (is("end") && equalsIgnoringCase(words_.line().peek(), "solid"))) {
      inSolid_ = inSolid_ && is("color");
      words_.line() = Words("");
    } else if (equalsIgnoringCase(word.substr(0, 5), "solid")) {
      startSolid();
    } else if (!is("outer") && !is("loop") && !is("endloop")) {
      const std::string unknown = quote(word);
      fail(words_.next().empty() ? "the file is cut short at " + unknown : "unexpected " + unknown);
    }
  }

  void startSolid() {
    // The name takes the rest of the line, unless the whole file is on it.
    std::string name;
    while (!words_.line().peek().empty() &&
           !lowerCase(words_.line().rest().substr(0, 12)).starts_with("facet normal")) {
      name.append(name.empty() ? "" : " ").append(words_.next());
    }
    solids_.push_back({std::move(name), facetStarts_.size() - 1});
    inSolid_ = true;
  }

  void readVertex() {
    if (!inFacet_) fail("a vertex lies outside any facet");
    glm::dvec3& point = points_.emplace_back();
    for (int axis = 0; axis < 3; ++axis) {
      const std::string_view word = words_.next();
      const auto number = parseNumber(word);
      if (!number || !std::isfinite(*number))
        fail(word.empty() ? "the file is cut short inside a vertex" : quote(word) + " is not a finite number");
      point[axis] = *number;
    }
  }

  void endFacet() {
    const std::size_t corners = points_.size() - facetStarts_.back();
    if (corners < 3) fail("a facet needs three vertices");
    spendCorners(loading_, 3 * (corners - 2));
    facetStarts_.push_back(points_.size());
    inFacet_ = false;
    if (facetStarts_.size() % 16384 == 0)
      loading_.progress(0.9 * static_cast<double>(size_ - words_.lines().rest().size()) / static_cast<double>(size_));
  }

  Model assemble() {
    std::vector<glm::vec3> positions;
    Model model{.origin = recenter(points_, {}, positions)};
    points_ = std::vector<glm::dvec3>();
    solids_.push_back({"", facetStarts_.size() - 1});
    std::vector<std::uint32_t> outline;
    std::vector<std::uint32_t> triangles;
    for (std::size_t solid = 0; solid + 1 < solids_.size(); ++solid) {
      std::vector<glm::vec3> corners;
      for (std::size_t facet = solids_[solid].firstFacet; facet < solids_[solid + 1].firstFacet; ++facet) {
        outline.clear();
        triangles.clear();
        for (std::size_t i = facetStarts_[facet]; i < facetStarts_[facet + 1]; ++i)
          outline.push_back(static_cast<std::uint32_t>(i));
        triangulate(outline, positions, triangles);
        for (const std::uint32_t corner : triangles) corners.push_back(positions[corner]);
      }
      if (!corners.empty()) model.nodes.push_back(solidNode(loading_, solids_[solid].name, std::move(corners)));
    }
    return model;
  }

  Loading& loading_;
  std::size_t size_;
  WordStream words_;
  std::vector<glm::dvec3> points_;
  std::vector<std::size_t> facetStarts_{0};
  std::vector<Solid> solids_{{"", 0}};
  bool inSolid_ = false;
  bool inFacet_ = false;
};

}  // namespace

bool hasBinaryStlSize(std::string_view bytes) {
  return bytes.size() > kStlHeaderBytes &&
         bytes.size() - kStlHeaderBytes == claimedTriangles(bytes) * kStlTriangleBytes;
}

Model readTextStl(Loading& loading, std::string bytes) {
  const std::string text = decodeWords(std::move(bytes));
  return TextStl(loading, text).read();
}

Model readBinaryStl(Loading& loading, std::string_view bytes) {
  if (bytes.size() < kStlHeaderBytes) loading.fail("", "the file is cut short inside its header");
  const std::size_t held = (bytes.size() - kStlHeaderBytes) / kStlTriangleBytes;
  std::size_t count = claimedTriangles(bytes);
  // Writers that stream their triangles leave the count at zero.
  if (count == 0 && bytes.size() == kStlHeaderBytes + held * kStlTriangleBytes) count = held;
  if (count > held)
    loading.fail("byte 80", "the file is cut short: it claims " + std::to_string(count) + " triangles, but holds " +
                                std::to_string(held));
  if (count == 0) loading.fail("", "it has no triangles");
  if (count < held)
    loading.warn("what follows the " + std::to_string(count) + " triangles that the header claims is ignored");
  spendCorners(loading, count * 3);

  std::vector<glm::vec3> corners(count * 3);
  Box box;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    if (i % (1U << 20U) == 0) loading.progress(0.6 * static_cast<double>(i) / static_cast<double>(corners.size()));
    const char* at = &bytes[kStlHeaderBytes + i / 3 * kStlTriangleBytes + (1 + i % 3) * sizeof(glm::vec3)];
    corners[i] = {readNumber<float>(at), readNumber<float>(at + 4), readNumber<float>(at + 8)};
    if (!isFinite(corners[i])) loading.fail("triangle " + std::to_string(i / 3), "a position is not finite");
    box.add(corners[i]);
  }
  Model model{.origin = originFor(box.min, box.max)};
  if (model.origin != glm::dvec3(0)) {
    for (glm::vec3& corner : corners) corner = glm::dvec3(corner) - model.origin;
  }
  model.nodes.push_back(solidNode(loading, "", std::move(corners)));
  return model;
}

}  // namespace vitrail
