// Is a list of edges a solution?
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <lodis/base/error.hpp>
#include <lodis/base/jagged.hpp>
#include <lodis/concepts/system.hpp>
#include <lodis/graph/access.hpp>

namespace lodis::detail {

/// Sets a flag for each of `edges`. Returns what keeps them from being distinct edges, if anything.
inline std::optional<message> mark_edges(edge_span edges, std::vector<std::uint8_t>& chosen) {
  for (const edge_id e : edges) {
    if (e >= chosen.size())
      return composed(the_edge(e), " is chosen, but there are ", chosen.size(), " edges");
    if (std::exchange(chosen[e], 1) != 0) return composed(the_edge(e), " is chosen twice");
  }
  return std::nullopt;
}

/// What keeps `edges` from being a set that every vertex accepts, if anything does.
template <hypergraph G, local_system S>
std::optional<message> infeasibility(const G& g, const S& systems, edge_span edges) {
  std::vector<std::uint8_t> chosen(edge_count(g));
  if (auto fault = mark_edges(edges, chosen)) return fault;
  incidence incident(g);
  std::vector<edge_id> held;
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    filter(incident(v), held, [&](edge_id e) { return chosen[e] != 0; });
    if (!held.empty() && !systems(v, edge_span(held))) {
      return composed(the_vertex(v), " rejects its ", held.size(), " chosen edges, among them ",
                      the_edge(held.back()));
    }
  }
  return std::nullopt;
}

/// The user's starting edges, ascending. Throws invalid_input unless they are distinct edges.
inline std::vector<edge_id> sorted_start(edge_id edge_count, edge_span edges) {
  std::vector<std::uint8_t> chosen(edges.empty() ? 0 : edge_count);
  if (const auto fault = mark_edges(edges, chosen)) fail("in the starting solution, ", *fault);
  return flagged(chosen);
}

/// Throws invalid_input unless the user's starting edges are a solution.
template <hypergraph G, local_system S>
void require_feasible_start(const G& g, const S& systems, edge_span edges) {
  if (edges.empty()) return;
  if (const auto fault = infeasibility(g, systems, edges))
    fail("in the starting solution, ", *fault);
}

}  // namespace lodis::detail
