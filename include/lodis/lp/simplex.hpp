// The LP relaxation by the dual simplex method, scaled and perturbed.
//
// A model with many more columns than rows is sifted: only the *working* columns, of least reduced
// cost, may move. The others are priced whenever that smaller LP is solved, and join it as needed.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/lp/relaxation.hpp>
#include <lodis/lp/simplex_basis.hpp>

namespace lodis::detail {

class simplex_lp final : public relaxation {
 public:
  /// It begins with the rows that are tight or priced at the start. The cut loop adds others as
  /// they break.
  simplex_lp(const indexed_model& problem, const warm_start& start)
      : relaxation(problem), n_(problem.column_count()), widest_(as_reals(problem.upper)) {
    scale_costs(problem);
    lp_.lower = basis_.value = as_reals(problem.lower);
    lp_.upper = widest_;
    std::vector<double> reduced_costs = as_reals(problem.gain());
    for (std::uint32_t r = 0; r < problem.rows.size(); ++r) {
      const row at = problem.rows[r];
      if (!start.prices.empty()) charge(at, start.prices[r], reduced_costs);
      if (start.prices.empty() || start.prices[r] != 0 || is_nearly_tight(at, start.point))
        add_row(r, at);
    }
    basis_.reduced_cost.resize(lp_.cost.size());
    for (column_id j = 0; j < n_; ++j) {
      basis_.reduced_cost[j] = -reduced_costs[j] * cost_scale_;
      if (start.point.empty() ? reduced_costs[j] > 0
                              : 2 * start.point[j] > lp_.lower[j] + lp_.upper[j])
        basis_.value[j] = lp_.upper[j];
    }
    is_working_.resize(lp_.cost.size());
    admit_columns(working_target());
  }

  [[nodiscard]] std::unique_ptr<relaxation> copy() const override {
    return std::make_unique<simplex_lp>(*this);
  }

  void add_row(std::uint32_t id, const row& added) override {
    check_deadline();
    const double scale = std::ldexp(
        1.0, -std::ilogb(static_cast<double>(std::max<weight>(added.largest_coefficient(), 1))));
    // A side that the row lacks gets a limit that no point reaches.
    double lowest = -1;
    double highest = 1;
    for (std::size_t i = 0; i < added.size(); ++i) {
      const double a = scale * static_cast<double>(added.coefficients[i]);
      all_rows_.push(added.columns[i], a);
      (a > 0 ? highest : lowest) += a * widest_[added.columns[i]];
    }
    all_rows_.close();
    rows_.push_back({id});
    row_scale_.push_back(scale);
    basis_.basic.push_back(static_cast<std::uint32_t>(lp_.cost.size()));
    basis_.edge_weight.push_back(1);
    basis_.value.push_back(0);
    lp_.cost.push_back(0);
    lp_.lower.push_back(added.has_most() ? -scale * static_cast<double>(added.most) : -highest);
    lp_.upper.push_back(added.has_least() ? -scale * static_cast<double>(added.least) : -lowest);
    stale_ = part::matrix;
    work_ += 3 * added.size();
  }

