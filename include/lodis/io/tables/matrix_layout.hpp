// Which cells of a matrix are labels, and whether a table is a matrix at all.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include <lodis/io/tables/wide_table.hpp>

namespace lodis::detail {

class matrix_layout {
 public:
  matrix_layout(const wide_table& sheet, const io::read_options& options)
      : sheet_(sheet), scores_(options, sheet.file()) {
    const table_row& top = sheet.top();
    if (top.empty()) return;
    const auto is_text = [this](std::string_view text) { return !is_entry(text); };
    const bool has_corner = sheet.header().front().empty() || is_header_word(top.front());
    const bool shows_header = std::any_of(top.begin() + 1, top.end(), is_text) ||
                              (has_corner && are_labels(sheet.header()));
    has_header_ = options.header.empty() ? shows_header : options.header == "yes";
    if (has_header_) header_ = sheet.header();
    while (first_entry_ + 1 < header_.size() && holds_labels(first_entry_)) ++first_entry_;
    if (!has_header_ && (is_text(top.front()) || sheet.any_in(0, is_text))) first_entry_ = 1;
    if (first_entry_ > 1) name_ = sheet.name_column(first_entry_);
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

  enum class likeness : std::uint8_t { none, doubtful, clear };

  /// A matrix names each row once, and its headings are names, not the words that head a list.
  [[nodiscard]] likeness to_a_matrix() const {
    if (!has_header_ || first_entry_ == 0 || header_.size() < first_entry_ + 2 ||
        sheet_.body().empty())
      return likeness::none;
    std::vector<heading> texts;
    bool has_marks = false;
    for (std::size_t c = first_entry_; c < header_.size(); ++c) {
      if (is_margin(header_[c])) continue;
      texts.emplace_back(header_[c]);
      if (!sheet_.any_in(c, [this](std::string_view text) { return is_entry(text); }))
        return likeness::none;
      has_marks = has_marks || (c == first_entry_ && sheet_.any_in(c, [](std::string_view text) {
                    return kind_of(text) != cell_kind::number && !parse_integer(text);
                  }));
    }
    if (texts.size() < 2) return likeness::none;
    const auto heads_a_list = [](const heading& text) {
      return text.key().size() > 1 && text.ordinal() == 0 && (text.is_known() || text.is_weight());
    };
    const bool is_series = std::ranges::all_of(
        texts, [&](const heading& text) { return text.stem() == texts.front().stem(); });
    const bool has_pair =
        (texts[0].is(vocabulary::first_vertex) && texts[1].is(vocabulary::second_vertex)) ||
        (heading(header_[name_]).is(vocabulary::first_vertex) &&
         texts[0].is(vocabulary::second_vertex));
    if (has_pair || (!is_series &&
                     2 * std::ranges::count_if(texts, heads_a_list) >=
                         std::min<std::ptrdiff_t>(std::ssize(texts), 4) - 1 &&
                     !has_marks))
      return likeness::none;
    if (!is_series && heads_a_list(texts.front())) return likeness::none;
    const bool has_numbered_rows =
        !sheet_.any_in(name_, [](std::string_view text) { return !is_number(text); });
    if (has_marks && first_entry_ == 1 && !has_numbered_rows) return likeness::clear;
    if (sheet_.has_repeats(name_) && !(is_series && texts.size() > 2)) return likeness::none;
    if (has_marks) return likeness::clear;
    if (has_numbered_rows)
      return with_numbered_rows(texts.size(), is_series && !texts.front().stem().empty());
    return is_series || texts.size() > 2 || header_.front().empty() ? likeness::clear
                                                                    : likeness::doubtful;
  }

 private:
  [[nodiscard]] bool is_entry(std::string_view text) const {
    return kind_of(text) != cell_kind::word || scores_.has(text);
  }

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

  /// All are whole numbers, so it may as well be a list of edges, with or without pandas' index.
  [[nodiscard]] likeness with_numbered_rows(std::size_t columns, bool has_numbered_names) const {
    const bool has_index = heading(header_.front()).is_index();
    if (has_numbered_names && !is_one_of(heading(header_.back()).stem(), "node id vertex col x v"))
      return likeness::clear;
    if (columns > 3) return has_index ? likeness::clear : likeness::doubtful;
    return has_index && columns == sheet_.body().size() ? likeness::doubtful : likeness::none;
  }

  const wide_table& sheet_;
  score_list scores_;
  bool has_header_ = false;
  table_row header_;
  std::size_t first_entry_ = 0;
  std::size_t name_ = 0;
};

}  // namespace lodis::detail
