// Lagrangian decomposition (Guignard and Kim), solved by the volume algorithm.
//
// The rows outside the blocks take prices as in the LP. What is left of a column's gain is shared
// among its blocks, and each finds its heaviest set under its shares:
//
//     optimum <= Σ price × limit + Σ heaviest(shares) + what the columns in no block gain
//
// With the best prices and shares this is never weaker than the LP, and for budgets it is stronger.
// The running average of the blocks' answers tends to a fractional optimum.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <lodis/lp/blocks.hpp>
#include <lodis/lp/sparse_lists.hpp>
#include <lodis/lp/volume.hpp>

namespace lodis::detail {

class lagrangian_relaxation final : public relaxation {
 public:
  lagrangian_relaxation(shared_model problem, std::vector<block> blocks, const warm_start& start,
                        bool checked)
      : relaxation(*problem),
        problem_(std::move(problem)),
        blocks_(std::move(blocks)),
        checked_(checked),
        typical_gain_(typical_gain(*problem_)),
        sharers_(problem_->column_count()),
        lower_(problem_->lower),
        upper_(problem_->upper),
        remainders_(sharers_.size()),
        answer_(sharers_.size()) {
    const std::vector<double> prices =
        start.prices.empty() ? std::vector<double>(problem_->rows.size()) : start.prices;
    if (!start.point.empty()) point_ = start.point;
    const std::vector<std::uint32_t> block_of = blocks_of_rows();
    add_share_multipliers(block_of, prices);
    for (std::uint32_t r = 0; r < block_of.size(); ++r) {
      if (block_of[r] == none) add_priced_row(r, problem_->rows[r], prices[r]);
    }
  }

  [[nodiscard]] std::unique_ptr<relaxation> copy() const override {
    return std::make_unique<lagrangian_relaxation>(*this);
  }
  void add_row(std::uint32_t id, const row& added) override { add_priced_row(id, added, 0); }

  void set_bounds(const domain& bounds) override {
    lower_ = bounds.lower();
    upper_ = bounds.upper();
    is_stale_ = true;
  }

  status solve(const effort& allowed) override {
    if (std::exchange(is_stale_, false)) list_open_parts();
    for (std::uint32_t i = 0; i < steps_per_pass * allowed.passes &&
                              volume_.best_value() >= allowed.cutoff && !volume_.has_converged();
         ++i) {
      const double best = std::isfinite(volume_.best_value()) ? volume_.best_value() : 0;
      const double gap =
          std::min(best - allowed.cutoff + 1, widest_gap * std::abs(best) + typical_gain_);
      const double value = evaluate(volume_.trial(gap));
      const double newest = volume_.update(value, subgradient_);
      for (const column_id j : open_) point_[j] += newest * (answer_[j] - point_[j]);
    }
    estimate_ = volume_.best_value();
    for (std::size_t r = 0; r < rows_.size(); ++r) rows_[r].price = volume_.best()[first_row_ + r];
    return status::solved;
  }

  /// Each block gives an inequality: its shares, against its heaviest set. Columns that no solution
  /// above the cutoff takes are lifted in it, so that their reduced costs fix them.
  node_proof prove(const domain& bounds, row_pool& pool, int128 cutoff) override {
    node_proof found = relaxation::prove(bounds, pool, cutoff);
    subtract_prices(volume_.best());
    const double excess = estimate_ - static_cast<double>(cutoff + problem_->units.divisor) + 1e-3;
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
      compute_shares(b, volume_.best(), 0);
      std::vector<weight> values = values_;
      compute_shares(b, volume_.best(), excess);
      if (excess > 0 && cutoff > minus_infinity) open_blocks_[b].lift(values, values_, work_);
      if (std::ranges::all_of(values, [](weight value) { return value == 0; })) continue;
      found.prices.push_back(found.derived.emplace_back(
          multiple{upper_side(pool.add(open_blocks_[b].inequality_for(values, work_)))}));
    }
    return found;
  }

 private:
  static constexpr double infinity = std::numeric_limits<double>::infinity();
  /// Of the volume algorithm, for each pass that an LP would get.
  static constexpr std::uint32_t steps_per_pass = 4;
  /// Steps aim at the cutoff, but no more than this share of the bound below it.
  static constexpr double widest_gap = 0.003;
  /// How far shares move beside prices, over the column's gain.
  static constexpr double share_step = 0.5;

