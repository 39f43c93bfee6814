// `solve` with a goal. It takes the priorities in turn, each as a problem with no goal in which the
// earlier ones have prices. Prices that turn out too low to protect them are raised.
// This is lexicographic optimisation by exact penalties; docs/certificate.md has the proof.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <tuple>
#include <utility>
#include <vector>

#include <lodis/goal/bottlenecks.hpp>
#include <lodis/solve.hpp>

namespace lodis {
namespace detail {

class goal_solver {
 public:
  /// Solves the problem with no goal, under these weights.
  using plain_solver = function_ref<result(weight_span, const solve_options&)>;
  using evaluator = function_ref<objective_values(std::vector<edge_id>)>;

  /// `start` has the required edges, and no forbidden one.
  goal_solver(const objective& aim, const demand_reduction& reduction, plain_solver solve,
              evaluator evaluate, std::vector<edge_id> start, const run_clock& clock)
      : aim_(aim),
        reduction_(reduction),
        solve_(solve),
        evaluate_(evaluate),
        clock_(clock),
        best_(evaluate(std::move(start))) {}

  goal_result run() && {
    const stop_callback pass_on(clock_.options().stop, [this] { close_enough_.request_stop(); });
    if (best_.shortfall > reduction_.certain_shortfall())
      optimize(priority::shortfall, found_.certificate.of_shortfall);
    if (aim_.aim().most_edges) optimize(priority::edges, found_.certificate.of_edges);
    optimize(priority::weight, found_.certificate.of_weight);
    static_cast<goal_figures&>(found_) = figures();
    if (found_.optimal() || (close_enough_.stop_requested() && !clock_.stop_requested()))
      found_.stopped = stop_reason::finished;
    for (vertex_id v = 0; v < best_.degree.size(); ++v) {
      if (best_.degree[v] < aim_.least(v))
        found_.unfilled.push_back({v, aim_.least(v) - best_.degree[v]});
    }
    found_.edges = std::move(best_.edges);
    clock_.report(found_.value, found_.bound);
    return std::move(found_);
  }

 private:
  [[nodiscard]] goal_figures figures() const {
    return figures_of(aim_, reduction_, best_, found_.certificate,
                      [&](priority which, const priority_proof&) {
                        return bounds_.at(static_cast<std::size_t>(which));
                      });
  }

  /// Up to and including this priority.
  [[nodiscard]] auto rank(const objective_values& answer, priority last) const {
    return std::tuple(answer.required, -answer.shortfall,
                      last >= priority::edges && aim_.aim().most_edges ? answer.edges.size() : 0,
                      last >= priority::weight ? answer.gain : 0);
  }

  /// Each priority's price is `factor` times what the later ones could gain by one edge.
  [[nodiscard]] priority_proof prices(priority which, weight factor) const {
    weight most = 1;
    for (const weight w : which == priority::weight ? aim_.gain() : weight_span())
      most = std::max(most, std::abs(w));
    priority_proof found{.place_price = 1, .edge_price = which == priority::edges ? 1 : 0};
    if (which == priority::weight && aim_.aim().most_edges)
      most = found.edge_price = saturated_product(most, factor);
    if (which > priority::shortfall)
      found.place_price =
          reduction_.places_held(0) > 0 ? most = saturated_product(most, factor) : 0;
    if (best_.required > 0) found.required_price = saturated_product(most, 2 * factor);
    return found;
  }

  /// Nothing if they are too large.
  [[nodiscard]] std::optional<std::vector<weight>> weights_at(priority which,
                                                              const priority_proof& at) const try {
    std::vector<weight> weights =
        reduction_.weights(at, which == priority::weight ? aim_.gain() : weight_span());
    static_cast<void>(weighting(weights, static_cast<edge_id>(weights.size())));
    return weights;
  } catch (const std::overflow_error&) {
    return std::nullopt;
  }

  /// With a time limit, short runs settle the prices, and the last priority's last run gets the
  /// rest.
  void optimize(priority which, priority_proof& proof) {
    const auto earlier = static_cast<priority>(std::max(static_cast<int>(which) - 1, 0));
    weight factor = tuning::first_price_factor;
    while (factor > 0 && !weights_at(which, prices(which, factor))) factor /= 2;
    for (bool is_last = !clock_.has_limit(); !is_over();) {
      priority_proof attempt = prices(which, factor);
      const std::optional<std::vector<weight>> weights = weights_at(which, attempt);
      if (!weights) return;
      const bool has_prices = attempt.place_price + attempt.edge_price + attempt.required_price > 0;
      is_last = is_last || !has_prices;
      result plain = solve_(*weights, options_for(which, attempt, is_last));
      objective_values answer = take(which, plain, attempt, proof);
      const bool lost_a_priority =
          answer.required < best_.required ||
          (which != earlier && rank(answer, earlier) < rank(best_, earlier));
      if (rank(answer, priority::weight) > rank(best_, priority::weight)) best_ = std::move(answer);
      if (lost_a_priority && factor > 0 &&
          weights_at(which, prices(which, factor * tuning::price_factor_growth))) {
        factor *= tuning::price_factor_growth;
      } else if (plain.optimal() || which != priority::weight || std::exchange(is_last, true)) {
        return;
      }
    }
  }

  bool is_over() {
    if (clock_.expired())
      found_.stopped =
          clock_.stop_requested() ? stop_reason::stop_requested : stop_reason::time_limit;
    return clock_.expired() || close_enough_.stop_requested();
  }

