// Is a list of edges a solution?
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lodis/base/error.hpp>
#include <lodis/concepts/system.hpp>
#include <lodis/graph/access.hpp>

namespace lodis::detail {

/// What keeps `edges` from being a set that every vertex accepts, if anything does.
template <hypergraph G, local_system S>
std::optional<std::string> infeasibility(const G& g, const S& systems, edge_span edges) {
  std::vector<std::uint8_t> chosen(edge_count(g));
  for (const edge_id e : edges) {
    if (e >= chosen.size())
      return concat("edge ", e, " is chosen, but there are ", chosen.size(), " edges");
    if (std::exchange(chosen[e], 1) != 0) return concat("edge ", e, " is chosen twice");
  }
  incidence incident(g);
  std::vector<edge_id> held;
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    filter(incident(v), held, [&](edge_id e) { return chosen[e] != 0; });
    if (!held.empty() && !systems(v, edge_span(held))) {
      return concat("vertex ", v, " rejects its ", held.size(), " chosen edges, among them edge ",
                    held.back());
    }
  }
  return std::nullopt;
}

/// Throws invalid_input unless the user's starting edges are a solution.
template <hypergraph G, local_system S>
void require_feasible_start(const G& g, const S& systems, edge_span edges) {
  if (edges.empty()) return;
  if (const auto fault = infeasibility(g, systems, edges))
    fail("in the starting solution, ", *fault);
}

}  // namespace lodis::detail
