// Separation of zero-half cuts, which include those of odd sets and odd cycles, by Gaussian
// elimination modulo 2 (Koster, Zymolka and Kutschka).
//
// Half a sum of inequalities rounds down by a half if its limit is odd. That cuts off the point if
// their slacks, and the distances to a whole number of the edges with odd sums, add up to less
// than 1.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/sort.hpp>
#include <lodis/cuts/rounding.hpp>

namespace lodis::detail {

class zero_half_separator {
 public:
  zero_half_separator(const cut_pool& pool, std::span<const std::uint32_t> ids,
                      fractional_point point)
      : point_(point) {
    for (const std::uint32_t id : ids) add_row(pool[id], id);
  }

  /// Returns sets of inequalities to add up and halve.
  std::vector<std::vector<std::uint32_t>> run(random_bits& random) && {
    const std::vector<weight> keys = mapped(columns_, [&](const column& own) {
      return static_cast<weight>(1e6 * (own.distance + 0.1 * random.unit()));
    });
    for (sum& row : sums_) extract_cut(row);
    for (const std::uint32_t c : by_descending(keys)) eliminate(c);
    return std::move(found_);
  }

 private:
  struct sum {
    std::vector<std::uint32_t> premises;
    std::vector<std::uint32_t> odd_columns{};
    double slack = 0;
    bool is_odd = false;
  };
  struct column {
    double distance;
    std::vector<std::uint32_t> sums{};  // that have it, or had
  };

  static constexpr double most_slack = 1 - 2 * tuning::least_cut_violation;

  void add_row(const constraint& row, std::uint32_t id) {
    check_deadline();
    sum own{
        .premises = {id}, .slack = static_cast<double>(row.limit), .is_odd = row.limit % 2 == 1};
    for (std::size_t i = 0; i < row.members.size(); ++i)
      own.slack -= static_cast<double>(row.coefficient(i)) * std::max(point_[row.members[i]], 0.0);
    if (own.slack >= most_slack) return;
    own.slack = std::max(own.slack, 0.0);
    for (std::size_t i = 0; i < row.members.size(); ++i) {
      const double x = point_[row.members[i]];
      if (row.coefficient(i) % 2 == 0 || x <= 0) continue;
      own.is_odd = own.is_odd != (x > 0.5);
      if (std::min(x, 1 - x) < 1e-3) continue;
      const std::uint32_t c = own.odd_columns.emplace_back(column_of_.number(row.members[i]));
      if (c == columns_.size()) columns_.push_back({std::min(x, 1 - x)});
      columns_[c].sums.push_back(static_cast<std::uint32_t>(sums_.size()));
    }
    std::ranges::sort(own.odd_columns);
    sums_.push_back(std::move(own));
  }

  /// A sum that gives a cut takes no further part.
  void extract_cut(sum& row) {
    double slack = row.slack;
    for (const std::uint32_t c : row.odd_columns) slack += columns_[c].distance;
    if (!row.is_odd || slack >= most_slack) return;
    found_.push_back(std::move(row.premises));
    row = {};
  }

  void toggle(std::vector<std::uint32_t>& set, const std::vector<std::uint32_t>& others) {
    scratch_.clear();
    std::ranges::set_symmetric_difference(set, others, std::back_inserter(scratch_));
    std::swap(set, scratch_);
  }

  /// The sum of least slack cancels the column in the others, and then pays for it itself.
  void eliminate(std::uint32_t c) {
    check_deadline();
    std::vector<std::uint32_t> having = std::move(columns_[c].sums);
    std::ranges::sort(having);
    having.erase(std::unique(having.begin(), having.end()), having.end());
    std::erase_if(having, [&](std::uint32_t s) {
      return !std::ranges::binary_search(sums_[s].odd_columns, c);
    });
    if (having.empty()) return;
    const std::uint32_t chosen = std::ranges::min(having, {}, [&](std::uint32_t s) {
      return sums_[s].slack +
             0.002 * static_cast<double>(sums_[s].odd_columns.size() + sums_[s].premises.size());
    });
    sum& pivot = sums_[chosen];
    for (const std::uint32_t s : having) {
      if (s != chosen) add_pivot(s, pivot);
    }
    std::erase(pivot.odd_columns, c);
    pivot.slack += columns_[c].distance;
    if (pivot.slack >= most_slack) pivot = {};
  }

  void add_pivot(std::uint32_t s, const sum& pivot) {
    sum& row = sums_[s];
    toggle(row.odd_columns, pivot.odd_columns);
    toggle(row.premises, pivot.premises);
    row.slack += pivot.slack;
    row.is_odd = row.is_odd != pivot.is_odd;
    if (row.slack >= most_slack || row.premises.size() > tuning::most_halved_rows) {
      row = {};
      return;
    }
    for (const std::uint32_t c : pivot.odd_columns) columns_[c].sums.push_back(s);
    extract_cut(row);
  }

  fractional_point point_;
  scratch_map column_of_;
  std::vector<column> columns_;
  std::vector<sum> sums_;
  std::vector<std::vector<std::uint32_t>> found_;
  std::vector<std::uint32_t> scratch_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
