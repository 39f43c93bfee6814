// Finds the edges that join the same two vertices.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/base/types.hpp>

namespace lodis::detail {

/// Merges repeated and reversed pairs into their first, and drops loops. Returns for each pair as
/// given its position now, or `none` for a loop. Linear time.
inline std::vector<edge_id> merge_twins(std::vector<std::array<vertex_id, 2>>& pairs,
                                        vertex_id vertex_count) {
  const jagged by_lower = bucketed(vertex_count, [&](auto sink) {
    for (edge_id e = 0; e < pairs.size(); ++e) sink(std::min(pairs[e][0], pairs[e][1]), e);
  });
  std::vector<edge_id> merged = identity(pairs.size());
  std::vector<std::pair<vertex_id, edge_id>> met(vertex_count, {none, none});  // last from, and by
  for (vertex_id v = 0; v < vertex_count; ++v) {
    met[v] = {v, none};
    for (const edge_id e : by_lower[v]) {
      auto& last = met[pairs[e][0] ^ pairs[e][1] ^ v];
      if (last.first == v) {
        merged[e] = last.second;
      } else {
        last = {v, e};
      }
    }
  }
  edge_id kept = 0;
  for (edge_id e = 0; e < pairs.size(); ++e) {
    if (merged[e] == e) {
      pairs[kept] = pairs[e];
      merged[e] = kept++;
    } else if (merged[e] != none) {
      merged[e] = merged[merged[e]];
    }
  }
  pairs.resize(kept);
  return merged;
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
