// The checker for a result with a goal. It builds the goal's integer program and its priorities
// from the problem, and checks each priority's proof against those.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <stdexcept>
#include <utility>
#include <vector>

#include <lodis/certificate/priorities.hpp>
#include <lodis/certificate/verify.hpp>
#include <lodis/goal/program.hpp>
#include <lodis/goal/release_2/verify.hpp>

namespace lodis {
namespace detail {

inline void check_statuses(const whole_goal& aim, edge_span chosen) {
  for (const edge_id e : aim.edges_that_are(edge_status::required)) {
    if (!std::ranges::binary_search(chosen, e))
      fail<refuted>("the required ", the_edge(e), " is not chosen");
  }
  for (const edge_id e : chosen) {
    if (aim.status(e) == edge_status::forbidden)
      fail<refuted>("the forbidden ", the_edge(e), " is chosen");
  }
}

inline void check_claim(const objective_figures& claimed, const objective_figures& proved,
                        bool minimize, const message& of) {
  if (proved.value != claimed.value)
    fail<refuted>("the value", of, " is ", proved.value, ", not ", claimed.value);
  if (minimize ? proved.bound < claimed.bound : proved.bound > claimed.bound)
    fail<refuted>("the certificate", of, " proves ", proved.bound, ", not ", claimed.bound);
}

inline void check_claims(const goal& aim, const goal_figures& claimed, const goal_figures& proved) {
  if (proved.shortfall != claimed.shortfall)
    fail<refuted>("the shortfall is ", proved.shortfall, ", not ", claimed.shortfall);
  if (proved.least_shortfall < claimed.least_shortfall)
    fail<refuted>("the certificate proves a shortfall of ", proved.least_shortfall, ", not ",
                  claimed.least_shortfall);
  if (proved.missing_edges > claimed.missing_edges)
    fail<refuted>("the certificate leaves room for ", proved.missing_edges, " more edges, not ",
                  claimed.missing_edges);
  if (claimed.objectives.size() != aim.objectives.size())
    fail<refuted>("the result has figures for ", claimed.objectives.size(), " of ",
                  aim.objectives.size(), " objectives");
  for (std::size_t i = 0; i < aim.objectives.size(); ++i)
    check_claim(claimed.objectives[i], proved.objectives[i], aim.objectives[i].minimize,
                composed(" of objective ", i));
  check_claim({claimed.value, claimed.bound}, {proved.value, proved.bound}, aim.minimize, {});
}

template <hypergraph G, local_system S>
goal_report check_goal(const G& g, const S& systems, const whole_goal& aim,
                       const goal_result& claimed) try {
  check_edges(g, systems, claimed.edges);
  check_statuses(aim, claimed.edges);
  const integer_program stated = program_of(g, aim);
  const std::vector<int128> values = values_of(stated, claimed.edges);
  const std::vector<const certificate*> proofs =
      mapped(claimed.certificate.priorities, [](const certificate& proof) { return &proof; });
  std::vector<int128> bounds = check_priorities(g, erased_rules(systems), stated, values, proofs);
  if (is_of_version_2(claimed.certificate))
    check_version_2(g, systems, aim, claimed.certificate, -stated.objectives.front().offset, values,
                    bounds);
  if (!std::ranges::equal(values, bounds, std::less_equal()))
    fail<refuted>("the answer is better than its bound: a declaration is false");
  goal_figures proved = figures_of(aim, stated, values, bounds);
  check_claims(aim.aim(), claimed, proved);
  return {std::move(proved), {}, !needs_no_trust<S>};
} catch (const refuted& fault) {
  return {{}, fault.what(), false, {fault.mentions().begin(), fault.mentions().end()}};
} catch (const std::overflow_error& fault) {
  return {{}, fault.what()};
}

}  // namespace detail

/// Checks a result's edges, value, shortfall and bounds; not its `bottlenecks`. A faulty result
/// gives a false report; a faulty graph, system or goal throws. It costs a plain check for each
/// priority.
template <hypergraph G, local_system S, std::same_as<goal> Goal>
[[nodiscard]] goal_report verify(const G& g, const S& systems, const Goal& aim,
                                 const goal_result& claimed) {
  detail::validate(g, systems);
  const detail::whole_goal whole =
      detail::is_of_version_2(claimed.certificate)
          ? detail::whole_goal(aim, detail::vertex_count(g), detail::edge_count(g),
                               detail::weight_bits_of_version_2(aim))
          : detail::whole_goal(aim, detail::vertex_count(g), detail::edge_count(g));
  detail::require_room(g, systems, whole);
  return detail::check_goal(g, systems, whole, claimed);
}

/// For a result with floating-point weights.
template <hypergraph G, local_system S, real_range W>
[[nodiscard]] goal_report verify(const G& g, const S& systems, const W& weights,
                                 const goal_result& claimed) {
  return verify(g, systems, goal{.weights = weights}, claimed);
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
