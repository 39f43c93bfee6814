// The checker for a result of `max_sat`.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <stdexcept>

#include <lodis/certificate/priorities.hpp>
#include <lodis/certificate/verify.hpp>
#include <lodis/problems/formula_program.hpp>

namespace lodis::detail {

/// The paper's algorithms, and files of versions 1 and 2, have a proof about the formula's graph,
/// in which each hard clause weighs `hard_price()`.
inline goal_figures figures_on_the_graph(const formula& f, const result& claimed) {
  const auto systems = f.rules();
  const weighting weights(f.weights(), f.graph().edge_count());
  const weight bound =
      checked_bound(f.graph(), erased_rules(systems), weights, claimed.edges, claimed.certificate);
  const weight met = std::ranges::count_if(claimed.edges, [&](edge_id e) { return f.is_hard(e); });
  return {.value = weights.total_gain(claimed.edges) - met * f.hard_price(),
          .bound = bound - met * f.hard_price(),
          .shortfall = f.hard_count() - met,
          .least_shortfall = std::max<weight>(f.hard_count() - bound / f.hard_price(), 0)};
}

inline goal_figures figures_on_the_variables(const formula& f, const result& claimed) {
  if (claimed.earlier_certificates.size() != 1)
    fail<refuted>("a formula has one priority before its value");
  const integer_program stated = program_of(f);
  const std::array<int128, 2> values = values_of(f, stated, claimed.edges);
  const std::array proofs{&claimed.earlier_certificates.front(), &claimed.certificate};
  const unconstrained no_rules;
  return figures_of(
      f, stated, values,
      check_priorities(compact_graph(), erased_rules(no_rules), stated, values, proofs));
}

template <std::same_as<formula> Formula>
goal_report check_formula(const Formula& f, const result& claimed) try {
  const auto systems = f.rules();
  check_edges(f.graph(), erased_rules(systems), claimed.edges);
  const goal_figures proved = claimed.earlier_certificates.empty()
                                  ? figures_on_the_graph(f, claimed)
                                  : figures_on_the_variables(f, claimed);
  check_figures(claimed, proved.value, proved.bound);
  return {proved};
} catch (const refuted& fault) {
  return {{}, fault.what(), false, {fault.mentions().begin(), fault.mentions().end()}};
} catch (const std::overflow_error& fault) {
  return {{}, fault.what()};
}

/// The same for a caller who names the formula's graph, rules and weights.
template <std::same_as<formula> Formula>
report check_formula(const Formula& f, const compact_graph& g, weight_span weights,
                     const result& claimed) {
  const auto has_own_ends = [&](edge_id e) { return g.vertices(e) == f.graph().vertices(e); };
  if (g.edge_count() != f.graph().edge_count() ||
      !std::ranges::all_of(identity(g.edge_count()), has_own_ends) ||
      !std::ranges::equal(weights, f.weights()) || f.hard_count() > 0)
    return {.error =
                "the proof is about a formula with other edges or weights, or with hard clauses: "
                "check it with verify(formula, result)"};
  const goal_report checked = check_formula(f, claimed);
  return {checked.error, checked.value, checked.bound, false, checked.mentions};
}

}  // namespace lodis::detail
