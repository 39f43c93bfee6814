// A simplex basis as L × U, with a product-form update for each later exchange.
//
// Variable j < n is column j, and variable n + r is the slack of row r. Each basic variable takes
// the position of its pivot's row, so every solve works in place on a dense vector, and skips its
// zeros.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/base/per_thread.hpp>
#include <lodis/lp/elimination.hpp>

namespace lodis::detail {

class basis_factor {
 public:
  /// Puts `basic` in the order of the rows. A column that depends on the others gives way to a
  /// slack.
  void factorize(const sparse_lists& columns, std::vector<std::uint32_t>& basic) {
    auto& matrix = per_thread<elimination>();
    const std::uint32_t n = columns.size();
    std::vector<std::uint8_t> has_slack(basic.size());
    std::vector<std::uint32_t> structural;
    for (const std::uint32_t v : basic)
      v < n ? structural.push_back(v) : void(has_slack[v - n] = 1);
    matrix.reset(basic.size(), structural.size());
    for (std::uint32_t c = 0; c < structural.size(); ++c) {
      const sparse_lists::list entries = columns[structural[c]];
      for (std::size_t i = 0; i < entries.size; ++i)
        matrix.add(entries.indices[i], c, entries.values[i], has_slack[entries.indices[i]] != 0);
    }
    matrix.run();
    std::iota(basic.begin(), basic.end(), n);
    for (const elimination::pivot& at : matrix.pivots()) basic[at.row] = structural[at.column];
    copy_factors(matrix, has_slack);
    truncate_updates(0);
    factor_work_ = matrix.work() + 6 * (lower_.entries.nonzeros() + upper_.entries.nonzeros());
    work_ += factor_work_;
    update_work_ = 0;
  }

  /// x becomes B⁻¹ x.
  void solve(std::vector<double>& x) {
    sweep(lower_, x.data());
    sweep(upper_, x.data());
    update_work_ += sweep(updates_, x.data());
  }

  /// x becomes B⁻ᵀ x.
  void solve_transposed(std::vector<double>& x) {
    for (std::size_t k = updates_.pivots.size(); k-- > 0;) {
      const auto [r, inverse] = updates_.pivots[k];
      x[r] = (x[r] - updates_.entries[k].dot(x.data())) * inverse;
    }
    work_ += updates_.entries.nonzeros() / 2;
    update_work_ += updates_.entries.nonzeros() / 2;
    sweep(upper_by_row_, x.data());
    sweep(lower_by_row_, x.data());
  }

  /// The variable whose solved column this is takes position r. `support` lists the column's
  /// nonzeros.
  void update(std::uint32_t r, const std::vector<double>& column,
              std::span<const std::uint32_t> support) {
    for (const std::uint32_t i : support) {
      if (i != r) updates_.entries.push(i, column[i]);
    }
    updates_.entries.close();
    updates_.pivots.push_back({r, 1 / column[r]});
  }

  [[nodiscard]] std::size_t update_count() const { return updates_.pivots.size(); }

  void truncate_updates(std::size_t count) {
    updates_.pivots.resize(count);
    updates_.entries.truncate(count);
  }

  /// Have the updates cost as much as new factors would?
  [[nodiscard]] bool is_stale() const {
    return update_count() >= most_updates ||
           (update_count() >= least_updates && update_work_ > 2 * factor_work_);
  }

  work_units take_work() { return std::exchange(work_, 0); }

  /// A smaller entry of a solved vector counts as 0.
  static constexpr double noise = 1e-12;

 private:
  /// Between two factorisations. More lets rounding errors grow.
  static constexpr std::size_t most_updates = 200;
  static constexpr std::size_t least_updates = 12;

  /// For each pivot in turn: scale its entry of x, and take multiples of that from others.
  struct triangle {
    std::vector<sparse_entry> pivots;  // a row, and the inverse of its diagonal entry
    sparse_lists entries;
  };

  work_units sweep(const triangle& steps, double* x) {
    std::size_t touched = 0;
    for (std::size_t k = 0; k < steps.pivots.size(); ++k) {
      double& own = x[steps.pivots[k].index];
      if (std::abs(own) < noise) continue;
      own *= steps.pivots[k].value;
      steps.entries[k].add_to(-own, x);
      touched += 12 + steps.entries[k].size;
    }
    const work_units spent = steps.pivots.size() + touched / 2;
    work_ += spent;
    return spent;
  }

  /// The rows of `by_column`, in the order of `rows`, without those that would do nothing.
  static void transpose(const triangle& by_column, std::span<const sparse_entry> rows,
                        std::size_t row_count, triangle& by_row) {
    std::vector<std::uint32_t> position(row_count, none);
    const auto for_each_entry = [&](auto visit) {
      for (std::size_t k = 0; k < by_column.pivots.size(); ++k) {
        const sparse_lists::list entries = by_column.entries[k];
        for (std::size_t i = 0; i < entries.size; ++i)
          visit(entries.indices[i], by_column.pivots[k].index, entries.values[i]);
      }
    };
    for_each_entry([&](std::uint32_t r, std::uint32_t, double) { position[r] = 0; });
    by_row.pivots.clear();
    for (const sparse_entry& at : rows) {
      if (position[at.index] == none && at.value == 1) continue;
      position[at.index] = static_cast<std::uint32_t>(by_row.pivots.size());
      by_row.pivots.push_back(at);
    }
    by_row.entries.assign(by_row.pivots.size(), [&](auto sink) {
      for_each_entry(
          [&](std::uint32_t r, std::uint32_t c, double value) { sink(position[r], c, value); });
    });
  }

  /// The slacks that were basic come before all pivots, and those that replace a column after them.
  void copy_factors(const elimination& matrix, std::vector<std::uint8_t> is_listed) {
    const std::vector<elimination::pivot>& pivots = matrix.pivots();
    std::vector<sparse_entry> rows;
    for (const std::uint32_t r : flagged(is_listed)) rows.push_back({r, 1});
    lower_ = {};
    upper_ = {};
    for (std::size_t k = 0; k < pivots.size(); ++k) {
      rows.push_back({pivots[k].row, 1 / pivots[k].value});
      is_listed[pivots[k].row] = 1;
      const sparse_lists::list multipliers = matrix.lower()[k];
      if (multipliers.size == 0) continue;
      lower_.pivots.push_back({pivots[k].row, 1});
      for (std::size_t i = 0; i < multipliers.size; ++i)
        lower_.entries.push(multipliers.indices[i], multipliers.values[i]);
      lower_.entries.close();
    }
    for (std::size_t k = pivots.size(); k-- > 0;) {
      upper_.pivots.push_back({pivots[k].row, 1 / pivots[k].value});
      for (const auto [r, value] : matrix.upper(pivots[k].column)) upper_.entries.push(r, value);
      upper_.entries.close();
    }
    for (std::uint32_t r = 0; r < is_listed.size(); ++r) {
      if (is_listed[r] == 0) rows.push_back({r, 1});
    }
    transpose(upper_, rows, rows.size(), upper_by_row_);
    std::ranges::reverse(rows);
    for (sparse_entry& at : rows) at.value = 1;
    transpose(lower_, rows, rows.size(), lower_by_row_);
  }

  triangle lower_;
  triangle upper_;
  triangle lower_by_row_;
  triangle upper_by_row_;
  triangle updates_;
  work_units factor_work_ = 0;
  work_units update_work_ = 0;  // since the factors were made
  work_units work_ = 0;
};

}  // namespace lodis::detail
