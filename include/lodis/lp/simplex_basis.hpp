// The bounded dual simplex method, with steepest-edge pricing (Forrest and Goldfarb).
//
// It minimises cost · x subject to A x + s = 0. Every variable, slacks too, lies between two finite
// bounds, so any basis is made dual feasible by putting each nonbasic one at the right bound.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/tasks.hpp>
#include <lodis/lp/basis_factor.hpp>
#include <lodis/lp/ratio_test.hpp>

namespace lodis::detail {

/// Variable j < n is column j, and variable n + r is the slack of row r.
struct bounded_lp {
  sparse_lists columns;
  /// By row. It needs only the columns that may move.
  sparse_lists rows;
  std::vector<std::uint32_t> row_columns;  ///< those that `rows` has
  std::vector<double> cost;
  std::vector<double> lower;
  std::vector<double> upper;
  double dual_tolerance = 1e-7;
};

/// All that an iteration changes, apart from the factors.
struct simplex_point {
  std::vector<std::uint32_t> basic;  ///< at each position, like the next two
  std::vector<double> edge_weight;   ///< the squared length of that row of the inverse
  std::vector<double> excess;        ///< squared: how far it is beyond a bound, or 0
  std::vector<double> value;         ///< of each variable, like the rest
  std::vector<double> reduced_cost;
  std::vector<std::int8_t>
      move;  ///< 1 at its lower bound, -1 at its upper, and 0 if it is basic or may not move
  double objective = 0;
};

class simplex_basis : public simplex_point {
 public:
  enum class pivot_result : std::uint8_t { pivoted, optimal, infeasible, inaccurate };

  [[nodiscard]] basis_factor& factors() { return factors_; }
  /// The row of the inverse at the last leaving position; after `infeasible`, signed so that the
  /// prices rise along it.
  [[nodiscard]] const std::vector<double>& inverse_row() const { return inverse_row_; }
  work_units take_work() { return std::exchange(work_, 0) + factors_.take_work(); }

  void factorize(const bounded_lp& lp) {
    std::vector<double> by_variable(lp.cost.size(), 1);
    for (std::size_t p = 0; p < basic.size(); ++p) by_variable[basic[p]] = edge_weight[p];
    factors_.factorize(lp.columns, basic);
    for (std::size_t p = 0; p < basic.size(); ++p) edge_weight[p] = by_variable[basic[p]];
  }

  /// Of the slacks, which is all that `reduced_cost_of` needs.
  void compute_prices(const bounded_lp& lp) {
    column_.resize(basic.size());
    for (std::size_t p = 0; p < basic.size(); ++p) column_[p] = -lp.cost[basic[p]];
    factors_.solve_transposed(column_);
    std::ranges::copy(column_, reduced_cost.begin() + lp.columns.size());
  }

  double reduced_cost_of(const bounded_lp& lp, std::uint32_t j) {
    work_ += 4 + lp.columns[j].size / 2;
    return lp.cost[j] + lp.columns[j].dot(reduced_cost.data() + lp.columns.size());
  }

  /// Puts each nonbasic variable at the bound that its reduced cost asks for, and computes the
  /// basic ones.
  void compute_values(const bounded_lp& lp) {
    const std::uint32_t n = lp.columns.size();
    pivot_row_.resize(value.size());
    for (std::uint32_t v = 0; v < value.size(); ++v) {
      const bool is_fixed = lp.lower[v] == lp.upper[v];
      const bool is_up = std::abs(reduced_cost[v]) > lp.dual_tolerance ? reduced_cost[v] < 0
                                                                       : value[v] >= lp.upper[v];
      value[v] = is_up ? lp.upper[v] : lp.lower[v];
      move[v] = static_cast<std::int8_t>(is_fixed ? 0 : is_up ? -1 : 1);
    }
    for (const std::uint32_t v : basic) value[v] = reduced_cost[v] = move[v] = 0;
    column_.assign(basic.size(), 0);
    for (std::uint32_t v = 0; v < value.size(); ++v) {
      if (value[v] != 0) add_variable(lp, v, -value[v], column_);
    }
    factors_.solve(column_);
    excess.resize(basic.size());
    for (std::uint32_t p = 0; p < basic.size(); ++p) set_basic(lp, p, column_[p]);
    objective = std::inner_product(value.begin(), value.begin() + n, lp.cost.begin(), 0.0);
    work_ += 4 * value.size();
  }

