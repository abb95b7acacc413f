#include "render/drawing/strokes/stroke_table.h"

#include <algorithm>

#include "asset/mesh/vertex_format.h"

namespace vitrail {
namespace {

std::size_t indexStartOf(const MeshState& mesh) { return 1 + mesh.data.positions.size() * mesh.attributes.size(); }

}  // namespace

void StrokeTable::GiveBack::operator()(const Range* range) const {
  const std::unique_ptr<const Range> owner(range);
  ranges->giveBack(range->first, range->count);
}

int StrokeTable::slotOf(const MeshState& mesh, std::string_view attribute) {
  const auto comesBefore = [&](const StreamAttribute& own) { return own.name < attribute; };
  return mesh.findAttribute(attribute) ? static_cast<int>(std::ranges::count_if(mesh.attributes, comesBefore)) : -1;
}

std::uint32_t StrokeTable::placeOf(const Mesh& mesh) {
  const MeshState& state = stateOf(mesh);
  Entry& entry = entries_[Internal::pointer(mesh)];
  if (entry.revision != state.revision()) {
    const auto writeEdit = [&](const MeshEdit& edit) { write(entry.range->first, state, edit); };
    if (!state.forEachEditSince(std::exchange(entry.revision, 0), writeEdit)) {
      allocate(entry, state);
      writeAll(entry.range->first, state);
    }
    entry.revision = state.revision();
  }
  return static_cast<std::uint32_t>(entry.range->first);
}

void StrokeTable::allocate(Entry& entry, const MeshState& mesh) {
  const std::size_t count = indexStartOf(mesh) + (mesh.data.indices.size() + 3) / 4;
  entry.range.reset();
  entry.range = {std::make_unique<const Range>(Range{ranges_.take(count), count}).release(), {&ranges_}};
  const auto side = static_cast<std::size_t>(std::min(gpu_.capabilities().largestTexture, 16'384));
  const std::size_t rows = (ranges_.end() + side - 1) / side;
  if (std::cmp_less_equal(rows, texture_.shape().size.y)) return;
  if (rows > side) {
    entry.range.reset();
    throw Error(ErrorCode::limitExceeded,
                "wide lines and round points have more vertices than the driver's largest texture holds");
  }
  texture_ = gl::Texture(gpu_.device);
  texture_.allocate({{side, std::min(rows + rows / 2, side)}, gl::Format::rgba32ui});
  texture_.setSampling({ColorSpace::linear, Wrap::clamp, Wrap::clamp, Filter::nearest, Filter::nearest, Mipmaps::none});
  entries_.forEach([&](const MeshState& other, Entry& own) {
    if (own.revision != other.revision()) own.revision = 0;
    if (own.revision != 0) writeAll(own.range->first, other);
  });
}

void StrokeTable::writeAll(std::size_t header, const MeshState& mesh) {
  const glm::uvec4 texel(static_cast<unsigned>(mesh.data.primitive), mesh.elementCount(),
                         mesh.data.indices.empty() ? 0 : indexStartOf(mesh), 0);
  texture_.writeTexels(header, {&texel, 1});
  write(header, mesh, {0, 0, mesh.data.positions.size()});
  write(header, mesh, {std::nullopt, 0, mesh.data.indices.size()});
}

void StrokeTable::write(std::size_t header, const MeshState& mesh, const MeshEdit& part) {
  const std::span<const std::uint32_t> indices = mesh.data.indices;
  // An element is a vertex, or a texel of indices.
  const std::size_t stride = part.stream ? mesh.attributes.size() : 1;
  const std::size_t end = part.stream ? part.first + part.count : (part.first + part.count + 3) / 4;
  constexpr std::size_t kElementsAtOnce = 65'536;
  for (std::size_t first = part.stream ? part.first : part.first / 4; first < end; first += kElementsAtOnce) {
    const std::size_t count = std::min(kElementsAtOnce, end - first);
    texels_.assign(count * stride, glm::uvec4(0));
    if (part.stream) {
      for (const StreamAttribute& attribute : mesh.attributes) {
        glm::uvec4* texel = &texels_[static_cast<std::size_t>(slotOf(mesh, attribute.name))];
        for (std::size_t i = 0; i < count; ++i) {
          const glm::vec4 value = attributeAt(mesh, attribute, first + i);
          texel[i * stride] = glm::floatBitsToUint(attribute.normalized ? value : glm::round(value * 65535.0F));
        }
      }
    } else {
      std::ranges::copy(indices.subspan(4 * first, std::min(4 * count, indices.size() - 4 * first)), &texels_[0].x);
    }
    texture_.writeTexels(header + (part.stream ? 1 : indexStartOf(mesh)) + first * stride, texels_);
    gpu_.stats.uploadedBytes += texels_.size() * sizeof(glm::uvec4);
  }
}

}  // namespace vitrail
