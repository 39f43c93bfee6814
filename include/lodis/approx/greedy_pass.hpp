// The first answer: one greedy pass by weight. It needs no model, so it is there however soon a run
// is stopped.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <lodis/base/sort.hpp>
#include <lodis/certificate/outcome.hpp>
#include <lodis/systems/holdings.hpp>

namespace lodis::detail {

/// Offers the set, also if the deadline cuts the pass short. The edges `first` are tried before all
/// others.
template <hypergraph G, local_system S>
void greedy_pass(const G& g, const S& systems, weighting weights, outcome& best, const watch& clock,
                 edge_span first = {}) {
  constexpr std::size_t short_question = 16;
  std::vector<std::uint8_t> chosen(edge_count(g));
  clock.until_overdue([&] {
    auto held = growing_holdings(g, systems);
    const auto rejected = [&](edge_id e, bool by_short_questions) {
      return any_vertex(g, e, [&](vertex_id v) {
        return (held.size(v) < short_question) == by_short_questions && !held.fits(v, e);
      });
    };
    const auto try_edge = [&](edge_id e) {
      heed_deadline();
      if (weights[e] <= 0 || chosen[e] != 0 || rejected(e, true) || rejected(e, false)) return;
      for_each_vertex(g, e, [&](vertex_id v) { held.add(v, e); });
      chosen[e] = 1;
    };
    std::ranges::for_each(first, try_edge);
    std::ranges::for_each(
        weights.is_unit() ? identity(chosen.size()) : by_descending(weights.values()), try_edge);
  });
  best.offer(flagged(chosen));
}

}  // namespace lodis::detail
