// The exact methods behind one signature. Each returns false if the problem is not of its kind.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include <lodis/approx/ordered_approx.hpp>
#include <lodis/certificate/outcome.hpp>
#include <lodis/exact/exchange_chains.hpp>
#include <lodis/exact/laminar_flow.hpp>
#include <lodis/exact/plain_capacities.hpp>
#include <lodis/model/model.hpp>

namespace lodis::detail {

/// What a method works on, and where it hands in what it finds.
template <hypergraph G>
struct job {
  const G& g;
  const erased_rules& rules;
  weighting weights;
  model& program;
  outcome& best;
  const watch& clock;

  /// Offers the edges, and then the bound that the certificate proves.
  void hand_in(result found) const {
    best.name_method(found.method);
    best.offer(found.edges);
    const weight bound = bound_reader(g, rules, weights, found).total();
    best.offer({bound, std::move(found.certificate)});
  }
};

/// Capacities on a graph need no model.
template <graph G, capacity_system S>
void solve_b_matching(const G& g, const S& systems, outcome& best, const watch& clock) {
  result found = maximum_b_matching(g, systems, best.edges(), clock);
  const bool is_maximum = found.upper_bound != max_weight;
  best.name_method(found.method);
  best.offer(std::move(found.edges));
  if (!is_maximum) found.upper_bound = bound_reader(g, systems, {}, found).total();
  best.offer({found.upper_bound, std::move(found.certificate)});
}

template <hypergraph G>
bool try_b_matching(const job<G>& work) {
  if (!work.weights.is_unit()) return false;
  std::optional<result> found = as_b_matching(work.g, work.program, work.clock);
  if (found) work.hand_in(std::move(*found));
  return found.has_value();
}

/// On a forest this is linear, which flows and chains are not.
template <hypergraph G>
bool try_width_one(const job<G>& work) {
  if (!work.weights.is_unit() || worst_alpha(work.g, work.rules) != fraction(1)) return false;
  const approx_options options{.order = peel(work.g), .checked = work.clock.options().checked};
  if (width_from_tops(work.g, tops(work.g, options.order)) > 1) return false;
  work.hand_in(ordered_approx(work.g, work.rules, options));
  return true;
}

template <hypergraph G>
bool try_flow(const job<G>& work) {
  if constexpr (graph<G>) {
    if (!work.program.only_counts()) return false;
    const std::vector<side> sides = two_colour(work.g).sides;
    if (sides.empty()) return false;
    const std::optional<std::vector<arc>> network = laminar_network(work.program, sides);
    if (!network) return false;
    work.best.name_method("laminar flow");
    flow_result found = laminar_flow(work.program, sides, *network, work.clock);
    if (work.weights.is_unit() &&
        worse(worst_k(work.g, work.rules), worst_alpha(work.g, work.rules)) == fraction(1))
      found.proved.proof = as_parts(work.g, found.proved.proof);
    work.best.offer(std::move(found.edges));
    work.best.offer(std::move(found.proved));
  }
  return graph<G>;
}

template <hypergraph G>
bool try_matroid_intersection(const job<G>& work) {
  if constexpr (graph<G>) {
    if (!work.weights.is_unit() || worst_k(work.g, work.rules) != fraction(1)) return false;
    const std::vector<side> sides = two_colour(work.g).sides;
    if (sides.empty()) return false;
    constexpr std::string_view method = "matroid intersection";
    work.best.name_method(method);
    exchange_chains chains(work.g, work.rules, work.best.edges(), sides, work.clock);
    while (chains.phase() > 0) work.best.offer(chains.edges());
    work.hand_in({.edges = chains.edges(), .certificate = chains.proof(), .method = method});
  }
  return graph<G>;
}

}  // namespace lodis::detail
