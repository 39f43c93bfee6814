// The library's own graph: 16 bytes an edge and 8 a vertex.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <array>
#include <cstddef>
#include <initializer_list>
#include <ranges>
#include <utility>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/graph/validate.hpp>

namespace lodis {

/// An immutable graph. Parallel edges and loops are kept; an edge's id is its input position.
class compact_graph {
 public:
  static constexpr bool is_valid = true;

  compact_graph() = default;

  /// Takes over the edge list. Linear time; throws invalid_input for a count or id out of range.
  compact_graph(std::size_t vertex_count, std::vector<std::array<vertex_id, 2>> edges)
      : ends_(std::move(edges)), vertex_count_(detail::checked_count(vertex_count, "vertices")) {
    detail::checked_count(ends_.size(), "edges");
    for (std::size_t e = 0; e < ends_.size(); ++e) {
      for (const vertex_id v : ends_[e]) detail::checked_vertex(v, vertex_count, e);
    }
    index();
  }

  template <graph G>
  compact_graph(detail::in_same_order /*copy*/, const G& g)
      : ends_(detail::edge_count(g)),
        vertex_count_(detail::vertex_count(g)),
        incident_(detail::copy_of_incidence(g)) {
    for (edge_id e = 0; e < ends_.size(); ++e) ends_[e] = detail::ends(g, e);
  }

  [[nodiscard]] vertex_id vertex_count() const { return vertex_count_; }
  [[nodiscard]] edge_id edge_count() const { return static_cast<edge_id>(ends_.size()); }
  [[nodiscard]] std::array<vertex_id, 2> vertices(edge_id e) const { return ends_[e]; }
  [[nodiscard, gnu::always_inline]] edge_span edges(vertex_id v) const { return incident_[v]; }

 private:
  void index() { incident_ = detail::edges_by_vertex(*this); }

  std::vector<std::array<vertex_id, 2>> ends_;
  vertex_id vertex_count_ = 0;
  detail::jagged incident_;
};

/// The graph of a range of pairs, tuples or arrays of two integers.
template <
    detail::integer_pairs Edges = std::initializer_list<std::pair<std::int64_t, std::int64_t>>>
compact_graph from_edges(std::size_t vertex_count, const Edges& edges) {
  std::vector<std::array<vertex_id, 2>> ends;
  ends.reserve(detail::checked_count(std::ranges::distance(edges), "edges"));
  for (const auto& [u, v] : edges) {
    ends.push_back({detail::checked_vertex(u, vertex_count, ends.size()),
                    detail::checked_vertex(v, vertex_count, ends.size())});
  }
  return {vertex_count, std::move(ends)};
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
