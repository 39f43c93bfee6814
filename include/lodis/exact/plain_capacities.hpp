// Recognises b-matching in any guise: edges of one or two vertices, and rules that amount to a
// capacity each.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <lodis/exact/b_matching.hpp>
#include <lodis/graph/compact_graph.hpp>
#include <lodis/model/model.hpp>
#include <lodis/systems/capacity.hpp>

namespace lodis::detail {

/// For an unweighted model. Leaves value and bound to the caller.
template <hypergraph G>
std::optional<result> as_b_matching(const G& g, const model& program, const watch& clock) {
  if (!program.only_counts()) return std::nullopt;
  std::vector<edge_id> original;
  std::vector<std::array<vertex_id, 2>> pairs;
  std::vector<std::uint32_t> usable(vertex_count(g));
  for (edge_id e = 0; e < program.edge_count(); ++e) {
    heed_deadline();
    if (program.gain[e] == 0) continue;
    if (edge_size(g, e) > 2) return std::nullopt;
    for_each_vertex(g, e, [&](vertex_id v) { ++usable[v]; });
    original.push_back(e);
    pairs.push_back({least_vertex(g, e, [](vertex_id v) { return v; }),
                     least_vertex(g, e, [](vertex_id v) { return ~v; })});
  }
  std::vector<std::uint32_t> limits = usable;
  for (std::uint32_t r = 0; r < program.constraints.size(); ++r) {
    const constraint row = program.constraints[r];
    if (row.members.size() != usable[row.vertex]) return std::nullopt;
    limits[row.vertex] = std::min(limits[row.vertex], static_cast<std::uint32_t>(row.limit));
  }
  result found = maximum_b_matching(compact_graph(vertex_count(g), std::move(pairs)),
                                    capacities(limits), {}, clock);
  for (edge_id& e : found.edges) e = original[e];
  std::vector<vertex_id> owner = program.rejected_by;
  for (edge_id e = 0; e < original.size(); ++e) owner[original[e]] = found.certificate.owner[e];
  found.certificate.owner = std::move(owner);
  return found;
}

}  // namespace lodis::detail
