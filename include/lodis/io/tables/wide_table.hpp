// A table with a row for each name: a matrix, or ranked choices. Its header is its widest row.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/io/edges/cells.hpp>
#include <lodis/io/tables/delimiter.hpp>

namespace lodis::detail {

class wide_table {
 public:
  explicit wide_table(row_reader rows)
      : rows_(std::move(rows)), sample_(sample_rows(rows_, sample_size)) {
    constexpr std::size_t most_titles = 10;
    const std::size_t width = usual_width(sample_rows(rows_, sample_size, true));
    const auto words_in = [](const table_row& r) {
      return static_cast<std::size_t>(std::ranges::count(r, cell_kind::word, kind_of));
    };
    // One field, or the names of groups above a full header.
    const auto is_title = [&](const table_row& r, const table_row& next) {
      const auto blanks =
          static_cast<std::size_t>(std::ranges::count(r, "")) + width - std::min(width, r.size());
      return words_in(r) > 0 && width > 1 &&
             (r.size() == 1 ||
              (blanks > 1 && words_in(next) == width && r.size() < width && width > 3));
    };
    while (titles_ < most_titles && titles_ + 1 < sample_.size() &&
           is_title(sample_[titles_], sample_[titles_ + 1]))
      ++titles_;
    sample_.erase(sample_.begin(), sample_.begin() + static_cast<std::ptrdiff_t>(titles_));
    if (sample_.empty()) return;
    top_ = sample_.front();
    sample_.erase(sample_.begin());
    // R, and pandas with blanks, write no heading above the names.
    const bool lacks_corner =
        width == top_.size() + 1 && !top_.front().empty() && usual_width(sample_) == width &&
        std::ranges::all_of(
            top_, [](std::string_view text) { return !is_number(text) || parse_integer(text); }) &&
        sample_rows(rows_, titles_ + 1, true).back().size() < width;
    shift_ = lacks_corner ? 1 : 0;
  }

  [[nodiscard]] place file() const { return {rows_.here().file}; }
  /// The first row after any title.
  [[nodiscard]] const table_row& top() const { return top_; }
  /// The same, as a header: with a blank corner if it is one field short.
  [[nodiscard]] table_row header() const {
    table_row fields(shift_);
    fields.insert(fields.end(), top_.begin(), top_.end());
    return fields;
  }
  /// The rows after that one.
  [[nodiscard]] const std::vector<table_row>& body() const { return sample_; }

  /// Does the file go on after those?
  [[nodiscard]] bool is_longer() const {
    row_reader ahead = rows_;
    table_row fields;
    for (std::size_t i = 0; i < titles_ + 1 + sample_.size(); ++i) ahead.next(fields);
    return ahead.next(fields);
  }

  template <std::predicate<std::string_view> Test>
  [[nodiscard]] bool any_in(std::size_t column, Test test) const {
    return std::ranges::any_of(sample_,
                               [&](const table_row& r) { return test(cell_of(r, column)); });
  }

  [[nodiscard]] bool has_repeats(std::size_t column) const {
    std::unordered_set<std::string_view> seen;
    return any_in(column, [&](std::string_view text) { return !seen.insert(text).second; });
  }

  /// The one of these columns that best names the rows.
  [[nodiscard]] std::size_t name_column(std::span<const std::uint32_t> columns) const {
    const table_row texts = header();
    return std::ranges::max(columns, {}, [&](std::size_t c) {
      const heading text(texts[c]);
      const bool is_counter = text.is_index() || text.is(vocabulary::row_numbers);
      return std::array{!any_in(c, [](std::string_view cell) { return cell.empty(); }),
                        !any_in(c, is_date_or_time), !has_repeats(c), !is_counter,
                        text.is("name fullname") || text.has(vocabulary::things)};
    });
  }

  /// Reads on from the first row of data.
  [[nodiscard]] row_reader data(bool skips_titles, bool has_header) const {
    row_reader in = rows_;
    table_row fields;
    for (std::size_t i = 0; skips_titles && i < titles_ && in.next(fields); ++i)
      in.here().note("skipped this line as a title");
    if (has_header) in.next(fields);
    return in;
  }

 private:
  static constexpr std::size_t sample_size = 2000;

  row_reader rows_;
  std::vector<table_row> sample_;
  table_row top_;
  std::size_t titles_ = 0;
  std::size_t shift_ = 0;
};

inline void note_unused_columns(const short_list& names, const place& header,
                                std::string_view advice = "") {
  if (names.size() > 0)
    header.note(names.size() == 1 ? "the column " : "the columns ", names.text(),
                names.size() == 1 ? " is" : " are", " not used", advice);
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
