// Signs that a table without a header is not what the default columns take it for.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_set>

#include <lodis/io/table.hpp>

namespace lodis::detail {

class column_profile {
 public:
  column_profile(const table& in, std::size_t column) {
    std::optional<std::int64_t> previous;
    for (const table_row& fields : in.sample()) {
      if (column >= fields.size()) continue;
      values_.insert(fields[column]);
      const std::optional<decimal> number = parse_decimal(fields[column], '.');
      const std::optional<std::int64_t> value = number ? number->floor() : std::nullopt;
      const bool date = !number && is_date_or_time(fields[column]);
      constexpr std::int64_t year_1990 = 631'152'000;
      numeric_ = numeric_ && (date || is_number(fields[column]));
      timestamps_ = timestamps_ && (date || value >= year_1990);
      ascending_ = ascending_ && value && previous <= value;
      previous = value;
    }
  }

  [[nodiscard]] std::size_t distinct() const { return values_.size(); }
  [[nodiscard]] bool numeric() const { return numeric_; }
  [[nodiscard]] bool timestamps() const { return timestamps_; }
  [[nodiscard]] bool ascending() const { return ascending_; }

  /// Shared values over all values.
  [[nodiscard]] double likeness(const column_profile& other) const {
    const auto shared = static_cast<std::size_t>(std::ranges::count_if(
        values_, [&](std::string_view v) { return other.values_.contains(v); }));
    return static_cast<double>(shared) /
           static_cast<double>(distinct() + other.distinct() - shared);
  }

 private:
  std::unordered_set<std::string_view> values_;
  bool numeric_ = true;
  bool timestamps_ = true;
  bool ascending_ = true;
};

/// Do the columns look like t, u, v? The two vertex columns of a list share many names.
inline bool looks_time_first(const table& in) {
  if (in.width() < 3) return false;
  const column_profile first(in, 0);
  const column_profile second(in, 1);
  const column_profile third(in, 2);
  if (!first.numeric()) return false;
  if (first.timestamps() && !second.timestamps() && !third.timestamps()) return true;
  const double as_given = first.likeness(second);
  const double shifted = second.likeness(third);
  if (as_given == 0 && (shifted > 0.1 || (!second.numeric() && !third.numeric()))) return true;
  const bool sorted_first = first.ascending() && !third.ascending();
  return in.sample().size() >= 20 && shifted > (sorted_first ? 1.5 : 4) * as_given && shifted > 0.3;
}

/// Does the third column hold vertices, like the first two?
inline bool looks_like_hyperedges(const table& in) {
  if (in.width() < 3) return false;
  const column_profile second(in, 1);
  const column_profile third(in, 2);
  if (!third.numeric()) return second.likeness(third) > 0;
  const auto has_no_repeat = [](const table_row& r) {
    return r.size() < 3 || (r[0] != r[1] && r[0] != r[2] && r[1] != r[2]);
  };
  return in.sample().size() >= 20 && second.likeness(third) > 0.4 &&
         std::ranges::all_of(in.sample(), has_no_repeat);
}

/// Is the first row "vertices edges", in either order, for the `row_count` - 1 rows after it?
inline bool looks_like_counts(const table& in, std::size_t row_count) {
  if (row_count < 3 || in.sample().size() < 3 || in.sample().front().size() < 2) return false;
  const auto a = parse_integer(in.sample().front()[0]);
  const auto b = parse_integer(in.sample().front()[1]);
  const auto rows = static_cast<std::int64_t>(row_count - 1);
  if (!a || !b || (a != rows && b != rows)) return false;
  const std::int64_t vertices = b == rows ? *a : *b;
  return std::ranges::all_of(std::span(in.sample()).subspan(1), [&](const table_row& r) {
    return r.size() > 1 && parse_integer(r[0]).value_or(max_weight) <= vertices &&
           parse_integer(r[1]).value_or(max_weight) <= vertices;
  });
}

}  // namespace lodis::detail
