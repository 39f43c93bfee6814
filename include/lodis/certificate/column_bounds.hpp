// The bounds of the columns at one step of a proof, and the changes that led there.
#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/int128.hpp>
#include <lodis/certificate/certificate.hpp>
#include <lodis/model/integer_program.hpp>

namespace lodis::detail {

class column_bounds {
 public:
  using terms = std::span<const inequality::term>;

  struct range {
    weight lower;
    weight upper;

    [[nodiscard]] bool is_open() const { return lower < upper; }
    /// The most that `factor` times the column can be.
    [[nodiscard]] int128 highest(int128 factor) const {
      return factor * (factor > 0 ? upper : lower);
    }
    [[nodiscard]] int128 lowest(int128 factor) const {
      return factor * (factor > 0 ? lower : upper);
    }
  };

  struct change {
    column_id column;
    range before;
    range after;
  };

  explicit column_bounds(const integer_program& stated) : ranges_(stated.column_count()) {
    for (column_id j = 0; j < ranges_.size(); ++j) ranges_[j] = {stated.lower[j], stated.upper[j]};
  }

  [[nodiscard]] std::size_t size() const { return ranges_.size(); }
  const range& operator[](column_id j) const { return ranges_[j]; }
  [[nodiscard]] std::span<const change> changes() const { return changes_; }

  void narrow(column_id j, range to) { changes_.push_back({j, std::exchange(ranges_[j], to), to}); }

  void undo_to(std::size_t count) {
    for (; changes_.size() > count; changes_.pop_back())
      ranges_[changes_.back().column] = changes_.back().before;
  }

  /// Narrows each column as far as `sign` × Σ terms <= limit implies. False, with no change, if
  /// that cannot hold.
  bool propagate(terms sum, int128 limit, weight sign = 1) {
    int128 slack = limit;
    for (const auto [j, a] : sum) slack -= ranges_[j].lowest(sign * a);
    if (slack < 0) return false;
    for (const auto [j, a] : sum) {
      const auto [lower, upper] = ranges_[j];
      if (int128::product(std::abs(a), upper - lower) <= slack) continue;
      const weight reach = floor_quotient(slack, std::abs(a)).narrowed();
      narrow(j, sign * a > 0 ? range{lower, lower + reach} : range{upper - reach, upper});
    }
    return true;
  }

 private:
  std::vector<range> ranges_;
  std::vector<change> changes_;
};

}  // namespace lodis::detail