  void set_basic(const bounded_lp& lp, std::uint32_t p, double to) {
    const std::uint32_t v = basic[p];
    value[v] = to;
    const double beyond = std::max(lp.lower[v] - to, to - lp.upper[v]);
    excess[p] = beyond > primal_tolerance ? beyond * beyond : 0;
  }

  void compute_inverse_row(std::uint32_t p) {
    inverse_row_.assign(basic.size(), 0);
    inverse_row_[p] = 1;
    factors_.solve_transposed(inverse_row_);
  }

  /// It may shift a cost by the dual tolerance. After `inaccurate`, the basis must be factorised
  /// again.
  pivot_result iterate(bounded_lp& lp) {
    const std::uint32_t p = choose_leaving();
    if (p == none) return pivot_result::optimal;
    const std::uint32_t leaving = basic[p];
    const double sign = value[leaving] < lp.lower[leaving] ? -1 : 1;
    const double bound = sign < 0 ? lp.lower[leaving] : lp.upper[leaving];
    compute_inverse_row(p);
    compute_pivot_row(lp, p);
    const std::optional<breakpoint> entering = choose_entering(
        list_breakpoints(lp, sign), std::abs(value[leaving] - bound), lp.dual_tolerance);
    if (!entering) {
      for (double& entry : inverse_row_) entry *= -sign;
      return pivot_result::infeasible;
    }
    const std::uint32_t q = entering->variable;
    column_.assign(basic.size(), 0);
    add_variable(lp, q, 1, column_);
    factors_.solve(column_);
    const bool disagrees =
        std::abs(column_[p] - sign * move[q] * entering->rate) > 1e-6 * entering->rate;
    if (disagrees && (factors_.update_count() > 0 || std::abs(column_[p]) < smallest_rate))
      return pivot_result::inaccurate;
    if (entering->step < 0 && q < lp.columns.size())
      lp.cost[q] -= std::exchange(reduced_cost[q], 0);
    const double entering_cost = reduced_cost[q];
    take_dual_step(lp, q, sign * std::max(entering->step, 0.0));
    const double primal_step = (value[leaving] - bound) / column_[p];
    objective += entering_cost * primal_step;
    take_primal_step(lp, p, primal_step);
    value[leaving] = bound;
    reduced_cost[leaving] = -sign * std::max(entering->step, 0.0);
    move[leaving] = static_cast<std::int8_t>(lp.lower[leaving] == lp.upper[leaving] ? 0 : -sign);
    reduced_cost[q] = move[q] = 0;
    basic[p] = q;
    set_basic(lp, p, value[q] + primal_step);
    factors_.update(p, column_, support_);
    count_in(&task_context::counters::lp_iterations);
    return pivot_result::pivoted;
  }

 private:
  static constexpr double primal_tolerance = 1e-8;
  /// A smaller entry of the pivot row is never the pivot.
  static constexpr double smallest_rate = 1e-8;

  void add_variable(const bounded_lp& lp, std::uint32_t v, double factor, std::vector<double>& to) {
    if (v >= lp.columns.size()) return void(to[v - lp.columns.size()] += factor);
    lp.columns[v].add_to(factor, to.data());
    work_ += 4 + lp.columns[v].size / 2;
  }

  std::uint32_t choose_leaving() {
    check_deadline();
    std::uint32_t best = none;
    double highest = 0;
    for (std::uint32_t p = 0; p < excess.size(); ++p) {
      if (excess[p] <= highest * edge_weight[p]) continue;
      highest = excess[p] / edge_weight[p];
      best = p;
    }
    work_ += 200 + 3 * excess.size();
    return best;
  }