  [[nodiscard]] double size_of_gain(column_id j) const {
    return problem_->gain()[j] == 0 ? typical_gain_
                                    : std::abs(static_cast<double>(problem_->gain()[j]));
  }

  /// For each row, the block that implies it, or `none`.
  [[nodiscard]] std::vector<std::uint32_t> blocks_of_rows() const {
    std::vector<std::uint32_t> of_rule(problem_->rules.size(), none);
    std::vector<std::uint32_t> of_row(problem_->rows.size(), none);
    for (std::uint32_t b = 0; b < blocks_.size(); ++b)
      (blocks_[b].budget != none ? of_row[blocks_[b].budget] : of_rule[blocks_[b].rule]) = b;
    for (std::uint32_t r = 0; r < of_row.size(); ++r) {
      const row at = problem_->rows[r];
      if (of_row[r] == none && at.source.rule != none && !at.has_least())
        of_row[r] = of_rule[at.source.rule];
    }
    return of_row;
  }

  /// A column in several blocks gives each an equal share, plus a multiplier. Those sum to 0, and
  /// begin at what it pays to the block's own rows.
  void add_share_multipliers(std::span<const std::uint32_t> block_of,
                             const std::vector<double>& prices) {
    const jagged own_rows = bucketed(blocks_.size(), [&](auto sink) {
      for (std::uint32_t r = 0; r < block_of.size(); ++r) {
        if (block_of[r] != none) sink(block_of[r], r);
      }
    });
    for (const block& own : blocks_) {
      for (const column_id j : own.columns(*problem_)) ++sharers_[j];
    }
    std::vector<double> paid(sharers_.size());
    std::vector<double> paid_in_all(paid.size());
    std::vector<sparse_entry> shares;
    for (std::uint32_t b = 0; b < blocks_.size(); ++b) {
      for (const std::uint32_t r : own_rows[b]) charge(problem_->rows[r], -prices[r], paid);
      for (const column_id j : blocks_[b].columns(*problem_)) {
        multiplier_of_.items.push_back(sharers_[j] > 1 ? static_cast<std::uint32_t>(shares.size())
                                                       : none);
        if (sharers_[j] > 1) shares.push_back({j, paid[j]});
        paid_in_all[j] += std::exchange(paid[j], 0);
      }
      multiplier_of_.close();
    }
    for (const auto [j, share] : shares)
      volume_.add_multiplier(share - paid_in_all[j] / sharers_[j], share_step * size_of_gain(j),
                             -infinity, infinity);
    first_row_ = shares.size();
  }

  void add_priced_row(std::uint32_t id, const row& added, double price) {
    rows_.push_back({id, price});
    priced_rows_.push_back(added);
    double squares = 0;
    double gains = 0;
    for (std::size_t i = 0; i < added.size(); ++i) {
      squares += std::pow(static_cast<double>(added.coefficients[i]), 2);
      gains += size_of_gain(added.columns[i]);
    }
    volume_.add_multiplier(price, gains / static_cast<double>(added.size()) / squares,
                           added.has_least() ? -infinity : 0, added.has_most() ? infinity : 0);
    is_stale_ = true;
  }

  void list_open_parts() {
    volume_.forget_value();
    subgradient_.assign(volume_.size(), 0);
    open_.clear();
    for (column_id j = 0; j < lower_.size(); ++j) {
      if (lower_[j] < upper_[j]) open_.push_back(j);
      point_[j] =
          std::clamp(point_[j], static_cast<double>(lower_[j]), static_cast<double>(upper_[j]));
    }
    fixed_gain_ = 0;
    for (column_id j = 0; j < lower_.size(); ++j)
      fixed_gain_ +=
          lower_[j] == upper_[j] ? static_cast<double>(problem_->gain()[j]) * point_[j] : 0;
    open_blocks_ = mapped(
        blocks_, [&](const block& own) { return open_block(*problem_, own, lower_, upper_); });
    open_rows_.truncate(0);
    used_.assign(priced_rows_.size(), 0);
    for (std::uint32_t r = 0; r < priced_rows_.size(); ++r) {
      const row at = priced_rows_[r];
      for (std::size_t i = 0; i < at.size(); ++i) {
        const column_id j = at.columns[i];
        lower_[j] < upper_[j]
            ? open_rows_.push(j, static_cast<double>(at.coefficients[i]))
            : void(used_[r] += static_cast<double>(at.coefficients[i] * lower_[j]));
      }
      open_rows_.close();
    }
    work_ += 4 * problem_->size();
  }

