// The LP relaxation, by the proximal point method with coordinate ascent on the dual (Hildreth's
// method; see Bertsekas, "Convex Optimization Algorithms", chapter 5).
//
// With a price y on each constraint, edge e has the reduced cost r = w - Σ y a, and
// Σ y limit + Σ max(0, r) bounds the optimum. The edge is taken to the value
// clamp(fraction + step * r, 0, 1). A sweep sets each price so that its constraint is just tight,
// and then the fractions move to the new values. Both tend to the LP's optimum. A sweep is linear,
// and nothing is factorised, so the method has an answer at any size and at any time.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <numeric>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/bound/relaxation.hpp>
#include <lodis/tuning.hpp>

namespace lodis::detail {

class linear_relaxation final : public relaxation {
 public:
  explicit linear_relaxation(const model& problem)
      : relaxation(problem),
        edges_(problem.edge_count()),
        reduced_costs_(problem.gain.begin(), problem.gain.end()) {
    rows_ = problem.constraints;
    best_prices_ = prices_ = std::vector<double>(rows_.size());
    estimate_ = highest_price_ = std::reduce(reduced_costs_.begin(), reduced_costs_.end());
    for (edge_id e = 0; e < edges_.size(); ++e) {
      if (problem.gain[e] > 0) edges_[e] = {1, 1 / reduced_costs_[e]};
    }
  }

  [[nodiscard]] std::span<const double> reduced_costs() const { return reduced_costs_; }

  /// Those of `estimate`.
  [[nodiscard]] std::span<const double> best_prices() const { return best_prices_; }

  void improve(std::uint64_t passes) override {
    std::vector<std::uint32_t> budgets;
    for (std::uint32_t r = 0; r < rows_.size() && rows_.has_budgets(); ++r) {
      if (!rows_[r].is_count()) budgets.push_back(r);
    }
    for (std::uint64_t i = 0; i < passes; ++i) {
      double ascent = 0;
      // Budgets on the same edges are nearly parallel, and a fixed order is then the slowest.
      random_.shuffle(budgets);
      for (const std::uint32_t r : budgets) ascent += tighten<false>(rows_[r], prices_[r]);
      for (std::uint32_t r = 0; r < rows_.size(); ++r) {
        if (const constraint row = rows_[r]; row.is_count())
          ascent += tighten<true>(row, prices_[r]);
      }
      ++sweeps_;
      if (ascent <= tuning::inner_accuracy * last_move_ || sweeps_ >= tuning::most_inner_sweeps)
        move_fractions();
    }
    has_new_rows_ = false;
  }

  [[nodiscard]] bool has_converged() const override {
    const double slack = tuning::lp_tolerance * estimate_ + 0.01;
    return !has_new_rows_ && std::floor(estimate_) <= feasible_value() + slack;
  }

  proved_bound prove() override {
    proof_builder builder(*problem_, price_denominator(*problem_));
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      if (best_prices_[r] > 0) builder.add(rows_[r], best_prices_[r]);
    }
    return std::move(builder).finish();
  }

  void add_cut(const constraint& cut) override {
    rows_.push_back(cut);
    prices_.push_back(0);
    best_prices_.push_back(0);
    has_new_rows_ = true;
  }

