// Nested rows on a bipartite graph, with or without weights, as a circulation.
//
// Flow leaves a hub, descends the first side's rows from the widest to the narrowest, crosses an
// edge, and climbs the second side's rows back to the hub. The drop in potential across a row is
// its price, and those prices bound the optimum exactly.
#pragma once

#include <algorithm>

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/bound/proof_builder.hpp>
#include <lodis/exact/circulation.hpp>
#include <lodis/graph/bipartition.hpp>

namespace lodis::detail {

/// Arc r is constraint r, whose inner node is r + 1; the edges' arcs follow. Nothing if two
/// constraints cross. Requires a model of counts only.
inline std::optional<std::vector<arc>> laminar_network(const model& program,
                                                       std::span<const side> sides) {
  const constraint_list& rows = program.constraints;
  std::vector<arc> arcs(std::size_t{rows.size()} + program.edge_count());
  for (edge_id e = 0; e < program.edge_count(); ++e)
    arcs[rows.size() + e] = {0, 0, 1, program.gain[e]};
  std::vector<weight> sizes(rows.size());
  for (std::uint32_t r = 0; r < rows.size(); ++r) sizes[r] = std::ssize(rows[r].members);
  for (const std::uint32_t r : by_descending(sizes)) {
    heed_deadline();
    const bool first = sides[rows[r].vertex] == side::first;
    const auto narrowest_so_far = [&](edge_id e) -> std::uint32_t& {
      return first ? arcs[rows.size() + e].from : arcs[rows.size() + e].to;
    };
    const std::uint32_t around = narrowest_so_far(rows[r].members.front());
    for (const edge_id e : rows[r].members) {
      if (std::exchange(narrowest_so_far(e), r + 1) != around) return std::nullopt;
    }
    const auto limit = static_cast<std::uint32_t>(rows[r].limit);
    arcs[r] = first ? arc{around, r + 1, limit, 0} : arc{r + 1, around, limit, 0};
  }
  return arcs;
}

struct flow_result {
  std::vector<edge_id> edges;
  proved_bound proved;
};

/// The optimum, from the model's `laminar_network`.
inline flow_result laminar_flow(const model& program, std::span<const side> sides,
                                std::span<const arc> arcs, const watch& clock) {
  checked_count(arcs.size(), "constraints and edges");
  const constraint_list& rows = program.constraints;
  std::vector<std::uint8_t> on_first_side(std::size_t{rows.size()} + 1);
  for (std::uint32_t r = 0; r < rows.size(); ++r)
    on_first_side[r + 1] = sides[rows[r].vertex] == side::first ? 1 : 0;
  circulation network(rows.size() + 1, arcs, on_first_side);
  network.optimise(clock);

  proof_builder proof(program, 1);
  for (std::uint32_t r = 0; r < rows.size(); ++r)
    proof.add_whole(rows[r], network.potential(arcs[r].to) - network.potential(arcs[r].from));
  flow_result found{{}, std::move(proof).finish()};
  for (edge_id e = 0; e < program.edge_count(); ++e) {
    if (program.gain[e] > 0 && network.flow(rows.size() + e) > 0) found.edges.push_back(e);
  }
  return found;
}

/// Without weights, whole prices are whole parts: each edge goes to a vertex that priced it.
template <graph G>
certificate as_parts(const G& g, const certificate& priced) {
  certificate parts{.owner = priced.owner};
  std::span terms = priced.terms;
  for (const inequality& row : priced.inequalities) {
    for (const inequality::term& term : terms.first(row.size)) parts.owner[term.edge] = row.vertex;
    terms = terms.subspan(row.size);
  }
  for (edge_id e = 0; e < parts.owner.size(); ++e) {
    if (parts.owner[e] == none) parts.owner[e] = ends(g, e)[0];
  }
  return parts;
}

}  // namespace lodis::detail