  /// A row stays unless its slack is basic.
  void remove_rows(std::span<const std::uint8_t> is_idle) override {
    std::vector<std::uint32_t> renamed = identity(lp_.cost.size());
    for (const std::uint32_t v : basis_.basic) {
      if (v >= n_ && is_idle[v - n_] != 0) renamed[v] = none;
    }
    sparse_lists kept;
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      if (renamed[n_ + r] == none) continue;
      const std::uint32_t v = renamed[n_ + r] = n_ + kept.size();
      rows_[kept.size()] = rows_[r];
      row_scale_[kept.size()] = row_scale_[r];
      for (std::vector<double>* numbers : {&lp_.lower, &lp_.upper, &basis_.value})
        (*numbers)[v] = (*numbers)[n_ + r];
      for (std::size_t i = 0; i < all_rows_[r].size; ++i)
        kept.push(all_rows_[r].indices[i], all_rows_[r].values[i]);
      kept.close();
    }
    std::size_t count = 0;
    for (std::size_t p = 0; p < basis_.basic.size(); ++p) {
      if (renamed[basis_.basic[p]] == none) continue;
      basis_.edge_weight[count] = basis_.edge_weight[p];
      basis_.basic[count++] = renamed[basis_.basic[p]];
    }
    rows_.resize(count);
    basis_.basic.resize(count);
    for (std::vector<double>* numbers : {&row_scale_, &basis_.edge_weight}) numbers->resize(count);
    for (std::vector<double>* numbers : {&lp_.lower, &lp_.upper, &lp_.cost, &basis_.value})
      numbers->resize(n_ + count);
    all_rows_ = std::move(kept);
    stale_ = part::matrix;
    work_ += 3 * all_rows_.nonzeros();
  }

  void set_bounds(const domain& bounds) override {
    for (column_id j = 0; j < n_; ++j) {
      lp_.lower[j] = static_cast<double>(bounds.lower()[j]);
      lp_.upper[j] = static_cast<double>(bounds.upper()[j]);
      if (basis_.value[j] == 0 && lp_.upper[j] == 0)
        basis_.value[j] = -1;  // so that it is at its lower bound if it opens again
    }
    stale_ = std::max(stale_, part::values);
    iterations_ = 0;
    work_ += n_;
  }

  status solve(const effort& allowed) override {
    using pivot_result = simplex_basis::pivot_result;
    const work_units end = work_ + allowed.work;
    is_infeasible_ = false;
    while (work_ < end) {
      refresh();
      const bool is_low_enough = -basis_.objective / cost_scale_ < allowed.cutoff - perturbation;
      const bool gives_up = ++iterations_ > most_iterations_per_variable * lp_.cost.size();
      const pivot_result found =
          is_low_enough || gives_up ? pivot_result::optimal : basis_.iterate(lp_);
      work_ += basis_.take_work();
      if (found == pivot_result::inaccurate || basis_.factors().is_stale()) stale_ = part::factors;
      if (found == pivot_result::pivoted || found == pivot_result::inaccurate ||
          (!gives_up && sift(found == pivot_result::infeasible)))
        continue;
      is_infeasible_ = found == pivot_result::infeasible;
      read_solution();
      return is_infeasible_ ? status::infeasible : status::solved;
    }
    estimate_ = -basis_.objective / cost_scale_;
    return status::unfinished;
  }

  node_proof prove(const domain& bounds, row_pool& pool, int128 cutoff) override {
    if (!is_infeasible_) return relaxation::prove(bounds, pool, cutoff);
    const std::vector<priced_row> ray = multipliers();
    double largest = 0;
    for (const priced_row& at : ray) largest = std::max(largest, std::abs(at.price));
    node_proof found{step_kind::refute};
    for (const auto [r, price] : ray) add_price(pool, r, price, 0x1p34 / largest, found.prices);
    return found;
  }

  std::optional<double> probe(column_id j, weight lower, weight upper) override {
    using pivot_result = simplex_basis::pivot_result;
    refresh();
    const auto position = std::ranges::find(basis_.basic, j);
    if (position == basis_.basic.end()) return std::nullopt;
    saved_ = basis_;
    const std::size_t updates = basis_.factors().update_count();
    const std::pair bounds{std::exchange(lp_.lower[j], static_cast<double>(lower)),
                           std::exchange(lp_.upper[j], static_cast<double>(upper))};
    basis_.set_basic(lp_, static_cast<std::uint32_t>(position - basis_.basic.begin()),
                     basis_.value[j]);
    pivot_result found = pivot_result::pivoted;
    for (int i = 0; i < probe_iterations && found == pivot_result::pivoted; ++i)
      found = basis_.iterate(lp_);
    const double bound = found == pivot_result::infeasible
                             ? -std::numeric_limits<double>::infinity()
                             : -basis_.objective / cost_scale_;
    std::tie(lp_.lower[j], lp_.upper[j]) = bounds;
    std::swap(static_cast<simplex_point&>(basis_), saved_);
    basis_.factors().truncate_updates(updates);
    work_ += basis_.take_work() + lp_.cost.size();
    return bound;
  }

