// The first answer: one greedy pass by weight. It needs no model, so it is there however soon a run
// is stopped.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <lodis/base/sort.hpp>
#include <lodis/engine/outcome.hpp>
#include <lodis/systems/conjunction.hpp>
#include <lodis/systems/holdings.hpp>

namespace lodis::detail {

/// Takes each edge of `order()` that fits. Returns the set, also if the deadline cuts the pass
/// short.
template <hypergraph G, local_system S, std::invocable Order>
std::vector<edge_id> greedy_in_order(const G& g, const S& systems, Order order,
                                     const run_clock& clock) {
  constexpr std::size_t short_question = 16;
  std::vector<std::uint8_t> chosen(edge_count(g));
  clock.until_overdue([&] {
    auto held = growing_holdings(g, systems);
    const auto rejected = [&](edge_id e, bool by_short_questions) {
      return any_vertex(g, e, [&](vertex_id v) {
        return (held.size(v) < short_question) == by_short_questions && !held.fits(v, e);
      });
    };
    for (const edge_id e : order()) {
      check_deadline();
      if (chosen[e] != 0 || rejected(e, true) || rejected(e, false)) continue;
      for_each_vertex(g, e, [&](vertex_id v) { held.add(v, e); });
      chosen[e] = 1;
    }
  });
  return flagged(chosen);
}

/// Offers the set. The edges `first` are tried before all others.
template <hypergraph G, local_system S>
void greedy_pass(const G& g, const S& systems, weighting weights, outcome& best,
                 const run_clock& clock, edge_span first = {}) {
  const auto order = [&] {
    std::vector<edge_id> edges =
        weights.is_unit() ? identity(edge_count(g)) : by_descending(weights.values());
    edges.insert(edges.begin(), first.begin(), first.end());
    std::erase_if(edges, [&](edge_id e) { return weights[e] <= 0; });
    return edges;
  };
  best.offer(greedy_in_order(g, systems, order, clock));
}

/// Those of a hint's edges that fit, in their order. Throws invalid_input for one out of range.
template <hypergraph G>
std::vector<edge_id> repaired(const G& g, const erased_rules& rules, edge_span hint,
                              const run_clock& clock) {
  for (const edge_id e : hint) {
    if (e >= edge_count(g))
      fail("the hint names ", the_edge(e), ", but there are ", edge_count(g), " edges");
  }
  return greedy_in_order(g, rules, [&] { return hint; }, clock);
}

}  // namespace lodis::detail
