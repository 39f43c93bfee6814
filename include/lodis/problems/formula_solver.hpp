// MAX-SAT: local search for the assignment, and cores or branching for the bound.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/approx/greedy_pass.hpp>
#include <lodis/certificate/feasible.hpp>
#include <lodis/maxsat/sat_search.hpp>
#include <lodis/problems/formula_proof.hpp>
#include <lodis/problems/sat_result.hpp>
#include <lodis/search/priced_search.hpp>

namespace lodis::detail {

/// Variables that no edge decides are true.
inline valuation valuation_of(const formula& f, edge_span edges) {
  valuation values(f.variable_count() + 1, 1);
  for (const edge_id e : edges) values[literal_of(f, e) / 2] = f.is_positive(e) ? 1 : 0;
  return values;
}

/// The first true literal of each clause.
inline std::vector<edge_id> edges_of(const formula& f, valuation& values) {
  values[0] = 1;
  std::vector<edge_id> edges;
  const auto is_true = [&](edge_id e) {
    return values[literal_of(f, e) / 2] == literal_of(f, e) % 2;
  };
  for_each_clause(f, [&](edge_span own) {
    if (const auto e = std::ranges::find_if(own, is_true); e != own.end()) edges.push_back(*e);
  });
  return edges;
}

inline sat_result with_assignment(result found, const valuation& values) {
  sat_result answer{std::move(found)};
  for (std::size_t x = 1; x < values.size(); ++x)
    answer.assignment.push_back(static_cast<int>(x) * (values[x] != 0 ? 1 : -1));
  return answer;
}

/// By cores, and for a small formula by branching.
template <std::same_as<formula> Formula>
void prove_formula(const Formula& f, const clause_set& clauses, outcome& best,
                   const run_clock& clock) {
  const std::uint64_t budget =
      tuning::core_passes * clauses.literals.items.size() + tuning::least_core_work;
  if (!best.is_done())
    best.offer(proof_by_cores(f, core_finder(clauses).run(budget, best.bound() - best.value())));
  if (!best.is_done() && f.graph().edge_count() <= tuning::largest_branched_formula)
    prove(model_of_formula(f), best, clock);
}

template <std::same_as<formula> Formula>
sat_result searched(const Formula& f, const solve_options& given) {
  solve_options options = given;
  if (given.on_progress) {
    options.on_progress = [&, paid = f.hard_count() * f.hard_price()](const progress& now) {
      given.on_progress({now.elapsed, std::max<weight>(now.value - paid, 0),
                         std::max<weight>(now.upper_bound - paid, 0)});
    };
  }
  const run_clock clock(options);
  const auto systems = f.rules();
  const erased_rules rules(systems);
  const weighting weights(f.weights(), f.graph().edge_count());
  require_feasible_start(f.graph(), rules, options.start);
  outcome best(f.graph().edge_count(), weights, clock);
  best.name_method("clause weighting");
  valuation values = valuation_of(
      f, options.start.empty() ? repaired(f.graph(), rules, options.hint, clock) : options.start);
  clock.until_overdue([&] {
    best.offer(proof_by_cores(f, {}));
    const clause_set clauses = clauses_of(f);
    if (!f.is_weighted()) {
      for_each_best_guaranteed(f.graph(), rules, options.checked, [&](const result& guaranteed) {
        crossover(clauses, values, valuation_of(f, guaranteed.edges));
        best.promise(guaranteed.ratio);
      });
    }
    sat_search search(clauses, values, clock);
    search.run(best.bound(), tuning::first_sat_rounds);
    best.offer(edges_of(f, values));
    clock.until_expired([&] { prove_formula(f, clauses, best, clock); });
    if (best.value() > clauses.satisfied_by(values)) values = valuation_of(f, best.edges());
    search.run(best.bound());
  });
  best.offer(edges_of(f, values));
  sat_result found = with_assignment(std::move(best).finish(), values);
  const goal_figures soft = soft_figures(f, found.edges, found.value, found.upper_bound);
  found.value = soft.value;
  found.upper_bound = soft.bound;
  found.shortfall = soft.shortfall;
  found.least_shortfall = soft.least_shortfall;
  if (!found.optimal() && f.hard_count() > 0) found.ratio.reset();
  return found;
}

template <std::same_as<formula> Formula>
sat_result approximated(const Formula& f, algorithm which, bool checked) {
  const auto systems = f.rules();
  const erased_rules rules(systems);
  result found = approximate(which, f.graph(), rules, {.checked = checked});
  valuation values = valuation_of(f, found.edges);
  found.edges = edges_of(f, values);
  return with_assignment(evaluated(f.graph(), rules, {}, std::move(found)), values);
}

template <std::same_as<formula> Formula>
sat_result solve_formula(const Formula& f, const solve_options& options, algorithm which) {
  if (which == algorithm::automatic) return searched(f, options);
  if (f.is_weighted())
    fail("the paper's algorithms count clauses, and this formula has weights or hard clauses");
  return approximated(f, which, options.checked);
}

}  // namespace lodis::detail
