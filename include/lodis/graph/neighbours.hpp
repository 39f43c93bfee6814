// Each vertex's neighbours, side by side in memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <lodis/graph/access.hpp>

namespace lodis::detail {

/// List v holds the other end of each of v's edges, in their order. Gathering them in one go lets
/// the cache misses overlap, which a search that follows edges cannot.
class neighbour_lists {
 public:
  template <graph G>
  explicit neighbour_lists(const G& g)
      : offsets_(std::size_t{vertex_count(g)} + 1),
        items_(std::make_unique_for_overwrite<storage>(2 * std::size_t{edge_count(g)})) {
    vertex_id* const items = items_.get();
    std::uint32_t size = 0;
    for (vertex_id v = 0; v < vertex_count(g); ++v) {
      for (const auto e : g.edges(v)) items[size++] = other_end(g, static_cast<edge_id>(e), v);
      offsets_[v + 1] = size;
    }
  }

  [[nodiscard]] std::span<const vertex_id> operator[](vertex_id v) const {
    return {items_.get() + offsets_[v], offsets_[v + 1] - offsets_[v]};
  }

 private:
  using storage = vertex_id[];  // NOLINT(*-avoid-c-arrays): a vector would fill it with zeros first

  std::vector<std::uint32_t> offsets_;
  std::unique_ptr<storage> items_;
};

}  // namespace lodis::detail
