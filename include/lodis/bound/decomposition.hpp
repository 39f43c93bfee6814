// Lagrangian decomposition (Guignard and Kim), solved by the volume algorithm (Barahona and Anbil).
//
// Constraints take prices as in the LP. What is left of an edge's weight is shared among its
// subproblems, and each is asked for its heaviest set under its shares:
//
//     optimum <= Σ price × limit + Σ heaviest(shares) + Σ max(0, what no subproblem shares)
//
// With the best prices and shares this is never weaker than the LP, and for budgets it is stronger.
// The volume algorithm steps from the best point so far along a running average of subgradients;
// the same average of the subproblems' answers tends to a fractional optimum.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <lodis/bound/linear_relaxation.hpp>
#include <lodis/bound/volume.hpp>

namespace lodis::detail {

class decomposition final : public relaxation {
 public:
  /// Starts from the LP's prices. Those of a subproblem's own constraints become its shares.
  /// `target` is the value of some solution. The rows from `first_guess` on are not true.
  decomposition(const model& problem, std::vector<std::uint32_t> subproblems,
                const linear_relaxation& start, std::uint32_t first_guess, bool checked)
      : relaxation(problem),
        subproblems_(std::move(subproblems)),
        denominator_(price_denominator(problem)),
        checked_(checked),
        decisions_(problem.edge_count(), decision::open),
        sharers_(problem.edge_count()),
        point_(problem.edge_count()) {
    for (const std::uint32_t s : subproblems_) {
      for (const edge_id e : problem.subproblem_edges[s]) ++sharers_[e];
    }
    add_share_multipliers(start);
    std::vector<std::uint8_t> is_used(problem.subproblems.size());
    for (const std::uint32_t s : subproblems_) is_used[s] = 1;
    for (std::uint32_t r = 0; r < first_guess; ++r) {
      const constraint row = start.rows()[r];
      if (row.subproblem == none || is_used[row.subproblem] == 0) add_row(row, start.prices()[r]);
    }
    std::ranges::copy(start.fractions(), fractions_.begin());
    estimate_ = std::numeric_limits<double>::infinity();
  }

  /// Steps aim at this value of some solution.
  void aim_at(weight value) { target_ = static_cast<double>(value); }

  void improve(std::uint64_t passes) override {
    for (std::uint64_t i = 0; i < passes; ++i) {
      if (!is_diving_ && std::isfinite(estimate_))
        gap_ = std::max(estimate_ - target_, 1e-6 * target_);
      const double value = evaluate(volume_.trial(gap_), nullptr);
      const double share = volume_.update(value, subgradient_);
      for (edge_id e = 0; e < point_.size(); ++e)
        fractions_[e] += share * (point_[e] - fractions_[e]);
      estimate_ = volume_.best_value();
    }
    std::ranges::copy(volume_.best().subspan(first_row_), prices_.begin());
  }

  [[nodiscard]] bool has_converged() const override { return volume_.has_converged(); }

  proved_bound prove() override {
    proof_builder builder(*problem_, denominator_);
    evaluate(volume_.best(), &builder);
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      if (prices_[r] > 0) builder.add(rows_[r], prices_[r]);
    }
    return std::move(builder).finish();
  }

  void add_cut(const constraint& cut) override {
    add_row(cut, 0);
    volume_.lengthen_steps();
  }
  void drop_idle_cuts() override {}

  [[nodiscard]] std::unique_ptr<relaxation> copy() const override {
    return std::make_unique<decomposition>(*this);
  }

  void fix(std::span<const decision> decisions) override {
    std::ranges::copy(decisions, decisions_.begin());
    is_diving_ = true;
    volume_.forget_value();
  }

 private:
  void add_row(const constraint& row, double price) {
    rows_.push_back(row);
    prices_.push_back(price);
    double squares = 0;
    double gains = 0;
    for (std::size_t i = 0; i < row.members.size(); ++i) {
      squares += std::pow(static_cast<double>(row.coefficient(i)), 2);
      gains += static_cast<double>(problem_->gain[row.members[i]]);
    }
    volume_.add_multiplier(price, gains / static_cast<double>(row.members.size()) / squares, true);
    subgradient_.push_back(0);
  }

  /// An edge in several subproblems gives each an equal share, plus a multiplier. Those sum to 0.
  void add_share_multipliers(const linear_relaxation& start) {
    const jagged own_rows = bucketed(problem_->subproblems.size(), [&](auto sink) {
      for (std::uint32_t r = 0; r < start.rows().size(); ++r) {
        if (start.rows()[r].subproblem != none) sink(start.rows()[r].subproblem, r);
      }
    });
    std::vector<double> paid(problem_->edge_count());
    std::vector<double> paid_in_all(paid.size());
    std::vector<double> shares;
    for (const std::uint32_t s : subproblems_) {
      for (const std::uint32_t r : own_rows[s]) charge(start.rows()[r], -start.prices()[r], paid);
      for (const edge_id e : problem_->subproblem_edges[s]) {
        paid_in_all[e] += paid[e];
        if (sharers_[e] > 1) shares.push_back(paid[e]);
        if (sharers_[e] > 1) shared_.push_back(e);
        paid[e] = 0;
      }
    }
    for (std::size_t i = 0; i < shared_.size(); ++i) {
      const edge_id e = shared_[i];
      volume_.add_multiplier(shares[i] - paid_in_all[e] / sharers_[e],
                             tuning::share_step * static_cast<double>(problem_->gain[e]), false);
    }
    first_row_ = shared_.size();
    subgradient_.resize(first_row_);
  }

