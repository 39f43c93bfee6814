// Capacities on a graph need no model: the exact methods take them as they are.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/approx/greedy_pass.hpp>
#include <lodis/certificate/bound.hpp>
#include <lodis/engine/outcome.hpp>
#include <lodis/exact/b_matching.hpp>
#include <lodis/exact/weighted/matcher.hpp>

namespace lodis::detail {

template <graph G, capacity_system S>
void solve_b_matching(const G& g, const S& systems, outcome& best, const run_clock& clock) {
  result found = maximum_b_matching(g, systems, best.edges(), clock);
  const bool is_maximum = found.upper_bound != max_weight;
  best.name_method(found.method);
  best.offer(std::move(found.edges));
  if (!is_maximum) found.upper_bound = bound_reader(g, systems, {}, found).total();
  best.offer({found.upper_bound, std::move(found.certificate)});
}

/// What prices on the vertices alone prove.
inline proved_bound bound_of_prices(const matching_problem& problem, weight_span prices,
                                    std::vector<vertex_id> owner) {
  weight sum = 0;
  const auto add = [&](weight amount) { sum += std::clamp<weight>(amount, 0, max_weight - sum); };
  for (vertex_id v = 0; v < problem.vertex_count(); ++v)
    add(saturated_product(prices[v], problem.places[v]));
  problem.for_each_edge([&](const weighted_edge& e) {
    add(price_scale * e.gain - prices[e.first] - (e.first == e.second ? 0 : prices[e.second]));
  });
  if (sum == max_weight) return {};
  return {sum / price_scale,
          {.owner = std::move(owner),
           .denominator = price_scale,
           .vertex_prices = {prices.begin(), prices.begin() + problem.vertex_count()}}};
}

/// `repair(edges)` offers a solution that is made from those. An empty `owner` leaves all edges in
/// the residual.
inline weighted_matching observed_matching(const matching_problem& problem,
                                           const std::vector<vertex_id>& owner,
                                           function_ref<void(edge_span)> repair, outcome& best,
                                           const run_clock& clock) {
  best.name_method("weighted b-matching");
  const auto observe = [&](std::span<const std::uint8_t> chosen, weight_span prices) {
    best.offer(bound_of_prices(problem, prices, owner));
    if (!chosen.empty()) repair(flagged(chosen));
  };
  return weighted_matcher(problem, clock.is_observed()
                                       ? std::optional<weighted_matcher::observer>(observe)
                                       : std::nullopt)
      .run();
}

template <graph G, capacity_system S>
void solve_weighted_b_matching(const G& g, const S& systems, weighting weights, outcome& best,
                               const run_clock& clock) {
  const auto repair = [&](edge_span first) {
    greedy_pass(g, systems, weights, best, clock, first);
  };
  if (clock.may_expire()) repair({});
  const auto edge_at = [&, gains = weights.values()](edge_id e) {
    const auto [u, v] = ends(g, e);
    return weighted_edge{e, u, v, gains[e]};
  };
  const auto send_edges = [&](edge_batch_sink sink) {
    send_in_batches(edge_count(g), edge_at, sink);
  };
  std::vector<std::uint32_t> places(vertex_count(g));
  for (vertex_id v = 0; v < places.size(); ++v) {
    const std::size_t limit = systems.limit(v);
    for (const auto e : g.edges(v)) {
      if (places[v] == limit) break;
      places[v] += weights[static_cast<edge_id>(e)] > 0 ? 1U : 0U;
    }
  }
  clock.until_expired([&] {
    weighted_matching found =
        observed_matching({places, edge_count(g), send_edges}, {}, repair, best, clock);
    best.offer(flagged(found.chosen));
    best.offer({best.value(), std::move(found.dual)});
  });
}

}  // namespace lodis::detail