  [[nodiscard]] solve_options options_for(priority which, const priority_proof& at, bool is_last) {
    solve_options options = clock_.options();
    if (options.time_limit)
      options.time_limit = clock_.time_left() * (is_last ? 1 : tuning::early_time_share);
    options.start = reduction_.filled(best_.edges, best_.degree);
    options.hint = {};
    if (at.place_price + at.edge_price + at.required_price > 0) options.gap = 0;
    options.on_progress = nullptr;
    if (which != priority::weight || (!clock_.options().on_progress && clock_.options().gap == 0))
      return options;
    options.on_progress = [this, paid = best_.paid(reduction_, at, which)](const progress& now) {
      clock_.report(aim_.in_sense(now.value - paid), aim_.in_sense(now.upper_bound - paid));
      // The gap is of the goal's own value, which the run with prices does not know.
      if (clock_.options().gap > 0 &&
          clock_.is_close_enough(now.value - paid, now.upper_bound - paid))
        close_enough_.request_stop();
    };
    if (clock_.options().gap > 0) options.stop = close_enough_.get_token();
    return options;
  }

  /// Keeps the proof if it is the better one.
  objective_values take(priority which, result& plain, priority_proof& attempt,
                        priority_proof& proof) {
    std::erase_if(plain.edges, [&](edge_id e) { return e >= reduction_.real_edges(); });
    weight& bound = bounds_.at(static_cast<std::size_t>(which));
    if (proof.certificate.owner.empty() ||
        plain.upper_bound - best_.paid(reduction_, attempt, which) <=
            bound - best_.paid(reduction_, proof, which)) {
      attempt.certificate = std::move(plain.certificate);
      proof = std::move(attempt);
      bound = plain.upper_bound;
    }
    found_.method = plain.method;
    found_.stopped = plain.stopped;
    return evaluate_(std::move(plain.edges));
  }

  const objective& aim_;
  const demand_reduction& reduction_;
  plain_solver solve_;
  evaluator evaluate_;
  const run_clock& clock_;
  objective_values best_;
  stop_source close_enough_;
  std::array<weight, 3> bounds_{};  // of each priority's proof, in the problem with no goal
  goal_result found_{{}, {}, {}, {}, {}, "greedy"};
};

/// The required edges, and as many of the start's and then the hint's as fit beside them.
template <hypergraph G>
std::vector<edge_id> first_answer(const G& g, const erased_rules& rules, const objective& aim,
                                  const run_clock& clock) {
  std::vector<edge_id> wanted = aim.edges_that_are(edge_status::required);
  const std::size_t required = wanted.size();
  require_feasible_start(g, rules, clock.options().start);
  for (const std::vector<edge_id>* more : {&clock.options().start, &clock.options().hint}) {
    for (const edge_id e : *more) {
      if (e >= edge_count(g) || aim.status(e) == edge_status::open) wanted.push_back(e);
    }
  }
  if (wanted.size() == required) return wanted;
  std::vector<edge_id> kept = repaired(g, rules, wanted, clock);
  wanted.resize(required);
  return std::ranges::includes(kept, wanted) ? kept : wanted;
}

}  // namespace detail

/// The answer with the least shortfall, then with `most_edges` the most edges, and then the best
/// weight, as far as can be found. It has every required edge and no forbidden one. Exact for
/// capacities on a graph and nested quotas on a bipartite graph. It costs up to three plain solves,
/// and seldom a few more. Progress is reported for the weight only.
///
/// Throws invalid_input for a NaN, a lower limit above a capacity, an edge that is both required
/// and forbidden, or required edges that a rule rejects.
template <hypergraph G, local_system S, std::same_as<goal> Goal>
[[nodiscard]] goal_result solve(const G& g, const S& systems, const Goal& aim,
                                const solve_options& options = {}) {
  const detail::run_clock clock(options);
  detail::validate(g, systems);
  const detail::objective whole(aim, detail::vertex_count(g), detail::edge_count(g));
  const detail::demand_reduction reduction(g, systems, whole);
  const detail::erased_rules rules(systems);
  const std::vector<vertex_id> originals = reduction.originals();
  const auto evaluate = [&](std::vector<edge_id> edges) {
    return detail::objective_values(g, whole, std::move(edges));
  };
  goal_result found =
      reduction.visit(g, systems, [&](const auto& reduced, const auto& reduced_rules) {
        const auto solve_plain = [&](weight_span weights, const solve_options& own) {
          return detail::solve_weighted(reduced, reduced_rules,
                                        {weights, detail::edge_count(reduced)}, own, originals);
        };
        return detail::goal_solver(whole, reduction, solve_plain, evaluate,
                                   detail::first_answer(g, rules, whole, clock), clock)
            .run();
      });
  if (found.impossible())
    clock.until_overdue([&] {
      found.bottlenecks = detail::bottleneck_finder(g, rules, whole, evaluate(found.edges)).run();
    });
  return found;
}

/// The greatest weight, for floating-point weights. They are scaled by a power of two, and the
/// result says how much that has rounded.
template <hypergraph G, local_system S, real_range W>
[[nodiscard]] goal_result solve(const G& g, const S& systems, const W& weights,
                                const solve_options& options = {}) {
  return solve(g, systems, goal{.weights = weights}, options);
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
