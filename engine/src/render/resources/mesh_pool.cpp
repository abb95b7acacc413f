#include "render/resources/mesh_pool.h"

#include <cstring>
#include <numeric>

#include "asset/mesh/vertex_format.h"
#include "shader/variant.h"

namespace vitrail {
namespace {

std::size_t bytesOf(const gl::AttributeSource& source) {
  return sizeOf(source.type) * static_cast<std::size_t>(source.components);
}

}  // namespace

MeshPool::Arena::Arena(Gpu& gpu, const MeshState& model)
    : gpu_(gpu), primitive_(model.data.primitive), attributes_(attributeFeaturesOf(model)) {
  attributes_.add(Feature::pooled);
  const auto addSource = [&](std::string_view name, int components, ComponentType type) {
    sources_.push_back({name, {.components = components, .type = type, .offset = stride_}});
    stride_ += (bytesOf(sources_.back().second) + 3) / 4 * 4;
  };
  for (const std::string_view name : kShadedAttributes) {
    if (const StreamAttribute* attribute = model.findAttribute(name))
      addSource(name, attribute->components, attribute->type);
  }
  addSource("vt_slot", 1, ComponentType::float32);
  for (auto& [name, source] : sources_) source.stride = stride_;
}

VertexBinding& MeshPool::Arena::bindingFor(const VertexInputs& inputs) {
  if (const auto found = std::ranges::find(bindings_, &inputs, &VertexBinding::inputs); found != bindings_.end())
    return *found;
  return bindings_.emplace_back(gpu_.device, inputs, vertices_.buffer, [&](std::string_view name) {
    const auto found = std::ranges::find(sources_, name, [](const auto& source) { return source.first; });
    return found == sources_.end() ? std::nullopt : std::optional(found->second);
  });
}

std::uint32_t MeshPool::Arena::add(Storage& storage, std::span<const std::byte> bytes, std::size_t elementSize) {
  const std::size_t first = storage.ranges.take(bytes.size() / elementSize);
  if (const std::size_t needed = storage.ranges.end() * elementSize; needed > storage.buffer.size()) {
    constexpr std::size_t kLeastBytes = std::size_t{1} << 18U;
    gl::Buffer larger(gpu_.device, std::max(2 * needed, kLeastBytes), Usage::dynamic);
    if (storage.buffer) larger.copy(storage.buffer, first * elementSize);
    storage.buffer = std::move(larger);
    if (&storage == &vertices_) bindings_.clear();
  }
  gpu_.write(storage.buffer, first * elementSize, bytes);
  return static_cast<std::uint32_t>(first);
}

MeshPool::Member::~Member() {
  for (const Copy& copy : copies) {
    for (const auto& [first, count] : copy.orders) {
      if (count != 0) arena->indices_.ranges.giveBack(first, count);
    }
    arena->vertices_.ranges.giveBack(copy.firstVertex, vertexCount);
    pool->slotNumbers_.giveBack(copy.slot, 1);
  }
}

void MeshPool::beginView(const SceneData& scene) {
  if (std::exchange(numbering_, scene.meshes.numbering()) != scene.meshes.numbering() || view_ == ~0U) {
    recent_.clear();
    view_ = 0;
  }
  recent_.resize(scene.meshes.extent());
  ++view_;
}

MeshPool::Slot MeshPool::findSlot(const SceneData& scene, const DrawItem& item) {
  const MeshTable::Entry& mesh = scene.meshes[item.mesh];
  Member& member = members_.at(Internal::pointer(mesh.mesh), item.mesh);
  Recent& recent = recent_[item.mesh];
  const std::size_t taken = recent.view == view_ ? recent.copies : 0;
  if (taken == member.copies.size()) addCopy(member, mesh);
  const Slot slot{member.copies[taken].slot, placeOf(member.copies[taken], mesh, item.order)};
  if (taken == 0) recent = {slot, view_, item.order};
  ++recent.copies;
  return slot;
}

void MeshPool::addCopy(Member& member, const MeshTable::Entry& mesh) {
  const MeshState& source = *mesh.state;
  Arena& arena = arenas_.try_emplace(mesh.summary.layout, gpu_, source).first->second;
  std::tie(member.pool, member.arena, member.vertexCount) = std::tuple(this, &arena, mesh.summary.vertices);
  vertexScratch_.assign(member.vertexCount * arena.stride_, {});
  const auto slot = static_cast<std::uint32_t>(slotNumbers_.take(1));
  const auto number = static_cast<float>(slot);
  for (const auto& [name, to] : arena.sources_) {
    const StreamAttribute* attribute = &to == &arena.sources_.back().second ? nullptr : source.findAttribute(name);
    const VertexStream from =
        attribute ? source.streams[attribute->stream] : VertexStream{std::as_bytes(std::span(&number, 1))};
    for (std::size_t i = 0, size = bytesOf(to); i < member.vertexCount; ++i) {
      std::memcpy(&vertexScratch_[i * to.stride + to.offset],
                  &from.bytes[i * from.stride + (attribute ? attribute->offset : 0)], size);
    }
  }
  member.copies.push_back({slot, arena.add(arena.vertices_, vertexScratch_, arena.stride_)});
}

MeshPool::Place MeshPool::placeOf(Copy& copy, const MeshTable::Entry& mesh, std::uint8_t order) {
  if (order >= copy.orders.size()) copy.orders.resize(order + 1U);
  auto& [first, count] = copy.orders[order];
  if (count == 0) {
    const std::span<const std::uint32_t> indices = indicesOf(*mesh.state, order);
    indexScratch_.resize(indices.empty() ? mesh.summary.vertices : indices.size());
    for (std::uint32_t i = 0; i < indexScratch_.size(); ++i)
      indexScratch_[i] = copy.firstVertex + (indices.empty() ? i : indices[i]);
    Arena& arena = arenaOf(mesh);
    first = arena.add(arena.indices_, std::as_bytes(std::span(indexScratch_)), sizeof(std::uint32_t));
    count = static_cast<std::uint32_t>(indexScratch_.size());
  }
  return {copy.firstVertex, first, count};
}

void MeshPool::upload(const MeshTable::Entry& mesh, std::uint8_t order) {
  for (Copy& copy : members_[Internal::pointer(mesh.mesh)].copies) placeOf(copy, mesh, order);
}

void MeshPool::sweep() {
  members_.sweep(true);
  std::erase_if(arenas_, [](const auto& arena) { return arena.second.vertices_.ranges.end() == 0; });
}

}  // namespace vitrail
