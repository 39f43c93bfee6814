// Maximum b-matching on any graph, with a certificate whose bound is its size.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/certificate/bound.hpp>
#include <lodis/exact/blossom_forest.hpp>
#include <lodis/exact/matching_state.hpp>
#include <lodis/exact/trail_sweep.hpp>

namespace lodis::detail {

/// Half of all places, which needs no search. A vertex that is shut owns its edges.
template <graph G>
certificate one_odd_group(const G& g, const matching_state& state) {
  certificate proof{.owner = std::vector<vertex_id>(edge_count(g), none),
                    .group = std::vector<std::uint32_t>(vertex_count(g))};
  incidence incident(g);
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    if (!state.is_shut(v)) continue;
    for (const edge_id e : incident(v)) proof.owner[e] = v;
  }
  return proof;
}

/// The sides of a bipartite graph, with the one that has fewer spare places first. Else nothing.
template <graph G>
std::vector<side> sides_to_search(const G& g, const matching_state& state) {
  std::vector<side> sides = two_colour(g).sides;
  std::int64_t surplus = 0;
  for (vertex_id v = 0; v < sides.size(); ++v)
    surplus += std::int64_t{state.vertices[v].spare} * (sides[v] == side::first ? 1 : -1);
  if (surplus > 0) std::transform(sides.begin(), sides.end(), sides.begin(), opposite);
  return sides;
}

/// If the watch expires, the proof is a weaker one, and its bound is left to the caller.
template <graph G, capacity_system S>
result maximum_b_matching(const G& g, const S& systems, edge_span start, const watch& clock) {
  const neighbour_lists neighbours(g);
  heed_deadline();
  matching_state state = greedy_start(g, neighbours, systems).run(start);
  const std::vector<side> sides = sides_to_search(g, state);
  result answer{.method = sides.empty() ? "blossom b-matching" : "bipartite b-matching"};

  // The forest nearly always ends within its first budget. If not, it is passing a vertex of large
  // capacity over and over, and depth-first sweeps do that better.
  std::uint64_t budget = 32 * (std::uint64_t{edge_count(g)} + vertex_count(g));
  for (;; budget *= 2) {
    if (blossom_forest forest(g, neighbours, state, sides); forest.run(budget, clock)) {
      answer.certificate = forest.is_full() ? one_odd_group(g, state) : forest.proof();
      answer.edges = flagged(state.chosen);
      answer.value = answer.upper_bound = std::ssize(answer.edges);
      return answer;
    }
    if (clock.expired()) break;
    constexpr std::size_t worthwhile_gain = 8;
    while (trail_sweep(g, state).run(clock) >= worthwhile_gain) {
    }
  }
  answer.certificate = one_odd_group(g, state);
  answer.edges = flagged(state.chosen);
  answer.upper_bound = max_weight;
  return answer;
}

}  // namespace lodis::detail
