// Signs that a table is not what its columns were taken for.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_set>

#include <lodis/io/edges/cells.hpp>
#include <lodis/io/tables/table.hpp>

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
      fractions_ = fractions_ || (number && number->exponent < 0);
      counts_rows_ = counts_rows_ && value && *value >= 0 && *value - 1 == previous.value_or(-1);
      previous = value;
    }
  }

  [[nodiscard]] std::size_t distinct() const { return values_.size(); }
  [[nodiscard]] bool numeric() const { return numeric_; }
  [[nodiscard]] bool timestamps() const { return timestamps_; }
  [[nodiscard]] bool ascending() const { return ascending_; }

  [[nodiscard]] bool fractions() const { return fractions_ && numeric_; }
  /// 0, 1, 2, ...
  [[nodiscard]] bool counts_rows() const { return counts_rows_; }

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
  bool fractions_ = false;
  bool counts_rows_ = true;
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

/// In a tiny list, a first line may fit by chance.
inline void doubt_counts(const table& in, std::size_t row_count) {
  constexpr std::string_view doubt =
      "this line may give the counts of vertices and edges; pass --header yes, --format metis or "
      "hmetis, or --header no if it is an edge";
  if (!looks_like_counts(in, row_count)) return;
  if (row_count >= 5) in.start().fail(doubt);
  in.start().note(doubt);
}

/// For a table without a header, whose first two columns were taken for the pair.
inline void doubt_first_columns(const table& in, const io::read_options& options) {
  if (in.width() < 3) return;
  if (in.holds(1, [](std::string_view text) { return is_one_of(text, "- -- -> <->"); }))
    in.start().fail("the second column holds arrows; pass --columns u,_,v");
  const column_profile first(in, 0);
  const column_profile second(in, 1);
  if (second.fractions() && !second.timestamps() && (first.fractions() || in.width() > 3) &&
      options.format.empty())
    in.start().fail(
        "the second column holds fractions, not names; pass --format matrix, or --format edges if "
        "they are names");
  const bool third_has_names =
      in.holds(2, [](std::string_view text) { return kind_of(text) == cell_kind::word; });
  if (first.counts_rows() && in.sample().size() > 2 && third_has_names && options.scores.empty())
    in.start().fail("the first column seems to number the rows; pass --columns _,u,v",
                    options.weighted ? ",w" : "", ", or --columns u,v if it holds vertices");
  if (options.bipartite || options.weighted) return;
  if (looks_time_first(in)) {
    in.start().fail(
        "the first column seems to hold times; pass --columns t,u,v. If it holds vertices, pass "
        "--columns u,v or --format hyperedges");
  }
  if (looks_like_hyperedges(in)) {
    in.start().fail(
        "the third column seems to hold vertices too; pass --format hyperedges, or --columns u,v "
        "to ignore it");
  }
}

/// Reviewer 1 is not paper 1.
inline void doubt_shared_names(const table& in, std::size_t u, std::size_t v) {
  if (std::max(u, v) >= in.header().size()) return;
  const heading& first = in.headings()[u];
  const heading& second = in.headings()[v];
  if (first.stem() != second.stem() &&
      (first.has(vocabulary::things) || second.has(vocabulary::things)) &&
      column_profile(in, u).likeness(column_profile(in, v)) > 0) {
    in.start().note("a name in both ", in.name_of(u), " and ", in.name_of(v),
                    " is one vertex; --bipartite keeps the columns apart");
  }
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
