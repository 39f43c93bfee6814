// Chvátal-Gomory cuts: a sum of inequalities, divided and rounded down, in integers.
// See Wolsey, "Integer Programming", on valid inequalities.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/arithmetic.hpp>
#include <lodis/cuts/pool.hpp>
#include <lodis/tuning.hpp>

namespace lodis::detail {

/// The fractions to cut off. An edge that is out of play for good has a negative one.
using fractional_point = std::span<const double>;

/// The distance from the point to the cut, among the edges that the point does not take whole.
/// It is 0 unless the cut is violated enough.
inline double efficacy(const constraint& row, fractional_point point) {
  double excess = -static_cast<double>(row.limit);
  double squares = 1;
  for (std::size_t i = 0; i < row.members.size(); ++i) {
    const auto a = static_cast<double>(row.coefficient(i));
    const double x = point[row.members[i]];
    excess += a * std::max(x, 0.0);
    squares += x > 1e-6 ? a * a * (x < 1 - 1e-6 ? 1 : 0.1) : 0;
  }
  return excess < tuning::least_cut_violation ? 0 : excess / std::sqrt(squares);
}

class rounder {
 public:
  explicit rounder(std::size_t edge_count) : sums_(edge_count) {}

  /// A coefficient is rounded up, at the cost of a higher limit, where that gains at the point.
  /// Nothing if the numbers are too large.
  std::optional<cut> operator()(const cut_pool& pool, std::vector<multiple> premises,
                                weight divisor, fractional_point point) {
    cut found{.premises = std::move(premises), .divisor = divisor};
    if (!std::ranges::all_of(found.premises,
                             [&](const multiple& p) { return is_small(pool[p.of]); }))
      return std::nullopt;
    for (const auto [of, times] : found.premises) add(pool[of], times, found);
    std::ranges::sort(found.members);
    std::erase_if(found.members, [&](edge_id e) {
      const weight sum = std::exchange(sums_[e], 0);
      const weight missing = divisor - sum % divisor;
      const bool rounds_up =
          missing < divisor &&
          static_cast<double>(missing) < (point[e] + 1e-7) * static_cast<double>(divisor);
      const weight coefficient = point[e] < 0 ? 0 : sum / divisor + (rounds_up ? 1 : 0);
      found.limit += rounds_up ? missing : 0;
      if (coefficient > 0) found.coefficients.push_back(coefficient);
      return coefficient == 0;
    });
    found.limit /= divisor;
    return found;
  }

  /// With a divisor and multiples below 2^20, its sums cannot overflow.
  static bool is_small(const constraint& row) {
    return row.limit < largest && (row.is_count() || std::ranges::max(row.coefficients) < largest);
  }

 private:
  static constexpr weight largest = weight{1} << 22U;

  void add(const constraint& row, weight times, cut& found) {
    check_deadline();
    found.limit += times * row.limit;
    for (std::size_t i = 0; i < row.members.size(); ++i) {
      if (sums_[row.members[i]] == 0) found.members.push_back(row.members[i]);
      sums_[row.members[i]] += times * row.coefficient(i);
    }
  }

  std::vector<weight> sums_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