  std::vector<priced_row> basis_row(column_id j) override {
    refresh();
    const auto position = std::ranges::find(basis_.basic, j);
    if (position == basis_.basic.end()) return {};
    basis_.compute_inverse_row(static_cast<std::uint32_t>(position - basis_.basic.begin()));
    work_ += basis_.take_work() + 2 * rows_.size();
    return multipliers();
  }

 private:
  /// The most by which the perturbed costs move the bound, in units of the gains. More breaks ties
  /// better, and weakens proofs.
  static constexpr double perturbation = 0.02;
  /// After these, a solve that cycles settles for the prices that it has.
  static constexpr std::size_t most_iterations_per_variable = 20;
  /// More makes a probe's bound closer, and slower.
  static constexpr int probe_iterations = 20;
  /// More makes iterations slower, and rounds of sifting fewer.
  static constexpr std::size_t working_columns_per_row = 3;
  static constexpr std::size_t least_working_columns = 600;

  /// What must be computed again. Each implies those before it.
  enum class part : std::uint8_t { nothing, values, factors, matrix };

  static bool is_nearly_tight(const row& at, const std::vector<double>& point) {
    const double activity = at.activity(point);
    const double margin = 0.1 * static_cast<double>(at.largest_coefficient());
    return activity > static_cast<double>(at.most) - margin ||
           activity < static_cast<double>(at.least) + margin;
  }

  void scale_costs(const model& problem) {
    cost_scale_ = 1 / typical_gain(problem);
    const double shift = std::min(
        1e-5, cost_scale_ * perturbation /
                  static_cast<double>(
                      std::min<std::size_t>(n_, 4 * std::size_t{problem.rows.size()}) + 1));
    lp_.dual_tolerance = std::clamp(shift / 100, 1e-12, 1e-7);
    random_bits random(n_);
    for (const weight gain : problem.gain())
      lp_.cost.push_back(-cost_scale_ * static_cast<double>(gain) +
                         shift * (0.1 + 0.9 * random.unit()) * (gain > 0 ? -1 : 1));
  }

  [[nodiscard]] bool is_open(column_id j) const { return lp_.lower[j] < lp_.upper[j]; }
  [[nodiscard]] std::size_t working_target() const {
    return working_columns_per_row * rows_.size() + least_working_columns;
  }

  /// Below 0 if the column is at the wrong bound.
  [[nodiscard]] double margin_of(column_id j) const {
    return basis_.value[j] >= lp_.upper[j] ? -basis_.reduced_cost[j] : basis_.reduced_cost[j];
  }

  /// So many open columns, of the least margin, become working ones; all do if few more are left.
  void admit_columns(std::size_t count) {
    std::vector<column_id> waiting;
    for (column_id j = 0; j < n_; ++j) {
      if (is_working_[j] == 0 && is_open(j)) waiting.push_back(j);
    }
    if (waiting.size() > count + working_target() / 2) {
      std::ranges::nth_element(waiting, waiting.begin() + static_cast<std::ptrdiff_t>(count), {},
                               [&](column_id j) { return std::pair(margin_of(j), j); });
      waiting.resize(count);
    }
    for (const column_id j : waiting) is_working_[j] = 1;
    stale_ = std::max(stale_, part::values);
    work_ += 5 * std::size_t{n_};
  }