  void drop_idle_cuts() override {
    constraint_list kept;
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      const bool has_slack = is_idle_cut(rows_[r], prices_[r] + best_prices_[r]) &&
                             load_at(rows_[r], fractions_) <
                                 static_cast<double>(rows_[r].limit) - tuning::least_cut_violation;
      if (has_slack) continue;
      prices_[kept.size()] = prices_[r];
      best_prices_[kept.size()] = best_prices_[r];
      kept.push_back(rows_[r]);
    }
    rows_ = std::move(kept);
    prices_.resize(rows_.size());
    best_prices_.resize(rows_.size());
  }

  [[nodiscard]] std::unique_ptr<relaxation> copy() const override {
    return std::make_unique<linear_relaxation>(*this);
  }

  /// The decided edges leave the constraints, so sweeps get cheaper as a dive goes on.
  void fix(std::span<const decision> decisions) override {
    constraint_list kept;
    std::vector<edge_id> members;
    std::vector<weight> coefficients;
    reduced_costs_.assign(problem_->gain.begin(), problem_->gain.end());
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      const constraint rest = open_part(rows_[r], decisions, members, coefficients);
      if (!rest.can_bind()) continue;
      prices_[kept.size()] = prices_[r];
      kept.push_back(rest);
      charge(rest, prices_[r], reduced_costs_);
    }
    rows_ = std::move(kept);
    prices_.resize(rows_.size());
    for (edge_id e = 0; e < edges_.size(); ++e) {
      if (decisions[e] != decision::open) edges_[e].step = 0;
      edges_[e].level = fractions_[e] + edges_[e].step * reduced_costs_[e];
    }
  }

 private:
  static constexpr int most_newton_steps = 100;

  struct edge {
    double level = 0;  // the value before clamping
    double step = 0;   // 0 for an edge that is out of play
  };
  struct fill {
    double excess = 0;
    double slope = 0;
  };

  // Both are written so that no compiler makes a branch of them.
  static double clamped(double level) { return (std::abs(level) - std::abs(level - 1) + 1) / 2; }
  static double slope_at(double level) {
    return 0.5 + std::copysign(0.5, 0.5 - std::abs(level - 0.5));
  }

  template <bool IsCount>
  static double coefficient(const constraint& row, std::size_t i) {
    return IsCount ? 1 : static_cast<double>(row.coefficients[i]);
  }

  static constraint open_part(const constraint& row, std::span<const decision> decisions,
                              std::vector<edge_id>& members, std::vector<weight>& coefficients) {
    members.clear();
    coefficients.clear();
    weight limit = row.limit;
    for (std::size_t i = 0; i < row.members.size(); ++i) {
      if (decisions[row.members[i]] == decision::taken)
        limit -= std::min(limit, row.coefficient(i));
      if (decisions[row.members[i]] != decision::open) continue;
      members.push_back(row.members[i]);
      if (!row.is_count()) coefficients.push_back(row.coefficients[i]);
    }
    return {members, coefficients, limit};
  }

  /// By how much the row would exceed its limit, if its price rose by `rise`.
  template <bool IsCount>
  [[nodiscard]] fill fill_after(const constraint& row, double rise) const {
    fill found{.excess = -static_cast<double>(row.limit)};
    for (std::size_t i = 0; i < row.members.size(); ++i) {
      const edge& at = edges_[row.members[i]];
      const double a = coefficient<IsCount>(row, i);
      const double level = at.level - rise * a * at.step;
      found.excess += a * clamped(level);
      found.slope += slope_at(level) * a * a * at.step;
    }
    return found;
  }

  /// The rise in price that about fills the row: Newton's method, kept within a bracket.
  template <bool IsCount>
  [[nodiscard]] double rise_to_fill(const constraint& row, double price, fill now) const {
    const double tolerance = 0.3 * std::abs(now.excess);
    const double direction = std::copysign(1.0, now.excess);
    const double farthest = direction > 0 ? highest_price_ : price;
    const double half_a_ramp = 0.5 / (edges_[row.members[0]].step * coefficient<IsCount>(row, 0));
    double short_of = 0;
    double beyond = std::numeric_limits<double>::infinity();
    double step = 0;
    for (int i = 0; i < most_newton_steps; ++i) {
      check_deadline();
      step += now.slope > 0 ? direction * now.excess / now.slope : step + half_a_ramp;
      if (step <= short_of || step >= beyond) step = (short_of + beyond) / 2;
      step = std::min(step, farthest);
      now = fill_after<IsCount>(row, direction * step);
      const bool falls_short = direction * now.excess > 0;
      if (std::abs(now.excess) <= tolerance || (falls_short && step == farthest))
        return direction * step;
      (falls_short ? short_of : beyond) = step;
    }
    return direction * short_of;
  }

  /// Returns about twice the gain in the dual.
  template <bool IsCount>
  double tighten(const constraint& row, double& price) {
    check_deadline();
    const fill now = fill_after<IsCount>(row, 0);
    if (std::abs(now.excess) < 1e-6 * coefficient<IsCount>(row, 0) ||
        (now.excess < 0 && price == 0))
      return 0;
    const double rise = rise_to_fill<IsCount>(row, price, now);
    price += rise;
    for (std::size_t i = 0; i < row.members.size(); ++i) {
      edge& at = edges_[row.members[i]];
      at.level -= rise * coefficient<IsCount>(row, i) * at.step;
    }
    return rise * now.excess;
  }

  void move_fractions() {
    // Longer steps need fewer moves, and more sweeps for each.
    const double spare_sweeps = tuning::aimed_inner_sweeps - static_cast<double>(sweeps_);
    const double growth =
        last_move_ < 1e-9 * estimate_
            ? 1
            : std::clamp(std::pow(tuning::step_growth, std::min(spare_sweeps, 1.0)),
                         1 / step_scale_, tuning::longest_proximal_step / step_scale_);
    step_scale_ *= growth;
    sweeps_ = 0;
    last_move_ = 0;
    double total = 0;
    for (edge_id e = 0; e < edges_.size(); ++e) {
      if (edges_[e].step == 0) continue;
      const double move = edges_[e].level - fractions_[e];
      reduced_costs_[e] = move / edges_[e].step;
      total += std::max(reduced_costs_[e], 0.0);
      const double change = clamped(edges_[e].level) - fractions_[e];
      last_move_ += change * reduced_costs_[e];
      fractions_[e] += change;
      edges_[e] = {fractions_[e] + move * growth, edges_[e].step * growth};
    }
    for (std::uint32_t r = 0; r < rows_.size(); ++r)
      total += prices_[r] * static_cast<double>(rows_[r].limit);
    if (total >= estimate_) return;
    estimate_ = total;
    best_prices_ = prices_;
  }

  /// The weight of the fractions, scaled down until they keep to every constraint.
  [[nodiscard]] double feasible_value() const {
    std::vector<double> overload(edges_.size(), 1);
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      const double load = load_at(rows_[r], fractions_) / static_cast<double>(rows_[r].limit);
      for (const edge_id e : rows_[r].members) overload[e] = std::max(overload[e], load);
    }
    double total = 0;
    for (edge_id e = 0; e < edges_.size(); ++e)
      total += static_cast<double>(problem_->gain[e]) * fractions_[e] / overload[e];
    return total;
  }

  std::vector<edge> edges_;
  std::vector<double> reduced_costs_;
  std::vector<double> best_prices_;
  double highest_price_ = 0;
  double step_scale_ = 1;
  std::uint64_t sweeps_ = 0;                                    // since the fractions last moved
  double last_move_ = std::numeric_limits<double>::infinity();  // in the same measure as the ascent
  random_bits random_{0};
  bool has_new_rows_ = true;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
