// `solve`: the strongest method that the graph and its rules allow. docs/solve.md has the table.
// This header is enough for capacities on a `compact_graph`, `verify` included.
//
//     problem (graph, rules, weights) → model → a method from one table → answer → certificate
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/approx/algorithm.hpp>
#include <lodis/approx/greedy_pass.hpp>
#include <lodis/base/options.hpp>
#include <lodis/certificate/verify.hpp>
#include <lodis/engine/engine.hpp>
#include <lodis/engine/mistakes.hpp>
#include <lodis/exact/capacities.hpp>
#include <lodis/graph/compact_graph.hpp>
#include <lodis/model/debug_solution.hpp>
#include <lodis/systems/capacity.hpp>
#ifdef LODIS_COMPILED
#include <lodis/engine/precompiled.hpp>
#else
#include <lodis/engine/dispatch.hpp>
#endif

namespace lodis {
namespace detail {

/// For any rules. The first answer is a greedy pass.
template <hypergraph G, local_system S>
void run_methods(const G& g, const S& systems, weighting weights, outcome& best,
                 const run_clock& clock) {
  const erased_rules rules(systems);
  const auto first_answer = [&] {
    if constexpr (is_built_in<S> && capacity_system<S>) {
      greedy_pass(g, systems, weights, best, clock);
    } else {
      greedy_pass(g, rules, weights, best, clock);
    }
  };
  if (clock.may_expire()) first_answer();  // an exact method has nothing to show until it ends
  validate_rules(g, systems, clock.options().checked);
  run_engine<says_more_than_yes_or_no<S>>(as_compact(g), {rules, weights, best, clock, [&] {
                                                            if (!clock.may_expire()) first_answer();
                                                          }});
}

/// Throws invalid_oracle unless the rules accept the answer that was built from their own word,
/// and, before that is called optimal, pass a trial around it.
template <hypergraph G, local_system S>
void require_accepted(const G& g, const S& systems, edge_span answer, bool is_optimal,
                      const solve_options& options) {
  if constexpr (!(is_built_in<S> && capacity_system<S>)) {
    if (const auto fault = infeasibility(g, erased_rules(systems), answer))
      fail<invalid_oracle>("a rule or its oracle contradicts itself, as a floating-point sum can: ",
                           *fault);
    if (is_optimal || options.checked)
      try_closure(g, systems, options.checked ? thorough_trial : usual_trial, answer,
                  options.seed + 1);
  }
}

/// The frame of every run: checks the input, takes the start and the hint, calls `methods(best)`
/// and checks the answer, each as far as the deadline allows.
template <hypergraph G, local_system S, std::invocable<outcome&> Methods>
result solve_with(const G& g, const S& systems, weighting weights, const run_clock& clock,
                  Methods methods) {
  outcome best(checked_count(g.edge_count(), "edges"), weights, clock);
  std::vector<edge_id> start = sorted_start(edge_count(g), clock.options().start);
  const bool is_checked = clock.until_overdue([&] {
    validate(g);
    require_feasible_start(g, erased_rules(systems), start);
  });
  best.offer(std::move(start));
  const std::vector<edge_id> known =
      checked_debug_solution(g, erased_rules(systems), clock.options());
  std::vector<edge_id> hinted;
  if (is_checked && !clock.options().hint.empty())
    best.offer(hinted = repaired(g, erased_rules(systems), clock.options().hint, clock));
  if (is_checked) clock.until_overdue([&] { methods(best); });
  if (!hinted.empty()) best.offer(std::move(hinted));  // it wins a tie
  clock.until_overdue([&] {
    require_accepted(g, systems, best.edges(), best.value() >= best.bound(), clock.options());
  });
  if (best.bound() < weights.total_gain(known)) debug_solution_lost("the final bound");
  return std::move(best).finish();
}

template <hypergraph G, local_system S>
result solve_weighted(const G& g, const S& systems, weighting weights,
                      const solve_options& options) {
  const run_clock clock(options);
  return solve_with(g, systems, weights, clock, [&](outcome& best) {
    if constexpr (graph<G> && capacity_system<S>) {
      if (weights.is_unit()) return solve_b_matching(g, systems, best, clock);
      solve_weighted_b_matching(g, systems, weights, best, clock);
    } else {
      run_methods(g, systems, weights, best, clock);
    }
  });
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
  const detail::run_clock clock(options);
  return detail::solve_with(g, systems, {}, clock, [&](detail::outcome& best) {
    if constexpr (graph<G> && capacity_system<S>) {
      detail::solve_b_matching(g, systems, best, clock);
    } else {
      detail::run_methods(g, systems, {}, best, clock);
    }
  });
}

/// The same for the greatest weight. Exact in the same cases; on a forest the weighted oracles must
/// be exact. Unless stopped early, it is never below a greedy pass by weight. An edge of weight 0
/// or less is never chosen. Throws std::overflow_error if the positive weights sum to more than
/// 2^61.
template <hypergraph G, local_system S, weight_range W>
[[nodiscard]] result solve(const G& g, const S& systems, const W& weights,
                           const solve_options& options = {}) {
  return detail::solve_weighted(g, systems,
                                {weights, detail::checked_count(g.edge_count(), "edges")}, options);
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
