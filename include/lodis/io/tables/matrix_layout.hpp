// Which cells of a matrix are labels.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

#include <lodis/io/tables/wide_table.hpp>

namespace lodis::detail {

class matrix_layout {
 public:
  matrix_layout(const wide_table& sheet, const io::read_options& options)
      : sheet_(sheet), scores_(options, sheet.file()) {
    const table_row& top = sheet.top();
    if (top.empty()) return;
    const auto is_text = [this](std::string_view text) { return !is_entry(text); };
    const auto is_label = [&](std::string_view text) {
      return is_text(text) || (text.empty() && top.front().empty());
    };
    const bool has_corner = sheet.header().front().empty() || is_header_word(top.front());
    const bool shows_header =
        (top.size() > 1 && std::all_of(top.begin() + 1, top.end(), is_label)) ||
        (has_corner && are_labels(sheet.header()));
    has_header_ = options.header.empty() ? shows_header : options.header == "yes";
    if (has_header_) header_ = sheet.header();
    while (first_entry_ + 1 < header_.size() && holds_labels(first_entry_)) ++first_entry_;
    if (!has_header_ && (is_text(top.front()) || sheet.any_in(0, is_text))) first_entry_ = 1;
    if (first_entry_ > 1) name_ = sheet.name_column(identity(first_entry_));
  }

  [[nodiscard]] bool has_header() const { return has_header_; }
  [[nodiscard]] const table_row& header() const { return header_; }
  /// The columns before this one describe the rows.
  [[nodiscard]] std::size_t first_entry() const { return first_entry_; }
  [[nodiscard]] std::size_t name_column() const { return name_; }

  /// Is it a total, a limit or a remark, beside the matrix?
  static bool is_margin(std::string_view label) {
    const heading text(label);
    return !text.key().empty() &&
           (text.is(vocabulary::totals) ||
            text.is(
                "capacity quota limit least most minimum maximum comment comments notes remarks") ||
            text.is("grandtotal") ||
            (text.has("max min") && text.has("load papers shifts students hours capacity")));
  }

  [[nodiscard]] bool is_entry(std::string_view text) const {
    return kind_of(text) != cell_kind::word || scores_.has(text);
  }

 private:
  /// After the corner: whole numbers, or names, with no gap and no repeat.
  static bool are_labels(table_row texts) {
    texts.erase(texts.begin());
    std::ranges::sort(texts);
    return std::ranges::adjacent_find(texts) == texts.end() &&
           std::ranges::all_of(texts, [](std::string_view text) {
             return !text.empty() && (!is_number(text) || parse_integer(text));
           });
  }

  [[nodiscard]] bool holds_labels(std::size_t column) const {
    const auto is_text = [this](std::string_view text) { return !is_entry(text); };
    const heading text(header_[column]);
    const auto is_filled_entry = [this](std::string_view cell) {
      return !cell.empty() && is_entry(cell);
    };
    if (column > 0)
      return text.has("name email surname title") ||
             (sheet_.any_in(column, is_text) && !sheet_.any_in(column, is_filled_entry) &&
              !is_alike(column));
    const bool has_ids = !sheet_.has_repeats(0) && !sheet_.any_in(0, [](std::string_view cell) {
      return !parse_integer(cell);
    });
    return text.is_index() || sheet_.any_in(0, is_text) || (has_ids && !is_alike(0));
  }

  /// Is it headed like the last column, as "T1" is like "T9"?
  [[nodiscard]] bool is_alike(std::size_t column) const {
    return heading(header_[column]).stem() == heading(header_.back()).stem();
  }

  const wide_table& sheet_;
  score_list scores_;
  bool has_header_ = false;
  table_row header_;
  std::size_t first_entry_ = 0;
  std::size_t name_ = 0;
};

}  // namespace lodis::detail
