// The exact methods behind one signature. Each returns false if the problem is not of its kind.
// docs/solve.md has the table.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/approx/ordered_approx.hpp>
#include <lodis/exact/capacities.hpp>
#include <lodis/exact/laminar_flow.hpp>
#include <lodis/exact/matroid/sides.hpp>
#include <lodis/exact/weighted_forest.hpp>
#include <lodis/systems/capacity.hpp>

namespace lodis::detail {

/// What a method works on, and where it submits what it finds.
template <hypergraph G>
struct method_input {
  const G& g;
  const erased_rules& rules;
  weighting weights;
  model& program;
  outcome& best;
  const run_clock& clock;

  std::optional<pair_structure> pairs = as_pairs(g, program);

  /// Offers the edges, and then the bound that the certificate proves.
  void submit(result found) const {
    best.name_method(found.method);
    best.offer(found.edges);
    const weight bound = bound_reader(g, rules, weights, found).total();
    best.offer({bound, std::move(found.certificate)});
  }

  /// Offers a solution that has as many of these edges as a greedy pass keeps.
  void repair(edge_span edges) const { greedy_pass(g, rules, weights, best, clock, edges); }

  /// Without weights, the paper's parts can say all that a matroid's prices do.
  void submit_matroid_proof(proved_bound proved, const pair_structure& structure) const {
    if (weights.is_unit() && worse(worst_k(g, rules), worst_alpha(g, rules)) == fraction(1))
      proved.proof = as_parts(proved.proof, structure.ends);
    best.offer(std::move(proved));
  }
};

/// Leaves value and bound to the caller.
inline result unweighted_b_matching(const model& program, const pair_structure& pairs,
                                    std::span<const std::uint32_t> places, const run_clock& clock) {
  std::vector<edge_id> original;
  std::vector<std::array<vertex_id, 2>> usable;
  for (edge_id e = 0; e < program.column_count(); ++e) {
    if (program.gain()[e] > 0) usable.push_back(pairs.ends[original.emplace_back(e)]);
  }
  result found = maximum_b_matching(compact_graph(places.size(), std::move(usable)),
                                    capacities(places), {}, clock);
  for (edge_id& e : found.edges) e = original[e];
  std::vector<vertex_id> owner = program.rejected_by;
  for (edge_id e = 0; e < original.size(); ++e) owner[original[e]] = found.certificate.owner[e];
  found.certificate.owner = std::move(owner);
  return found;
}

/// Does `verify` find as few places? A user's rule may state a constraint that its oracle hides.
template <hypergraph G>
bool checker_counts(const method_input<G>& input, std::span<const std::uint32_t> places) {
  local_bound bound(input.rules);
  incidence incident(input.g);
  std::vector<edge_id> edges;
  for (vertex_id v = 0; v < places.size(); ++v) {
    filter(incident(v), edges, [&](edge_id e) { return input.program.gain()[e] > 0; });
    if (edges.size() > places[v] && bound(v, edges) > places[v]) return false;
  }
  return true;
}

template <hypergraph G>
bool try_b_matching(const method_input<G>& input) {
  if (!input.pairs) return false;
  const pair_structure& pairs = *input.pairs;
  const model& program = input.program;
  const std::optional<std::vector<std::uint32_t>> places = plain_capacities(program, pairs);
  if (!places || !checker_counts(input, *places)) return false;
  if (input.weights.is_unit()) {
    input.submit(unweighted_b_matching(program, pairs, *places, input.clock));
    return true;
  }
  const auto edge_at = [&](edge_id e) {
    return weighted_edge{e, pairs.ends[e][0], pairs.ends[e][1], program.gain()[e]};
  };
  const auto send_edges = [&](edge_batch_sink sink) {
    send_in_batches(program.column_count(), edge_at, sink);
  };
  const auto repair = [&](edge_span edges) { input.repair(edges); };
  weighted_matching found = observed_matching({*places, program.column_count(), send_edges},
                                              program.rejected_by, repair, input.best, input.clock);
  found.dual.owner = program.rejected_by;
  input.submit({.edges = flagged(found.chosen),
                .certificate = std::move(found.dual),
                .method = "weighted b-matching"});
  return true;
}

/// On a forest this is linear, which flows and chains are not.
template <hypergraph G>
bool try_width_one(const method_input<G>& input) {
  if (!input.weights.is_unit() || !has_exact_oracles(input.g, input.rules)) return false;
  const approx_options options{.order = peel(input.g), .checked = input.clock.options().checked};
  if (width_from_tops(input.g, tops(input.g, options.order)) > 1) return false;
  input.submit(ordered_approx(input.g, input.rules, options));
  return true;
}

template <hypergraph G>
bool try_flow(const method_input<G>& input) {
  if (!has_only_counts(input.program)) return false;
  const std::optional<pair_structure>& pairs = input.pairs;
  if (!pairs || pairs->sides.empty()) return false;
  const std::optional<laminar_network> network = laminar_network::of(input.program, pairs->sides);
  if (!network) return false;
  input.best.name_method("laminar flow");
  const auto observe = [&](std::span<const std::uint8_t> chosen, weight_span prices) {
    input.best.offer(network->prove(prices));
    if (!chosen.empty()) input.repair(network->edges(chosen));
  };
  const weighted_matching found =
      network->solve(input.clock.is_observed() ? std::optional<weighted_matcher::observer>(observe)
                                               : std::nullopt);
  input.best.offer(network->edges(found.chosen));
  input.submit_matroid_proof(network->prove(found.dual.vertex_prices), *pairs);
  return true;
}

template <hypergraph G>
bool try_weighted_forest(const method_input<G>& input) {
  const std::optional<std::vector<leaf>> order = leaves_first(input.g, input.program.gain());
  if (!order) return false;
  auto found = solve_forest(input.g, input.rules, input.program, *order);
  if (!found) return false;
  auto& [edges, proved] = *found;
  input.best.name_method("dynamic program on a forest");
  input.best.offer(std::move(edges));
  input.best.offer(std::move(proved));
  return true;
}

template <hypergraph G>
bool try_matroid_intersection(const method_input<G>& input) {
  if (!input.pairs || input.pairs->sides.empty() || worst_k(input.g, input.rules) != fraction(1))
    return false;
  input.best.name_method("matroid intersection");
  matroid_sides method(input.program, input.rules, *input.pairs);
  method.run([&] {
    if (!input.clock.is_observed()) return;
    input.repair(method.edges());
    input.best.offer(method.prove());
  });
  input.best.offer(method.edges());
  input.submit_matroid_proof(method.prove(), *input.pairs);
  return true;
}

}  // namespace lodis::detail
