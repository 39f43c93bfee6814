// `solve`: the strongest method that the graph and its rules allow. docs/solve.md has the table.
// This header is enough for capacities on a `compact_graph`, `verify` included.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/options.hpp>
#include <lodis/certificate/verify.hpp>
#include <lodis/exact/b_matching.hpp>
#include <lodis/exact/exchange_chains.hpp>
#include <lodis/exact/laminar_flow.hpp>
#include <lodis/exact/plain_capacities.hpp>
#include <lodis/graph/compact_graph.hpp>
#include <lodis/search/general.hpp>
#include <lodis/systems/capacity.hpp>

namespace lodis {
namespace detail {

template <graph G, local_system S>
std::optional<result> solve_bipartite(const G& g, const S& systems, weighting weights,
                                      const packing& model, const watch& clock) {
  const std::vector<side> sides = two_colour(g).sides;
  if (sides.empty()) return std::nullopt;
  if (const std::optional<std::vector<arc>> network = laminar_network(model, sides)) {
    // A flow has nothing to show until it ends.
    std::optional<result> early;
    if (clock.may_expire()) early = first_answer(model, clock);
    std::optional<result> flow = laminar_flow(model, sides, *network, clock);
    if (flow && weights.is_unit() && matroid<S>) flow->certificate = as_parts(g, flow->certificate);
    return flow ? flow : early;
  }
  if (!weights.is_unit() || clock.expired() || worst_k(g, systems) != fraction(1))
    return std::nullopt;
  exchange_chains chains(g, systems, clock.options().start, sides, clock);
  while (chains.phase() > 0) {
  }
  return result{
      .edges = chains.edges(), .certificate = chains.proof(), .method = "matroid intersection"};
}

template <hypergraph G, local_system S>
std::optional<result> solve_width_one(const G& g, const S& systems, const watch& clock) {
  if (worst_alpha(g, systems) != fraction(1)) return std::nullopt;
  const approx_options options{.order = peel(g), .checked = clock.options().checked};
  if (width_from_tops(g, tops(g, options.order)) > 1) return std::nullopt;
  return ordered_approx(g, systems, options);
}

/// Leaves value and bound to the caller. A method that the watch cut short may prove little.
template <hypergraph G, local_system S>
std::optional<result> solve_exactly(const G& g, const S& systems, weighting weights,
                                    const packing& model, const watch& clock) {
  if (weights.is_unit()) {
    if (std::optional<result> found = as_b_matching(g, model, clock)) return found;
    // On a forest this is linear, which flows and chains are not.
    if (std::optional<result> found = solve_width_one(g, systems, clock)) return found;
  }
  if constexpr (graph<G>) return solve_bipartite(g, systems, weights, model, clock);
  return std::nullopt;
}

template <hypergraph G, local_system S>
result solve_any(const G& g, const S& systems, weighting weights, watch& clock) {
  packing model = packing_of(g, systems, weights);
  clock.reserve(std::min(4 * clock.elapsed(), clock.remaining() / 2));
  if (std::optional<result> found = solve_exactly(g, systems, weights, model, clock)) {
    result answer = appraised(g, systems, weights, std::move(*found));
    if (answer.optimal() ||
        (clock.has_expired() && answer.value >= weights.total_gain(clock.options().start)))
      return answer;
  }
  return search(g, systems, weights, std::move(model), clock);
}

/// Says why the run ended, and catches a false declaration that has shown itself.
template <hypergraph G, local_system S>
void conclude(const G& g, const S& systems, result& answer, const watch& clock) {
  if (!(proven_system<S> && capacity_system<S>)) {
    if (const auto fault = infeasibility(g, systems, answer.edges))
      fail<invalid_oracle>("a rule or its oracle contradicts itself, as a floating-point sum can: ",
                           *fault);
  }
  if (answer.value > answer.upper_bound) {
    fail<invalid_oracle>("the value ", answer.value, " exceeds the bound ", answer.upper_bound,
                         ": a declared alpha, k or row is false");
  }
  if (answer.optimal()) {
    answer.ratio = 1;
  } else if (clock.has_expired()) {
    answer.stopped = clock.stop_requested() ? stop_reason::stop_requested : stop_reason::time_limit;
  }
  clock.report(answer.value, answer.upper_bound);
}

}  // namespace detail

/// The most edges that every vertex accepts, as far as can be found, with a proof of how close to
/// the best that is. Exact for capacities on a graph, matroids on a bipartite graph, and exact
/// oracles on a forest. Otherwise a search, which unless stopped early finds at least as many as
/// the paper's algorithm with the best ratio, and reports that ratio.
///
/// Throws invalid_input or invalid_oracle, and passes on what the user's own code throws.
template <hypergraph G, local_system S>
[[nodiscard]] result solve(const G& g, const S& systems, const solve_options& options = {}) {
  detail::watch clock(options);
  detail::validate(g);
  detail::require_feasible_start(g, systems, options.start);
  result answer;
  if constexpr (graph<G> && capacity_system<S>) {
    answer = detail::maximum_b_matching(g, systems, options.start, clock);
  } else {
    answer = detail::solve_any(g, systems, {}, clock);
  }
  detail::conclude(g, systems, answer, clock);
  return answer;
}

/// The same for the greatest weight. Exact for capacities and nested quotas on a bipartite graph.
/// An edge of weight 0 or less is never chosen. Throws std::overflow_error if the positive weights
/// sum to more than 2^61.
template <hypergraph G, local_system S, weight_range W>
[[nodiscard]] result solve(const G& g, const S& systems, const W& weights,
                           const solve_options& options = {}) {
  detail::watch clock(options);
  detail::validate(g);
  detail::require_feasible_start(g, systems, options.start);
  result answer = detail::solve_any(g, systems, {weights, detail::edge_count(g)}, clock);
  detail::conclude(g, systems, answer, clock);
  return answer;
}

}  // namespace lodis
