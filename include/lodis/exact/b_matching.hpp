// Maximum b-matching on any graph, with a certificate whose bound is its size.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/certificate/bound.hpp>
#include <lodis/exact/blossom_forest.hpp>
#include <lodis/exact/matching_state.hpp>
#include <lodis/exact/trail_sweep.hpp>

namespace lodis::detail {

/// Half of all places, which needs no search.
template <graph G>
certificate one_odd_group(const G& g) {
  return {.owner = std::vector<vertex_id>(edge_count(g), none),
          .group = std::vector<std::uint32_t>(vertex_count(g))};
}

/// Leaves value and bound to the caller. If the watch expires, the proof is a weaker one.
template <graph G, capacity_system S>
result maximum_b_matching(const G& g, const S& systems, edge_span start, const watch& clock) {
  matching_state state = greedy_start(g, systems).run(start);
  const std::vector<side> sides = two_colour(g).sides;
  result answer{.method = sides.empty() ? "blossom b-matching" : "bipartite b-matching"};

  // The forest nearly always ends within its first budget. If not, it is passing a vertex of large
  // capacity over and over, and depth-first sweeps do that better.
  std::uint64_t budget = 32 * (std::uint64_t{edge_count(g)} + vertex_count(g));
  for (;; budget *= 2) {
    if (blossom_forest forest(g, state, sides); forest.run(budget, clock)) {
      answer.certificate = forest.proof();
      break;
    }
    if (clock.expired()) {
      answer.certificate = one_odd_group(g);
      break;
    }
    constexpr std::size_t worthwhile_gain = 8;
    while (sweep_trails(g, state, clock) >= worthwhile_gain) {
    }
  }
  answer.edges = flagged(state.chosen);
  return answer;
}

}  // namespace lodis::detail