  void subtract_prices(std::span<const double> multipliers) {
    check_deadline();
    for (const column_id j : open_) remainders_[j] = static_cast<double>(problem_->gain()[j]);
    for (std::uint32_t r = 0; r < open_rows_.size(); ++r)
      open_rows_[r].add_to(-multipliers[first_row_ + r], remainders_.data());
    work_ += 6 * open_.size() + 2 * open_rows_.nonzeros() + 10 * multipliers.size();
  }

  /// The block's shares, each with `extra`, as whole multiples of 1 / denominator.
  void compute_shares(std::size_t b, std::span<const double> multipliers, double extra) {
    const std::vector<open_block::item>& items = open_blocks_[b].items();
    const double most =
        static_cast<double>(max_total_weight) / static_cast<double>(2 * items.size() + 2);
    values_.clear();
    for (const open_block::item& at : items) {
      const std::uint32_t own = multiplier_of_[b][at.position];
      const double share = own == none
                               ? remainders_[at.column]
                               : remainders_[at.column] / sharers_[at.column] + multipliers[own];
      const double scaled = (share + extra) * static_cast<double>(problem_->units.denominator);
      values_.push_back(scaled > 0 ? static_cast<weight>(std::min(scaled, most)) + 1 : 0);
    }
  }

  /// Returns the bound at these multipliers, and leaves its point and subgradient.
  double evaluate(std::span<const double> multipliers) {
    subtract_prices(multipliers);
    double value = fixed_gain_;
    for (const column_id j : open_) {
      answer_[j] =
          sharers_[j] > 0 ? 0 : static_cast<double>(remainders_[j] > 0 ? upper_[j] : lower_[j]);
      value += answer_[j] * remainders_[j];
    }
    std::fill_n(subgradient_.begin(), first_row_, 0);
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
      compute_shares(b, multipliers, 0);
      value += static_cast<double>(open_blocks_[b].heaviest(values_, chosen_, checked_, work_)) /
               static_cast<double>(problem_->units.denominator);
      for (const std::uint32_t i : chosen_) {
        const open_block::item& at = open_blocks_[b].items()[i];
        answer_[at.column] += 1.0 / sharers_[at.column];
        if (sharers_[at.column] > 1) subgradient_[multiplier_of_[b][at.position]] = 1;
      }
    }
    for (std::size_t b = 0; b < blocks_.size() && first_row_ > 0; ++b) {
      for (const open_block::item& at : open_blocks_[b].items()) {
        if (sharers_[at.column] > 1)
          subgradient_[multiplier_of_[b][at.position]] -= answer_[at.column];
      }
    }
    for (std::uint32_t r = 0; r < open_rows_.size(); ++r)
      value += price_row(r, multipliers[first_row_ + r]);
    return value;
  }

  /// Sets the row's subgradient, and returns what its room costs.
  double price_row(std::uint32_t r, double price) {
    const double least = static_cast<double>(priced_rows_[r].least) - used_[r];
    const double most = static_cast<double>(priced_rows_[r].most) - used_[r];
    const double activity = open_rows_[r].dot(answer_.data());
    const double limit = price > 0 ? most
                         : price < 0
                             ? least
                             : std::clamp(activity, priced_rows_[r].has_least() ? least : most,
                                          priced_rows_[r].has_most() ? most : least);
    subgradient_[first_row_ + r] = limit - activity;
    return price * limit;
  }

  shared_model problem_;
  std::vector<block> blocks_;
  bool checked_;
  double typical_gain_;
  std::vector<std::uint32_t> sharers_;  // of each column: how many blocks hold it
  jagged multiplier_of_;                // each column of each block, if it is shared
  std::size_t first_row_ = 0;           // the rows' multipliers follow the shares'
  row_list priced_rows_;
  volume_algorithm volume_;
  std::vector<weight> lower_;
  std::vector<weight> upper_;
  bool is_stale_ = true;  // are the next five?
  std::vector<column_id> open_;
  std::vector<open_block> open_blocks_;
  sparse_lists open_rows_;
  std::vector<double> used_;  // of each row, by the fixed columns
  double fixed_gain_ = 0;
  std::vector<double> remainders_;  // each gain, less the prices
  std::vector<double> answer_;      // the mean of the blocks' answers for each column
  std::vector<double> subgradient_;
  std::vector<weight> values_;
  std::vector<std::uint32_t> chosen_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