  /// True if some columns had to be admitted.
  bool sift(bool is_infeasible) {
    std::size_t waiting = 0;
    std::size_t violated = 0;
    for (column_id j = 0; j < n_; ++j) {
      if (is_working_[j] != 0 || !is_open(j)) continue;
      if (waiting++ == 0) basis_.compute_prices(lp_);
      basis_.reduced_cost[j] = basis_.reduced_cost_of(lp_, j);
      violated += margin_of(j) < -lp_.dual_tolerance ? 1U : 0U;
    }
    work_ += n_ + basis_.take_work();

    if (violated == 0 && (waiting == 0 || !is_infeasible)) return false;
    admit_columns(is_infeasible ? lp_.row_columns.size()
                                : std::min(violated + rows_.size() / 2, 2 * rows_.size() + 10));
    return true;
  }

  /// The rows need the working columns that are open. They are copied again when one is missing, or
  /// a third are needless.
  void copy_working_rows() {
    std::vector<column_id> wanted;
    for (column_id j = 0; j < n_; ++j) {
      if (is_working_[j] != 0 && is_open(j)) wanted.push_back(j);
    }
    work_ += 2 * std::size_t{n_};
    if (stale_ < part::matrix && 3 * wanted.size() >= 2 * lp_.row_columns.size() &&
        std::ranges::includes(lp_.row_columns, wanted))
      return;
    lp_.row_columns = std::move(wanted);
    lp_.rows.assign(rows_.size(), [&](auto sink) {
      for (const column_id j : lp_.row_columns) {
        const sparse_lists::list entries = lp_.columns[j];
        for (std::size_t i = 0; i < entries.size; ++i)
          sink(entries.indices[i], j, entries.values[i]);
      }
    });
    work_ += 2 * lp_.rows.nonzeros();
  }

  void copy_columns() {
    lp_.columns.assign(n_, [&](auto sink) {
      for (std::uint32_t r = 0; r < all_rows_.size(); ++r) {
        for (std::size_t i = 0; i < all_rows_[r].size; ++i)
          sink(all_rows_[r].indices[i], r, all_rows_[r].values[i]);
      }
    });
    basis_.reduced_cost.resize(lp_.cost.size());
    basis_.move.resize(lp_.cost.size());
    is_working_.resize(n_);
    is_working_.resize(lp_.cost.size(), 1);
    iterations_ = 0;
    work_ += 4 * all_rows_.nonzeros();
  }

  void refresh() {
    if (stale_ == part::nothing) return;
    if (stale_ == part::matrix) copy_columns();
    copy_working_rows();
    if (stale_ >= part::factors) basis_.factorize(lp_);
    basis_.compute_prices(lp_);
    for (const column_id j : lp_.row_columns)
      basis_.reduced_cost[j] = basis_.reduced_cost_of(lp_, j);
    basis_.compute_values(lp_, is_working_);
    stale_ = part::nothing;
    work_ += basis_.take_work();
  }

  [[nodiscard]] std::vector<priced_row> multipliers() const {
    std::vector<priced_row> found;
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      if (std::abs(basis_.inverse_row()[r]) > 1e-10)
        found.push_back({rows_[r].id, basis_.inverse_row()[r] * row_scale_[r]});
    }
    return found;
  }

  void read_solution() {
    if (!is_infeasible_) basis_.compute_prices(lp_);
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      const double price = basis_.reduced_cost[n_ + r];
      rows_[r].price = std::abs(price) > 1e-13 ? price * row_scale_[r] / cost_scale_ : 0;
    }
    for (column_id j = 0; j < n_; ++j)
      point_[j] = std::clamp(basis_.value[j], lp_.lower[j], lp_.upper[j]);
    estimate_ = -basis_.objective / cost_scale_;
    work_ += n_;
  }

  std::uint32_t n_;
  std::vector<double> widest_;  // each column's upper bound in the model
  sparse_lists all_rows_;
  std::vector<double> row_scale_;
  double cost_scale_ = 1;
  bounded_lp lp_;
  simplex_basis basis_;
  simplex_point saved_;
  std::vector<std::uint8_t> is_working_;  // of each variable; every slack is
  part stale_ = part::matrix;
  bool is_infeasible_ = false;
  std::size_t iterations_ = 0;  // since the LP last changed
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
