// Whether a list's first rows are titles, a header or data.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <lodis/io/tables/delimiter.hpp>

namespace lodis::detail {

class first_rows {
 public:
  first_rows(const std::vector<table_row>& sample, bool ragged)
      : sample_(sample), ragged_(ragged), width_(usual_width(sample)) {}

  /// How many are titles, and whether a header follows those.
  [[nodiscard]] std::pair<std::size_t, bool> preamble() const {
    constexpr std::size_t most_title_lines = 10;
    // The longest run of titles, perhaps ending in a header, that leaves a body.
    std::size_t titles = 0;
    bool found_header = false;
    for (std::size_t body = 1; body <= std::min(most_title_lines, sample_.size()) && !found_header;
         ++body) {
      const bool header = is_header(body - 1);
      const std::size_t count = header ? body - 1 : body;
      std::size_t fitting = 0;
      while (fitting < count &&
             (is_title(fitting, body) || (header && sample_[fitting].size() == 1)))
        ++fitting;
      if (fitting < count || (!header && body == sample_.size())) continue;
      titles = count;
      found_header = header;
    }
    return {titles, found_header};
  }

  /// The first row will be read as data. Say so, or refuse, if it looks unlike the rest.
  void doubt_first(const place& start, bool is_whole_table) const {
    if (sample_.size() < 2 || std::ranges::all_of(sample_.front(), is_value) || recurs(0)) return;
    constexpr std::string_view doubt = "this line may be a header or a title, or data; ";
    const bool all_text = std::ranges::none_of(sample_.front(), is_value);
    if (!ragged_ && conflicts(0, 1) && sample_.size() > 3)
      start.fail(doubt, "pass --header yes or --header no");
    if (!all_text) return;
    std::unordered_map<std::string_view, std::size_t> uses;
    for (const table_row& fields : sample_) {
      for (const std::string_view name : fields) ++uses[name];
    }
    const auto is_lone = [&](const table_row& r) {
      return std::ranges::all_of(r, [&](std::string_view name) { return uses[name] == 1; });
    };
    if (!ragged_ && sample_.size() > 5 && std::ranges::count_if(sample_, is_lone) == 1 &&
        is_whole_table) {
      start.fail(doubt, "its names appear nowhere else. Pass --header yes or --header no");
    }
    start.note(doubt, "read as data. --header yes skips it");
  }

 private:
  /// Do all sampled rows from `first` on have a number or a time in this column?
  [[nodiscard]] bool holds_values(std::size_t column, std::size_t first) const {
    const auto body = std::span(sample_).subspan(std::min(first, sample_.size()));
    const auto has_column = [&](const table_row& r) { return column < r.size(); };
    return std::ranges::any_of(body, has_column) &&
           std::ranges::all_of(
               body, [&](const table_row& r) { return !has_column(r) || is_value(r[column]); });
  }

  /// Does row `index` have text in a column that holds values from row `body` on?
  [[nodiscard]] bool conflicts(std::size_t index, std::size_t body) const {
    const table_row& fields = sample_[index];
    for (std::size_t column = 0; column < std::min<std::size_t>(fields.size(), 16); ++column) {
      if (!is_value(fields[column]) && holds_values(column, body)) return true;
    }
    return false;
  }

  [[nodiscard]] bool recurs(std::size_t index) const {
    const table_row& fields = sample_[index];
    return std::ranges::any_of(std::span(sample_).subspan(index + 1), [&](const table_row& later) {
      const auto names = std::span(fields).first(std::min<std::size_t>(fields.size(), 2));
      return std::ranges::find_first_of(later, names) != later.end();
    });
  }

  [[nodiscard]] bool is_header(std::size_t index) const {
    const table_row& fields = sample_[index];
    const bool heads_an_index = !ragged_ && fields.size() == width_ && fields.front().empty() &&
                                index + 1 < sample_.size() &&
                                parse_integer(sample_[index + 1].front());
    if (heads_an_index) return true;
    if (std::ranges::any_of(fields, is_value) ||
        (!ragged_ && fields.size() < std::max<std::size_t>(width_, 2)))
      return false;
    if (conflicts(index, index + 1))
      return ragged_ || fields.size() == width_ || std::ranges::any_of(fields, is_header_word);
    const auto known = std::ranges::count_if(fields, is_header_word);
    return !ragged_ && known >= 2 && !recurs(index);
  }

  /// A title fits no column: it is one field or a run of words, and its words do not recur.
  [[nodiscard]] bool is_title(std::size_t index, std::size_t body) const {
    const table_row& fields = sample_[index];
    if (is_value(fields.front())) return false;
    if (conflicts(index, body))
      return fields.size() != width_ || std::ranges::none_of(fields, is_value);
    if (ragged_) return false;
    const bool others_even = std::ranges::all_of(
        std::span(sample_).subspan(body), [&](const table_row& r) { return r.size() == width_; });
    return fields.size() != width_ && others_even && body < sample_.size() && !recurs(index);
  }

  const std::vector<table_row>& sample_;
  bool ragged_;
  std::size_t width_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
