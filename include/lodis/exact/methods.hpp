// The exact methods behind one signature. Each returns false if the problem is not of its kind.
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

/// What a method works on, and where it hands in what it finds.
template <hypergraph G>
struct job {
  const G& g;
  const erased_rules& rules;
  weighting weights;
  model& program;
  outcome& best;
  const watch& clock;
  /// For each vertex, the one that it shares a side with as its twin, or itself. May be empty.
  std::span<const vertex_id> homes;
  std::optional<pair_structure> pairs = as_pairs(g, program);

  /// Offers the edges, and then the bound that the certificate proves.
  void hand_in(result found) const {
    best.name_method(found.method);
    best.offer(found.edges);
    const weight bound = bound_reader(g, rules, weights, found).total();
    best.offer({bound, std::move(found.certificate)});
  }

  /// Offers a solution that has as many of these edges as a greedy pass keeps.
  void repair(edge_span edges) const { greedy_pass(g, rules, weights, best, clock, edges); }

  /// Without weights, the paper's parts can say all that a matroid's prices do.
  void hand_in_matroid_proof(proved_bound proved, const pair_structure& structure) const {
    if (weights.is_unit() && homes.empty() &&
        worse(worst_k(g, rules), worst_alpha(g, rules)) == fraction(1))
      proved.proof = as_parts(proved.proof, structure.ends);
    best.offer(std::move(proved));
  }
};

/// Leaves value and bound to the caller.
inline result unweighted_b_matching(const model& program, const pair_structure& pairs,
                                    std::span<const std::uint32_t> places, const watch& clock) {
  std::vector<edge_id> original;
  std::vector<std::array<vertex_id, 2>> usable;
  for (edge_id e = 0; e < program.edge_count(); ++e) {
    if (program.gain[e] > 0) usable.push_back(pairs.ends[original.emplace_back(e)]);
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
bool checker_counts(const job<G>& work, std::span<const std::uint32_t> places) {
  local_bound bound(work.rules);
  incidence incident(work.g);
  std::vector<edge_id> edges;
  for (vertex_id v = 0; v < places.size(); ++v) {
    filter(incident(v), edges, [&](edge_id e) { return work.program.gain[e] > 0; });
    if (edges.size() > places[v] && bound(v, edges) > places[v]) return false;
  }
  return true;
}

template <hypergraph G>
bool try_b_matching(const job<G>& work) {
  if (!work.pairs) return false;
  const pair_structure& pairs = *work.pairs;
  const model& program = work.program;
  const std::optional<std::vector<std::uint32_t>> places = plain_capacities(program, pairs);
  if (!places || !checker_counts(work, *places)) return false;
  if (work.weights.is_unit()) {
    work.hand_in(unweighted_b_matching(program, pairs, *places, work.clock));
    return true;
  }
  const auto edge_at = [&](edge_id e) {
    return weighted_edge{e, pairs.ends[e][0], pairs.ends[e][1], program.gain[e]};
  };
  const auto emit_edges = [&](edge_batch_sink emit) {
    emit_in_batches(program.edge_count(), edge_at, emit);
  };
  const auto repair = [&](edge_span edges) { work.repair(edges); };
  weighted_matching found = watched_matching({*places, program.edge_count(), emit_edges},
                                             program.rejected_by, repair, work.best, work.clock);
  found.dual.owner = program.rejected_by;
  work.hand_in({.edges = flagged(found.chosen),
                .certificate = std::move(found.dual),
                .method = "weighted b-matching"});
  return true;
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
  if (!work.program.only_counts()) return false;
  const std::optional<pair_structure> of_homes =
      work.homes.empty() ? std::nullopt : as_pairs(work.g, work.program, work.homes);
  const std::optional<pair_structure>& pairs = work.homes.empty() ? work.pairs : of_homes;
  if (!pairs || pairs->sides.empty()) return false;
  const std::optional<laminar_network> network = laminar_network::of(work.program, pairs->sides);
  if (!network) return false;
  work.best.name_method("laminar flow");
  const auto observe = [&](std::span<const std::uint8_t> chosen, weight_span prices) {
    work.best.offer(network->prove(prices));
    if (!chosen.empty()) work.repair(network->edges(chosen));
  };
  const weighted_matching found = network->solve(
      work.clock.is_watched() ? std::optional<weighted_matcher::observer>(observe) : std::nullopt);
  work.best.offer(network->edges(found.chosen));
  work.hand_in_matroid_proof(network->prove(found.dual.vertex_prices), *pairs);
  return true;
}

template <hypergraph G>
bool try_weighted_forest(const job<G>& work) {
  const std::optional<std::vector<leaf>> order = leaves_first(work.g, work.program.gain);
  if (!order) return false;
  forest_program method(work.program, work.rules);
  incidence incident(work.g);
  for (const leaf next : *order) {
    if (!method.add(next, incident(next.vertex))) return false;
  }
  auto [edges, proved] = std::move(method).finish(*order);
  work.best.name_method("dynamic program on a forest");
  work.best.offer(std::move(edges));
  work.best.offer(std::move(proved));
  return true;
}

template <hypergraph G>
bool try_matroid_intersection(const job<G>& work) {
  if (!work.pairs || work.pairs->sides.empty() || worst_k(work.g, work.rules) != fraction(1))
    return false;
  work.best.name_method("matroid intersection");
  matroid_sides method(work.program, work.rules, *work.pairs);
  method.run([&] {
    if (!work.clock.is_watched()) return;
    work.repair(method.edges());
    work.best.offer(method.prove());
  });
  work.best.offer(method.edges());
  work.hand_in_matroid_proof(method.prove(), *work.pairs);
  return true;
}

}  // namespace lodis::detail
