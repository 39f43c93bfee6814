// A matrix: rows against columns, with a weight or a mark in each cell.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/io/edges/builder.hpp>
#include <lodis/io/tables/matrix_layout.hpp>

namespace lodis::detail {

class matrix_reader {
 public:
  matrix_reader(const wide_table& sheet, const io::read_options& options)
      : options_(options),
        layout_(sheet, options),
        width_(layout_.has_header() ? layout_.header().size() : 0),
        in_(sheet.data(true, layout_.has_header())),
        start_(in_.here()),
        is_adjacency_(!options.bipartite && is_adjacency(sheet)),
        builder_(*start_.file, options, !is_adjacency_) {
    if (is_adjacency_)
      start_.note(
          "rows and columns are read as the same vertices, and 0 as no edge; --bipartite keeps "
          "them apart");
    if (layout_.has_header()) {
      read_header(sheet);
    } else if (options.header.empty() && layout_.first_entry() > 0 && ascends(sheet.top())) {
      place{start_.file}.note(
          "the first row may hold labels, but is read as entries; --header settles it");
    }
  }

  io::network read() && {
    for (table_row fields; in_.next(fields);) read_row(fields);
    in_.note_doubts(start_);
    margins_.note(" is no row of the matrix, and is not used");
    unused_numbers_.note(
        " is read as a mark, like any number but 0; --weighted counts the numbers");
    if (has_cross_ && has_other_marks_)
      place{start_.file}.fail(
          "'x' stands among other marks; say what each means, as in --scores yes=1,x=no");
    if (has_only_rankings_ && rows_ > 1 && builder_.weights().meaning() == io::weights_are::gains)
      builder_.weights().doubt_sense("each row may be a ranking from 1", start_);
    io::network found = std::move(builder_).graph(is_adjacency_);
    const std::string_view corner = cell_of(layout_.header(), layout_.name_column());
    found.headings = {std::string(corner.empty() || layout_.first_entry() == 0 ? "row" : corner),
                      "column"};
    return found;
  }

 private:
  /// Square, and with the same labels on both axes; or bare, symmetric and with an empty diagonal.
  [[nodiscard]] bool is_adjacency(const wide_table& sheet) const {
    std::vector<table_row> rows = sheet.body();
    if (layout_.has_header() && layout_.first_entry() == 1) {
      const auto is_alike = [](const table_row& r, std::string_view label) {
        return r.front() == label;
      };
      const auto labels = std::span(layout_.header()).subspan(1);
      const bool is_index =
          !rows.empty() && rows.front().front() == "0" && !is_empty(cell_of(rows.front(), 1));
      return !is_index && rows.size() <= labels.size() &&
             (rows.size() == labels.size() || sheet.is_longer()) &&
             std::ranges::equal(rows, labels.first(rows.size()), is_alike);
    }
    if (layout_.has_header() || layout_.first_entry() > 0 || rows.empty()) return false;
    rows.insert(rows.begin(), sheet.top());
    const bool is_longer = sheet.is_longer();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if ((rows[i].size() != rows.size() && !is_longer) || !is_empty(cell_of(rows[i], i)))
        return false;
      for (std::size_t j = 0; j < i; ++j) {
        if (cell_of(rows[i], j) != cell_of(rows[j], i)) return false;
      }
    }
    return true;
  }

  /// After its label, as "Who,101,102" does.
  static bool ascends(const table_row& fields) {
    const auto numbers = mapped(std::span(fields).subspan(1), parse_integer);
    return numbers.size() > 1 && numbers.front() > 0 &&
           std::ranges::adjacent_find(numbers, std::greater_equal()) == numbers.end();
  }

  static bool is_zero(std::string_view text) {
    const std::optional<decimal> number =
        parse_decimal(text, text.find(',') == std::string_view::npos ? '.' : ',');
    return number && number->mantissa == 0;
  }
  static bool is_empty(std::string_view text) {
    return kind_of(text) != cell_kind::number || is_zero(text);
  }

