// What `max_sat` returns.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <concepts>
#include <vector>

#include <lodis/approx/algorithm.hpp>
#include <lodis/base/options.hpp>
#include <lodis/goal/goal.hpp>
#include <lodis/problems/formula.hpp>

namespace lodis {

/// A result for the formula's graph and rules. `value` is the soft weight that the assignment
/// satisfies, and `upper_bound` holds for every assignment that falsifies no more hard clauses.
struct sat_result : result {
  std::vector<int> assignment{};  ///< x or -x, for each variable x from 1
  weight shortfall = 0;           ///< the hard clauses that it falsifies
  weight least_shortfall = 0;     ///< proved of every assignment

  [[nodiscard]] bool optimal() const {
    return shortfall == least_shortfall && value == upper_bound;
  }
  /// A shortfall alone means only that no assignment was found.
  [[nodiscard]] bool unsatisfiable() const { return least_shortfall > 0; }
};

namespace detail {

/// Takes the hard clauses' prices off a value and a bound under `f.weights()`.
inline goal_figures soft_figures(const formula& f, edge_span edges, weight value, weight bound) {
  const weight met = std::ranges::count_if(edges, [&](edge_id e) { return f.is_hard(e); });
  return {.value = value - met * f.hard_price(),
          .bound = bound - met * f.hard_price(),
          .shortfall = f.hard_count() - met,
          .least_shortfall = std::max<weight>(f.hard_count() - bound / f.hard_price(), 0)};
}

/// A template, so that a program with no formula need not compile the solvers for one.
template <std::same_as<formula> Formula>
sat_result solve_formula(const Formula& f, const solve_options& options, algorithm which);

}  // namespace detail
}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
