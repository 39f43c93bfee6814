// The lines of a certificate's odd sets: half the sum of their vertices' lines, rounded down.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

#include <lodis/certificate/vertex_prices.hpp>
#include <lodis/graph/compact_hypergraph.hpp>
#include <lodis/vipr/derivation.hpp>

namespace lodis::detail {

/// Returns each set's line, or `none` where it has no price. `vertex_lines` limits the open edges
/// of each vertex, and `loop_teeth` has those of its other columns that are teeth.
template <std::predicate<edge_id> IsOpen>
std::vector<line_id> odd_set_lines(derivation& out, const compact_hypergraph& g,
                                   const certificate& proof, std::span<const line_id> vertex_lines,
                                   IsOpen is_open, const jagged& loop_teeth) {
  std::vector<std::vector<vertex_id>> members(proof.odd_sets.size());
  for (vertex_id v = 0; v < proof.innermost.size(); ++v) {
    if (proof.innermost[v] != none) members[proof.innermost[v]].push_back(v);
  }
  std::vector<std::size_t> last_set(g.vertex_count(), none);
  const auto line_for = [&](std::size_t i) {
    for (const vertex_id v : members[i]) last_set[v] = i;
    const auto is_member = [&](vertex_id v) { return v != none && last_set[v] == i; };
    const auto counts_at = [&](vertex_id v, edge_id e) {
      const auto [a, b] = ends_in_odd_sets(g, proof, e);
      const bool is_tooth =
          std::ranges::binary_search(proof.teeth, e) != (proof.odd_sets[i].base == e);
      return is_open(e) && v == (is_member(a) ? a : b) &&
             (is_tooth || (is_member(a) && is_member(b)));
    };
    std::vector<column_id> columns;
    derivation::premises halves;
    for (const vertex_id v : members[i]) {
      halves.push_back({vertex_lines[v]});
      std::ranges::copy_if(g.edges(v), std::back_inserter(columns),
                           [&](edge_id e) { return counts_at(v, e); });
      if (v < loop_teeth.size())
        columns.insert(columns.end(), loop_teeth[v].begin(), loop_teeth[v].end());
    }
    return out.derive(count_of(columns), std::move(halves), 2);
  };
  std::vector<line_id> lines(members.size(), none);
  for (std::size_t i = members.size(); i-- > 0;) {
    if (proof.odd_sets[i].price > 0) lines[i] = line_for(i);
    if (proof.odd_sets[i].parent == none) continue;
    std::vector<vertex_id>& around = members[proof.odd_sets[i].parent];
    if (around.size() < members[i].size()) around.swap(members[i]);
    around.insert(around.end(), members[i].begin(), members[i].end());
    members[i] = std::vector<vertex_id>();
  }
  return lines;
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