  void read_header(const wide_table& sheet) {
    const table_row& header = layout_.header();
    if (heading(header.front()).has(vocabulary::conflicts))
      start_.fail(quote(header.front()),
                  " heads this grid, so its marks are no edges; pass it to --forbid");
    short_list unused;
    bool are_costs = true;
    for (std::size_t c = 0; c < header.size(); ++c) {
      const bool is_entry = c >= layout_.first_entry() && !matrix_layout::is_margin(header[c]);
      if (is_entry && header[c].empty() &&
          sheet.any_in(c, [](std::string_view text) { return !text.empty(); }))
        start_.fail("column ", c + 1, " has no label");
      if (!is_entry && (c != layout_.name_column() || layout_.first_entry() == 0) &&
          !heading(header[c]).is_index())
        unused.add(header[c]);
      are_costs = are_costs && (!is_entry || heading(header[c]).is_cost());
      columns_.push_back(is_entry && !header[c].empty() ? builder_.vertex(header[c], side::second)
                                                        : none);
    }
    note_unused_columns(unused, start_);
    const bool is_dated =
        is_date_or_time(cell_of(sheet.body().empty() ? header : sheet.body().front(), 0));
    if (are_costs || (heading(header.front()).is_cost() && !is_dated))
      builder_.weights().take_as(
          io::weights_are::costs,
          concat("the header says ", quote(are_costs ? header.back() : header.front())), start_);
  }

  void require_width(const table_row& fields) {
    if (width_ == 0) width_ = in_.delimiter() == ' ' ? fields.size() : in_.written();
    if (fields.size() > width_ || in_.written() < width_)
      in_.here().fail("this row of the matrix has ", fields.size(), " fields, where ", width_,
                      " are expected; see --skip-lines and --delimiter");
    for (std::size_t c = columns_.size(); c < fields.size(); ++c) {
      const auto number = static_cast<std::int64_t>(c + 1 - layout_.first_entry());
      columns_.push_back(c < layout_.first_entry() ? none : builder_.vertex(number, side::second));
    }
  }

  void read_row(const table_row& fields) {
    const std::string_view label =
        layout_.first_entry() == 0 ? "" : cell_of(fields, layout_.name_column());
    if (matrix_layout::is_margin(label)) return margins_.add(label, in_.here());
    require_width(fields);
    ++rows_;
    if (layout_.first_entry() > 0 && label.empty())
      in_.here().fail("this row of the matrix has no label");
    const vertex_id row =
        label.empty() ? builder_.vertex(rows_, side::first) : builder_.vertex(label, side::first);
    std::vector<std::int64_t> places;
    for (std::size_t c = layout_.first_entry(); c < fields.size(); ++c) {
      if (columns_[c] == none || !is_edge(fields[c])) continue;
      builder_.add_edge(row, columns_[c]);
      builder_.add_weight(fields[c], in_.here());
      if (has_only_rankings_) places.push_back(parse_integer(fields[c]).value_or(0));
    }
    std::ranges::sort(places);
    for (std::size_t i = 0; i < places.size(); ++i)
      has_only_rankings_ = has_only_rankings_ && std::cmp_equal(places[i], i + 1);
  }

  bool is_edge(std::string_view text) {
    const cell found = builder_.weights().scores().read(text);
    if (found.kind == cell_kind::number) {
      if (options_.weighted) return !is_adjacency_ || !is_zero(found.text);
      if (is_zero(text)) return false;
      if (!is_one_of(text, "1 1.0")) unused_numbers_.add(text, in_.here());
    } else if (found.kind != cell_kind::yes && found.kind != cell_kind::cross &&
               found.kind != cell_kind::word) {
      return false;
    } else if (options_.weighted || found.kind == cell_kind::word) {
      builder_.weights().refuse_word(text, in_.here());
    }
    (found.kind == cell_kind::cross ? has_cross_ : has_other_marks_) = true;
    return true;
  }

  const io::read_options& options_;
  matrix_layout layout_;
  std::size_t width_;
  row_reader in_;
  place start_;
  bool is_adjacency_;
  network_builder builder_;
  std::vector<vertex_id> columns_;  ///< for each field, its vertex or `none`
  std::int64_t rows_ = 0;
  bool has_cross_ = false;
  bool has_other_marks_ = false;
  bool has_only_rankings_ = true;
  occurrences margins_;
  occurrences unused_numbers_;
};

}  // namespace lodis::detail