  /// Lists its entries for the variables that may move.
  void compute_pivot_row(const bounded_lp& lp, std::uint32_t p) {
    row_entries_.resize(std::max(row_entries_.size(), lp.row_columns.size() + basic.size() + 1));
    // Written without branches, which would be mispredicted half the time.
    std::size_t count = 0;
    const auto take = [&, listed = row_entries_.data(), moves = move.data()](std::uint32_t v,
                                                                             double entry) {
      listed[count] = {v, entry};
      count += entry * moves[v] != 0 ? 1 : 0;
    };
    support_.clear();
    std::size_t entries = 0;
    edge_weight[p] = 0;
    for (std::uint32_t r = 0; r < inverse_row_.size(); ++r) {
      if (std::abs(inverse_row_[r]) < basis_factor::noise) continue;
      edge_weight[p] += inverse_row_[r] * inverse_row_[r];
      lp.rows[support_.emplace_back(r)].add_to(inverse_row_[r], pivot_row_.data());
      entries += lp.rows[r].size;
      take(lp.columns.size() + r, inverse_row_[r]);
    }
    if (entries > lp.row_columns.size()) {
      for (const std::uint32_t j : lp.row_columns) take(j, std::exchange(pivot_row_[j], 0));
    } else {
      for (const std::uint32_t r : support_) {
        for (const std::uint32_t j : std::span(lp.rows[r].indices, lp.rows[r].size))
          take(j, std::exchange(pivot_row_[j], 0));
      }
    }
    row_entry_count_ = count;
    work_ +=
        entries / 2 + 10 * support_.size() + std::min(entries, lp.row_columns.size()) + 4 * count;
  }

  std::span<breakpoint> list_breakpoints(const bounded_lp& lp, double sign) {
    breakpoints_.resize(std::max(breakpoints_.size(), row_entry_count_ + 1));
    std::size_t count = 0;
    for (const auto [v, entry] : std::span(row_entries_).first(row_entry_count_)) {
      breakpoints_[count].variable = v;
      breakpoints_[count].rate = sign * entry * move[v];
      count += breakpoints_[count].rate > smallest_rate ? 1U : 0U;
    }
    for (breakpoint& at : std::span(breakpoints_).first(count)) {
      at.step = reduced_cost[at.variable] * move[at.variable] / at.rate;
      at.range = lp.upper[at.variable] - lp.lower[at.variable];
    }
    return std::span(breakpoints_).first(count);
  }

  /// A variable whose reduced cost changes its sign flips to its other bound.
  void take_dual_step(const bounded_lp& lp, std::uint32_t entering, double step) {
    flipped_.clear();
    for (const auto [v, entry] : std::span(row_entries_).first(row_entry_count_)) {
      const double before = std::exchange(reduced_cost[v], reduced_cost[v] - step * entry);
      if (reduced_cost[v] * move[v] >= -lp.dual_tolerance || v == entering) continue;
      const double change = move[v] * (lp.upper[v] - lp.lower[v]);
      value[v] = move[v] > 0 ? lp.upper[v] : lp.lower[v];
      move[v] = static_cast<std::int8_t>(-move[v]);
      objective += before * change;
      flipped_.resize(basic.size());
      add_variable(lp, v, change, flipped_);
    }
    if (flipped_.empty()) return;
    factors_.solve(flipped_);
    for (std::uint32_t p = 0; p < basic.size(); ++p) {
      if (flipped_[p] != 0) set_basic(lp, p, value[basic[p]] - flipped_[p]);
    }
    work_ += 2 * basic.size();
  }

  /// Moves the basic variables along the entering column, and updates their edge weights.
  void take_primal_step(const bounded_lp& lp, std::uint32_t leaving, double step) {
    constexpr double least_edge_weight = 1e-4;
    std::vector<double>& products =
        inverse_row_;  // of each row of the inverse with the leaving one
    factors_.solve(products);
    const double inverse_pivot = 1 / column_[leaving];
    const double leaving_weight = edge_weight[leaving];
    support_.clear();
    for (std::uint32_t p = 0; p < basic.size(); ++p) {
      if (std::abs(column_[p]) < basis_factor::noise) continue;
      set_basic(lp, support_.emplace_back(p), value[basic[p]] - step * column_[p]);
      const double ratio = column_[p] * inverse_pivot;
      edge_weight[p] = std::max(edge_weight[p] + ratio * (ratio * leaving_weight - 2 * products[p]),
                                least_edge_weight);
    }
    edge_weight[leaving] =
        std::max(leaving_weight * inverse_pivot * inverse_pivot, least_edge_weight);
    work_ += 10 * support_.size();
  }

  basis_factor factors_;
  std::vector<double> inverse_row_;
  std::vector<double> pivot_row_;  // 0 between two iterations
  std::vector<sparse_entry> row_entries_;
  std::size_t row_entry_count_ = 0;
  std::vector<breakpoint> breakpoints_;
  std::vector<double> column_;
  std::vector<double> flipped_;
  std::vector<std::uint32_t> support_;
  work_units work_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
