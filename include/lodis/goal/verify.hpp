// The checker for a result with a goal. It builds the problem with no goal, checks each priority's
// certificate against that, and takes the prices of the earlier priorities off its bound.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <stdexcept>
#include <utility>
#include <vector>

#include <lodis/certificate/verify.hpp>
#include <lodis/goal/reduction.hpp>

namespace lodis {
namespace detail {

enum class priority : std::uint8_t { shortfall, edges, weight };

/// Where a set of edges stands in each priority.
struct objective_values {
  std::vector<edge_id> edges;
  std::vector<std::uint32_t> degree;
  weight shortfall = 0;
  weight gain = 0;
  weight required = 0;  ///< how many of those it has

  template <hypergraph G>
  objective_values(const G& g, const objective& aim, std::vector<edge_id> chosen)
      : edges(std::move(chosen)), degree(vertex_count(g)) {
    for (const edge_id e : edges) {
      for_each_vertex(g, e, [&](vertex_id v) { ++degree[v]; });
      gain += aim.gain()[e];
      required += aim.status(e) == edge_status::required ? 1 : 0;
    }
    for (vertex_id v = 0; v < degree.size(); ++v)
      shortfall += std::max<weight>(aim.least(v) - degree[v], 0);
  }

  /// What the prices pay for any answer that is as good in the earlier priorities.
  [[nodiscard]] weight paid(const demand_reduction& reduction, const priority_proof& prices,
                            priority which) const {
    weight sum = checked_product(prices.required_price, required);
    if (which > priority::shortfall)
      sum = checked_sum(sum, checked_product(prices.place_price, reduction.places_held(shortfall)));
    if (which > priority::edges)
      sum = checked_sum(sum, checked_product(prices.edge_price, std::ssize(edges)));
    return sum;
  }
};

/// `bound_of(priority, proof)` gives a proof's bound in the problem with no goal.
template <std::invocable<priority, const priority_proof&> BoundOf>
goal_figures figures_of(const objective& aim, const demand_reduction& reduction,
                        const objective_values& answer, const goal_certificate& proof,
                        BoundOf bound_of) {
  const auto lower = [&](weight& bound, priority which, const priority_proof& own) {
    if (!own.certificate.owner.empty())
      bound = std::min(bound, bound_of(which, own) - answer.paid(reduction, own, which));
  };
  weight places = reduction.places_held(reduction.certain_shortfall());
  weight edges = reduction.real_edges() - std::ssize(aim.edges_that_are(edge_status::forbidden));
  weight gain = 0;
  for (edge_id e = 0; e < reduction.real_edges(); ++e)
    gain +=
        aim.status(e) == edge_status::required ? aim.gain()[e] : std::max<weight>(aim.gain()[e], 0);
  lower(places, priority::shortfall, proof.of_shortfall);
  lower(edges, priority::edges, proof.of_edges);
  lower(gain, priority::weight, proof.of_weight);
  return {.value = aim.in_sense(answer.gain),
          .bound = aim.in_sense(gain),
          .shortfall = answer.shortfall,
          .least_shortfall = reduction.places_held(0) - places,
          .missing_edges = aim.aim().most_edges ? edges - std::ssize(answer.edges) : 0,
          .unit = aim.unit(),
          .rounding = aim.rounding()};
}

inline void check_prices(const objective& aim, priority which, const priority_proof& prices) {
  if (std::min({prices.place_price, prices.edge_price, prices.required_price}) < 0)
    fail<refuted>("a priority has a negative price");
  const bool suits = which == priority::shortfall
                         ? prices.place_price == 1 && prices.edge_price == 0
                     : which == priority::edges ? prices.edge_price == 1
                                                : prices.edge_price == 0 || aim.aim().most_edges;
  if (!suits) fail<refuted>("a priority's prices do not suit the goal");
}

inline void check_statuses(const objective& aim, edge_span chosen) {
  for (const edge_id e : aim.edges_that_are(edge_status::required)) {
    if (!std::ranges::binary_search(chosen, e))
      fail<refuted>("the required ", the_edge(e), " is not chosen");
  }
  for (const edge_id e : chosen) {
    if (aim.status(e) == edge_status::forbidden)
      fail<refuted>("the forbidden ", the_edge(e), " is chosen");
  }
}

inline void check_claims(const objective& aim, const goal_figures& claimed,
                         const goal_figures& proved) {
  if (proved.value != claimed.value)
    fail<refuted>("the value is ", proved.value, ", not ", claimed.value);
  if (proved.shortfall != claimed.shortfall)
    fail<refuted>("the shortfall is ", proved.shortfall, ", not ", claimed.shortfall);
  if (proved.least_shortfall < claimed.least_shortfall)
    fail<refuted>("the certificate proves a shortfall of ", proved.least_shortfall, ", not ",
                  claimed.least_shortfall);
  if (proved.missing_edges > claimed.missing_edges)
    fail<refuted>("the certificate leaves room for ", proved.missing_edges, " more edges, not ",
                  claimed.missing_edges);
  if (aim.aim().minimize ? proved.bound < claimed.bound : proved.bound > claimed.bound)
    fail<refuted>("the certificate proves ", proved.bound, ", not ", claimed.bound);
  if (proved.least_shortfall > proved.shortfall || proved.missing_edges < 0 ||
      aim.in_sense(proved.bound) < aim.in_sense(proved.value))
    fail<refuted>("the answer is better than its bound: a declaration is false");
}

template <hypergraph G, local_system S>
goal_report check_goal(const G& g, const S& systems, const objective& aim,
                       const demand_reduction& reduction, const goal_result& claimed) try {
  check_edges(g, systems, claimed.edges);
  check_statuses(aim, claimed.edges);
  const goal_figures proved =
      reduction.visit(g, systems, [&](const auto& reduced, const auto& rules) {
        return figures_of(aim, reduction, {g, aim, claimed.edges}, claimed.certificate,
                          [&](priority which, const priority_proof& own) {
                            check_prices(aim, which, own);
                            const std::vector<weight> weights = reduction.weights(
                                own, which == priority::weight ? aim.gain() : weight_span());
                            return checked_bound(reduced, rules, {weights, edge_count(reduced)}, {},
                                                 own.certificate);
                          });
      });
  check_claims(aim, claimed, proved);
  return {proved, {}, !needs_no_trust<S>};
} catch (const refuted& fault) {
  return {{}, fault.what(), false, {fault.mentions().begin(), fault.mentions().end()}};
} catch (const std::overflow_error& fault) {
  return {{}, fault.what()};
}

}  // namespace detail

/// Checks a result's edges, value, shortfall and bounds; not its `bottlenecks`. A faulty result
/// gives a false report; a faulty graph, system or goal throws. It costs up to three plain checks.
template <hypergraph G, local_system S, std::same_as<goal> Goal>
[[nodiscard]] goal_report verify(const G& g, const S& systems, const Goal& aim,
                                 const goal_result& claimed) {
  detail::validate(g, systems);
  const detail::objective whole(aim, detail::vertex_count(g), detail::edge_count(g));
  return detail::check_goal(g, systems, whole, detail::demand_reduction(g, systems, whole),
                            claimed);
}

/// For a result with floating-point weights.
template <hypergraph G, local_system S, real_range W>
[[nodiscard]] goal_report verify(const G& g, const S& systems, const W& weights,
                                 const goal_result& claimed) {
  return verify(g, systems, goal{.weights = weights}, claimed);
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