  /// Returns the bound at these multipliers, and leaves its point and subgradient.
  double evaluate(std::span<const double> multipliers, proof_builder* proof) {
    const auto prices = multipliers.subspan(first_row_);
    double value = 0;
    remainders_.assign(problem_->gain.begin(), problem_->gain.end());
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      charge(rows_[r], prices[r], remainders_);
      value += prices[r] * static_cast<double>(rows_[r].limit);
    }
    for (edge_id e = 0; e < point_.size(); ++e) {
      const bool pays = decisions_[e] == decision::open && sharers_[e] == 0 && remainders_[e] > 0;
      point_[e] = pays || decisions_[e] == decision::taken ? 1 : 0;
      value += point_[e] * remainders_[e];
    }
    std::size_t next_share = 0;
    for (const std::uint32_t s : subproblems_)
      value += solve_subproblem(s, multipliers, next_share, proof);
    for (std::size_t i = 0; i < shared_.size(); ++i) {
      const bool is_open = decisions_[shared_[i]] == decision::open;
      subgradient_[i] = is_open ? subgradient_[i] - point_[shared_[i]] : 0;
    }
    for (std::uint32_t r = 0; r < rows_.size(); ++r)
      subgradient_[first_row_ + r] =
          static_cast<double>(rows_[r].limit) - load_at(rows_[r], point_);
    return value;
  }

  /// Returns a bound on its open edges' shares. Marks its answer in the point and the subgradient.
  double solve_subproblem(std::uint32_t s, std::span<const double> multipliers,
                          std::size_t& next_share, proof_builder* proof) {
    const edge_span edges = problem_->subproblem_edges[s];
    const std::size_t first_share = next_share;
    offered_.clear();
    shares_.clear();
    for (const edge_id e : edges) {
      double share = remainders_[e];
      if (sharers_[e] > 1) share = share / sharers_[e] + multipliers[next_share++];
      if (share <= 0 || decisions_[e] != decision::open) continue;
      offered_.push_back(e);
      const double scaled = std::ceil(share * static_cast<double>(denominator_));
      shares_.push_back(std::min(problem_->gain[e] * denominator_,
                                 static_cast<weight>(std::min(scaled, 0x1p61))));
    }
    const weight forced = is_diving_ ? force_taken(edges) : 0;
    const auto& [rule, vertex, is_opaque, seems_to_count] = problem_->subproblems[s];
    const weight bound = heaviest_in(rule, vertex, offered_, shares_, answer_);
    if (checked_ && !rule.accepts(answer_))
      fail<invalid_oracle>("the weighted oracle of ", the_vertex(vertex),
                           " chose a set that the vertex rejects");
    if (proof != nullptr && !offered_.empty())
      proof->add_whole({offered_, shares_, bound, vertex}, 1);

    for (const edge_id e : answer_) {
      if (decisions_[e] == decision::open) point_[e] += 1.0 / sharers_[e];
    }
    if (next_share != first_share) mark_answer(first_share, next_share);
    return static_cast<double>(bound - forced) / static_cast<double>(denominator_);
  }

  void mark_answer(std::size_t first_share, std::size_t last_share) {
    is_answered_.resize(point_.size());
    for (const edge_id e : answer_) is_answered_[e] = 1;
    for (std::size_t i = first_share; i < last_share; ++i)
      subgradient_[i] = is_answered_[shared_[i]];
    for (const edge_id e : answer_) is_answered_[e] = 0;
  }

  /// Offers the taken edges, each heavier than all the open ones together. Returns their weight.
  weight force_taken(edge_span edges) {
    const weight open_weight = std::reduce(shares_.begin(), shares_.end());
    for (const edge_id e : edges) {
      if (decisions_[e] == decision::taken) offered_.push_back(e);
    }
    const weight count = std::ssize(offered_) - std::ssize(shares_);
    if (count == 0) return 0;
    const weight each = std::min(open_weight + 1, (max_total_weight - open_weight) / count);
    shares_.resize(offered_.size(), each);
    return count * each;
  }

  std::vector<std::uint32_t> subproblems_;
  weight denominator_;
  bool checked_;
  bool is_diving_ = false;
  double target_ = 0;
  double gap_ = 0;
  std::vector<decision> decisions_;
  std::vector<std::uint32_t> sharers_;  // of each edge: how many subproblems hold it
  std::vector<edge_id> shared_;         // the edge of each multiplier before `first_row_`
  std::size_t first_row_ = 0;
  volume_algorithm volume_;

  std::vector<double> remainders_;  // each weight, less the prices
  std::vector<double> point_;       // the mean of the answers that hold each edge
  std::vector<double> subgradient_;
  std::vector<edge_id> offered_;
  std::vector<weight> shares_;
  std::vector<edge_id> answer_;
  std::vector<std::uint8_t> is_answered_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
