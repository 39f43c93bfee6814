// One call from a formula to an assignment.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <concepts>

#include <lodis/certificate/verify.hpp>
#include <lodis/problems/sat_result.hpp>
#include <lodis/solve.hpp>
#ifndef LODIS_COMPILED
#include <lodis/problems/formula_solver.hpp>
#endif

namespace lodis {

/// An assignment that satisfies the hard clauses, and then as many others or as much weight, as far
/// as can be found. The bound comes from unsatisfiable cores, and on a small formula from
/// branching. Throws invalid_input if one of the paper's algorithms is asked to heed weights.
template <std::same_as<formula> Formula = formula>
[[nodiscard]] sat_result max_sat(const Formula& f, const solve_options& options = {},
                                 algorithm which = algorithm::automatic) {
  return detail::solve_formula(f, options, which);
}

/// Checks a result of `max_sat`, and recomputes its shortfall and what is proved of that.
template <std::same_as<formula> Formula>
[[nodiscard]] goal_report verify(const Formula& f, result claimed) {
  const auto is_hard = [&](edge_id e) { return e < f.graph().edge_count() && f.is_hard(e); };
  const weight paid =
      detail::saturated_product(std::ranges::count_if(claimed.edges, is_hard), f.hard_price());
  claimed.value = std::min(claimed.value, detail::max_weight - paid) + paid;
  claimed.upper_bound = std::min(claimed.upper_bound, detail::max_weight - paid) + paid;
  const auto systems = f.rules();
  const report checked = verify(f.graph(), detail::erased_rules(systems), f.weights(), claimed);
  if (!checked) return {{}, checked.error, false, checked.mentions};
  return {detail::soft_figures(f, claimed.edges, checked.value, checked.upper_bound)};
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
