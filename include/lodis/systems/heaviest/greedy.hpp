// The greedy algorithm by weight, which finds the heaviest set of a matroid (Rado, Edmonds).
#pragma once

#include <cstdint>
#include <vector>

#include <lodis/base/sort.hpp>
#include <lodis/systems/oracle.hpp>

namespace lodis::detail {

/// Offered edges with their weights, the heaviest first.
struct ranked_edges {
  std::vector<edge_id> edges;
  std::vector<weight> weights;

  ranked_edges(edge_span offered, weight_span offered_weights)
      : edges(by_descending(offered_weights)), weights(edges.size()) {
    for (std::size_t i = 0; i < edges.size(); ++i) {
      weights[i] = offered_weights[edges[i]];
      edges[i] = offered[edges[i]];
    }
  }

  /// Requires `subset` in the order of `edges`.
  [[nodiscard]] weight weight_of(edge_span subset) const {
    weight total = 0;
    std::size_t at = 0;
    for (const edge_id e : subset) {
      while (edges[at] != e) ++at;
      total += weights[at];
    }
    return total;
  }
};

/// `heaviest` for a matroid whose `choose` takes the offered edges greedily in their order.
template <local_oracle S>
weight heaviest_in_matroid(const S& systems, vertex_id v, edge_span offered, weight_span weights,
                           std::vector<edge_id>& answer) {
  const ranked_edges ranked(offered, weights);
  systems.choose(v, ranked.edges, answer);
  return ranked.weight_of(answer);
}

}  // namespace lodis::detail
