// Splits one vertex's edges by layer, in time linear in their number.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/types.hpp>

namespace lodis::detail {

class layer_splitter {
 public:
  explicit layer_splitter(std::span<const std::uint32_t> layer)
      : layer_(layer), cursor_(layer.empty() ? 0 : std::ranges::max(layer) + std::size_t{1}) {}

  [[nodiscard]] std::uint32_t layer_count() const {
    return static_cast<std::uint32_t>(cursor_.size());
  }

  /// Visits the edges of each layer that has any, in their given order.
  template <std::invocable<edge_span> Visit>
  void split(edge_span edges, Visit visit) {
    if (edges.size() == 1) return visit(edges);
    if (sorted_.size() < edges.size()) {
      sorted_.resize(edges.size());
      present_.resize(edges.size());
    }
    std::size_t layers = 0;
    for (const edge_id e : edges) {
      present_[layers] = layer_[e];
      layers += cursor_[layer_[e]]++ == 0 ? 1U : 0U;
    }
    const auto present = std::span(present_).first(layers);
    std::uint32_t start = 0;
    for (const std::uint32_t layer : present) start += std::exchange(cursor_[layer], start);
    for (const edge_id e : edges) sorted_[cursor_[layer_[e]]++] = e;
    start = 0;
    for (const std::uint32_t layer : present) {
      const std::uint32_t end = std::exchange(cursor_[layer], 0);
      visit(edge_span(sorted_).subspan(start, end - start));
      start = end;
    }
  }

 private:
  std::span<const std::uint32_t> layer_;
  std::vector<std::uint32_t> cursor_;  // all 0 between calls
  std::vector<std::uint32_t> present_;
  std::vector<edge_id> sorted_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
