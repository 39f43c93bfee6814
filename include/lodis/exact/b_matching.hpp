// Maximum b-matching on any graph: a greedy start, and then Edmonds' search for augmenting trails.
// The dual is the Tutte-Berge formula's: vertices that own their edges, and odd groups. Its bound
// is the matching's size. See Schrijver, "Combinatorial Optimization", chapters 24 and 33.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <ranges>
#include <utility>
#include <vector>

#include <lodis/certificate/bound.hpp>
#include <lodis/exact/blossom_forest.hpp>
#include <lodis/exact/matching_state.hpp>
#include <lodis/exact/trail_sweep.hpp>
#include <lodis/exact/tuning.hpp>
#include <lodis/exact/unit_matching.hpp>

namespace lodis::detail {

/// Half of all places, which needs no search. A vertex that is shut owns its edges.
template <graph G>
certificate one_odd_group(const G& g, const matching_state& state) {
  certificate proof{.owner = std::vector<vertex_id>(edge_count(g), none),
                    .group = std::vector<std::uint32_t>(vertex_count(g))};
  incidence incident(g);
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    if (!state.has_no_capacity(v)) continue;
    for (const edge_id e : incident(v)) proof.owner[e] = v;
  }
  return proof;
}

/// Puts the side with fewer places first.
template <std::invocable<vertex_id> Places>
void put_smaller_side_first(std::vector<side>& sides, Places places) {
  std::int64_t surplus = 0;
  for (vertex_id v = 0; v < sides.size(); ++v)
    surplus += std::int64_t{places(v)} * (sides[v] == side::first ? 1 : -1);
  if (surplus > 0) std::transform(sides.begin(), sides.end(), sides.begin(), opposite);
}

template <graph G, capacity_system S>
result by_blossom_forest(const G& g, const S& systems, edge_span start, std::vector<side>& sides,
                         const run_clock& clock) {
  const neighbour_lists neighbours(g);
  check_deadline();
  matching_state state = greedy_start(g, neighbours, systems).run(start);
  put_smaller_side_first(sides, [&](vertex_id v) { return state.vertices[v].spare; });
  result answer;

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

template <graph G>
result by_unit_matching(const G& g, std::vector<side>& sides) {
  put_smaller_side_first(sides, [&](vertex_id v) { return degree(g, v) > 0 ? 1 : 0; });
  unit_matching<G> search(g, sides);
  search.run();
  result answer = std::move(search).finish();
  answer.value = answer.upper_bound = std::ssize(answer.edges);
  return answer;
}

/// If the run expires, the proof is a weaker one, and its bound is left to the caller.
template <graph G, capacity_system S>
result maximum_b_matching(const G& g, const S& systems, edge_span start, const run_clock& clock) {
  std::vector<side> sides = two_colour(g).sides;
  const auto takes_one = [&](vertex_id v) { return systems.limit(v) == 1; };
  std::optional<result> answer;
  if (start.empty() && std::ranges::all_of(std::views::iota(0U, vertex_count(g)), takes_one))
    clock.until_expired([&] { answer = by_unit_matching(g, sides); });
  if (!answer) answer = by_blossom_forest(g, systems, start, sides, clock);
  answer->method = sides.empty() ? "blossom b-matching" : "bipartite b-matching";
  return std::move(*answer);
}

}  // namespace lodis::detail
