// Whether a table is a list of pairs or a matrix. A matrix names each row once, and its headings
// are names, not the words that head a list.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include <lodis/io/tables/matrix_layout.hpp>
#include <lodis/io/tables/verdicts.hpp>

namespace lodis::detail {

enum class table_shape : std::uint8_t { list, likely_list, unclear, likely_matrix, matrix };

class shape_finder {
 public:
  shape_finder(const wide_table& sheet, const io::read_options& options)
      : sheet_(sheet), layout_(sheet, options), is_weighted_(options.weighted) {
    for (std::size_t c = layout_.first_entry(); c < layout_.header().size(); ++c) {
      if (!matrix_layout::is_margin(layout_.header()[c]))
        headings_.emplace_back(layout_.header()[c]);
    }
  }

  [[nodiscard]] table_shape shape() const {
    using enum table_shape;
    if (sheet_.body().empty() || !has_entries()) return list;
    if (!layout_.has_header()) return without_header();
    if (headings_.size() < 2 || has_headings_of_a_list()) return list;
    if (layout_.first_entry() == 0)
      return is_named_series() && headings_.size() > 2 ? unclear : list;
    // A list has names, which may be whole numbers, where the first entries would be.
    const std::size_t first = layout_.first_entry();
    const bool has_marks = !holds_numbers(first);
    if (has_marks &&
        !sheet_.any_in(first,
                       [](std::string_view text) { return text.empty() || is_number(text); }) &&
        holds_numbers(first + 1) && !is_series())
      return list;  // its names are x, y or n
    if (sheet_.has_repeats(layout_.name_column()))
      return is_named_series() || has_marks ? unclear : list;
    if (sheet_.any_in(first, [](std::string_view text) { return !parse_integer(text); }))
      return matrix;
    if (is_named_series()) return matrix;
    if (holds_numbers(layout_.name_column())) return with_numbered_rows();
    if (std::ranges::any_of(headings_, &heading::is_weight))
      return headings_.size() == 2 ? list : unclear;
    return headings_.size() > 2 || is_series() || corner().is_index() ? matrix : unclear;
  }

 private:
  [[nodiscard]] heading corner() const { return heading(layout_.header().front()); }

  /// In most rows of each column.
  [[nodiscard]] bool has_entries() const {
    const std::size_t width = std::max(sheet_.top().size(), layout_.header().size());
    for (std::size_t c = layout_.first_entry(); c < width; ++c) {
      const auto is_entry = [&](const table_row& r) { return layout_.is_entry(cell_of(r, c)); };
      if (!matrix_layout::is_margin(cell_of(layout_.header(), c)) &&
          2 * std::ranges::count_if(sheet_.body(), is_entry) < std::ssize(sheet_.body()))
        return is_named_series() && layout_.first_entry() > 0 &&
               corner().is_index();  // words in need of scores
    }
    return width > 2;
  }

  [[nodiscard]] bool holds_numbers(std::size_t column) const {
    return !sheet_.any_in(column, [](std::string_view text) { return !is_number(text); });
  }

  /// Such as 1, 2, 3 or T1, T2, T3.
  [[nodiscard]] bool is_series() const {
    return !headings_.empty() && std::ranges::all_of(headings_, [&](const heading& text) {
      return text.stem() == headings_.front().stem();
    });
  }
  /// Not just what a tool calls its columns.
  [[nodiscard]] bool is_named_series() const {
    return is_series() && !headings_.front().stem().empty() &&
           !is_one_of(headings_.front().stem(), "node id vertex col column field var c v x");
  }

  [[nodiscard]] bool has_headings_of_a_list() const {
    const heading name(layout_.header()[layout_.name_column()]);
    const heading& next = headings_[0];
    if (name.is(vocabulary::first_vertex) && next.is(vocabulary::second_vertex)) return true;
    if (next.is(vocabulary::first_vertex) && headings_[1].is(vocabulary::second_vertex))
      return true;
    const heading second(layout_.header()[1]);
    const bool names_a_partner =
        second.is(vocabulary::second_vertex) || second.is(vocabulary::things);
    if (layout_.first_entry() == 2 && !corner().is_index() && names_a_partner && !is_named_series())
      return true;
    const bool is_role = next.is_known() || next.is_weight() || verdict_column::headed(next, 0);
    return !is_series() && (layout_.first_entry() > 1 ? is_role || headings_.back().is_weight()
                                                      : is_role && next.key().size() > 1);
  }

  /// All are whole numbers, so it may as well be a list, with or without pandas' index.
  [[nodiscard]] table_shape with_numbered_rows() const {
    using enum table_shape;
    const bool has_weights = std::ranges::any_of(
        headings_, [](const heading& text) { return text.is_weight() || text.is_known(); });
    if (has_weights) return list;
    if (!corner().is_index())
      return corner().has(vocabulary::things) || headings_.size() > 3 ? unclear : list;
    if (headings_.size() > 3) return matrix;
    if (headings_.size() == sheet_.body().size()) return likely_matrix;
    return is_series() ? unclear : likely_list;
  }

  [[nodiscard]] table_shape without_header() const {
    using enum table_shape;
    const std::size_t width = sheet_.top().size();
    if (layout_.first_entry() > 0) {
      return width > 3 && holds_numbers(1) && !sheet_.has_repeats(0) ? unclear : list;
    }
    const bool is_square = width == sheet_.body().size() + 1;
    if (is_square && width > 4) return unclear;
    return (is_square && is_weighted_) || width > 4 ? likely_list : list;
  }

  const wide_table& sheet_;
  matrix_layout layout_;
  bool is_weighted_;
  std::vector<heading> headings_;  ///< of the entries
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
