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
#include <tuple>
#include <utility>
#include <vector>

#include <lodis/certificate/packing.hpp>
#include <lodis/certificate/result.hpp>
#include <lodis/exact/circulation.hpp>
#include <lodis/graph/bipartition.hpp>

namespace lodis::detail {

/// Arc r is row r, whose inner node is r + 1; the edges' arcs follow. Nothing if two rows cross,
/// or if the rows leave something unsaid.
inline std::optional<std::vector<arc>> laminar_network(const packing& model,
                                                       std::span<const side> sides) {
  if (model.has_opaque()) return std::nullopt;
  const std::uint32_t row_count = model.rows.size();
  std::vector<arc> arcs(std::size_t{row_count} + model.edge_count());
  for (edge_id e = 0; e < model.edge_count(); ++e) arcs[row_count + e] = {0, 0, 1, model.gain[e]};
  std::vector<std::uint32_t> widest_first = identity(row_count);
  std::ranges::sort(widest_first, {}, [&](std::uint32_t r) {
    return std::tuple(model.vertex[r], ~model.rows[r].size(), r);
  });
  for (const std::uint32_t r : widest_first) {
    const bool first = sides[model.vertex[r]] == side::first;
    const auto narrowest_so_far = [&](edge_id e) -> std::uint32_t& {
      return first ? arcs[row_count + e].from : arcs[row_count + e].to;
    };
    const std::uint32_t around = narrowest_so_far(model.rows[r].front());
    for (const edge_id e : model.rows[r]) {
      if (std::exchange(narrowest_so_far(e), r + 1) != around) return std::nullopt;
    }
    arcs[r] = first ? arc{around, r + 1, model.limit[r], 0} : arc{r + 1, around, model.limit[r], 0};
  }
  return arcs;
}

/// The optimum, from the model's `laminar_network`. Nothing if the watch expires.
inline std::optional<result> laminar_flow(const packing& model, std::span<const side> sides,
                                          std::span<const arc> arcs, const watch& clock) {
  checked_count(arcs.size(), "rows and edges");
  const std::uint32_t row_count = model.rows.size();
  std::vector<std::uint8_t> on_first_side(std::size_t{row_count} + 1);
  for (std::uint32_t r = 0; r < row_count; ++r)
    on_first_side[r + 1] = sides[model.vertex[r]] == side::first ? 1 : 0;

  circulation network(row_count + 1, arcs, on_first_side);
  if (!network.optimise(clock)) return std::nullopt;

  std::vector<weight> prices(row_count);
  for (std::uint32_t r = 0; r < row_count; ++r) {
    prices[r] =
        std::max<weight>(0, network.potential(arcs[r].to) - network.potential(arcs[r].from));
  }
  result answer{.certificate = model.proof(prices, 1), .method = "laminar flow"};
  for (edge_id e = 0; e < model.edge_count(); ++e) {
    if (model.gain[e] > 0 && network.flow(row_count + e) > 0) answer.edges.push_back(e);
  }
  return answer;
}

/// Without weights, whole prices are whole parts: each edge goes to a vertex that priced it.
template <graph G>
certificate as_parts(const G& g, const certificate& priced) {
  certificate parts{.owner = priced.owner};
  edge_span members = priced.members;
  for (const priced_set& set : priced.priced_sets) {
    for (const edge_id e : members.first(set.size)) parts.owner[e] = set.vertex;
    members = members.subspan(set.size);
  }
  for (edge_id e = 0; e < parts.owner.size(); ++e) {
    if (parts.owner[e] == none) parts.owner[e] = ends(g, e)[0];
  }
  return parts;
}

}  // namespace lodis::detail
