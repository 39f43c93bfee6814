// The library's own hypergraph: 8 bytes for each vertex of each edge, and 8 an edge or vertex.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <cstddef>
#include <initializer_list>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/graph/validate.hpp>

namespace lodis {

/// An immutable hypergraph. Equal edges stay apart; a vertex named twice in an edge counts once.
class compact_hypergraph {
 public:
  static constexpr bool is_valid = true;

  compact_hypergraph() = default;

  /// Linear time; throws invalid_input for an empty edge, or a count or id out of range.
  template <detail::integer_lists Edges>
  compact_hypergraph(std::size_t vertex_count, const Edges& edges) {
    std::vector<edge_id> last_edge(detail::checked_count(vertex_count, "vertices"), none);
    for (auto&& edge : edges) {
      const edge_id e = detail::checked_count(members_.offsets.size(), "edges") - 1;
      for (const auto id : edge) {
        const vertex_id v = detail::checked_vertex(id, vertex_count, e);
        if (std::exchange(last_edge[v], e) != e) members_.items.push_back(v);
      }
      members_.close();
      if (members_[e].empty()) detail::fail(detail::the_edge(e), " has no vertices");
    }
    incident_ = detail::transposed(members_, vertex_count);
  }

  template <hypergraph G>
  compact_hypergraph(detail::in_same_order /*copy*/, const G& g)
      : incident_(detail::copy_of_incidence(g)) {
    for (edge_id e = 0; e < detail::edge_count(g); ++e) {
      detail::for_each_vertex(g, e, [&](vertex_id v) { members_.items.push_back(v); });
      members_.close();
    }
  }

  [[nodiscard]] vertex_id vertex_count() const { return incident_.size(); }
  [[nodiscard]] edge_id edge_count() const { return members_.size(); }
  [[nodiscard]] std::span<const vertex_id> vertices(edge_id e) const { return members_[e]; }
  [[nodiscard]] edge_span edges(vertex_id v) const { return incident_[v]; }

 private:
  detail::jagged members_;
  detail::jagged incident_;
};

/// The hypergraph of a range of ranges of integers.
template <detail::integer_lists Edges = std::initializer_list<std::initializer_list<std::int64_t>>>
compact_hypergraph from_hyperedges(std::size_t vertex_count, const Edges& edges) {
  return {vertex_count, edges};
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
