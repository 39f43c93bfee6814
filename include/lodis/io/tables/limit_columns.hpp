// Which column of a table of limits is which.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <tuple>

#include <lodis/io/edges/vertex_names.hpp>
#include <lodis/io/tables/table.hpp>
#include <lodis/io/tables/wide_table.hpp>

namespace lodis::detail {

struct limit_columns {
  std::size_t name = none;
  std::size_t least = none;
  std::size_t most = none;
  std::size_t side = none;

  limit_columns(const table& in, const vertex_names& known, bool has_sides) {
    const auto names_a_side = [](std::string_view text) {
      return spells_one_of(text, "first second 1 2");
    };
    const auto third_is_side = [&](const table_row& r) {
      return r.size() < 3 || names_a_side(r[2]);
    };
    // Where each name is on one side only, a third column of 1s and 2s is no side.
    const bool needs_sides = has_sides && (known.has_shared_names() || !in.holds(2, is_number));
    if (in.header().empty() && needs_sides && std::ranges::all_of(in.sample(), third_is_side))
      side = 2;
    if (in.header().empty() && in.width() > 2 && side == none)
      in.start().fail(
          "there is a third column; add a header such as name,least,most to say which is which");
    for (std::size_t c = 0; c < in.header().size(); ++c) {
      if (in.headings()[c].is("side")) side = c;
    }
    least = headed(in, vocabulary::least, "min");
    most = headed(in, vocabulary::most, "max");
    name = best_names(in, known);
    if (most == none) most = only_other_count(in);
    short_list unused;
    for (std::size_t c = 0; c < in.header().size(); ++c) {
      if (c != name && !is_taken(c) && !in.headings()[c].is_index()) unused.add(in.header()[c]);
    }
    note_unused_columns(
        unused, in.start(),
        most == none ? "; a column of capacities needs a heading such as 'most'" : "");
  }

 private:
  [[nodiscard]] bool is_taken(std::size_t c) const { return c == least || c == most || c == side; }

  /// The one free column whose heading has such a word, or has `short_word` joined to another.
  [[nodiscard]] std::size_t headed(const table& in, std::string_view words,
                                   std::string_view short_word) const {
    std::size_t found = none;
    for (std::size_t c = 0; c < in.header().size(); ++c) {
      const heading& text = in.headings()[c];
      const bool is_joined =
          (text.key().starts_with(short_word) || text.key().ends_with(short_word)) &&
          !text.has("minutes mins minor admin");
      const bool has_text = std::ranges::none_of(in.sample(), [c](const table_row& r) {
        return kind_of(cell_of(r, c)) != cell_kind::word;
      });
      if (is_taken(c) || has_text || !(text.has(words) || is_joined)) continue;
      if (found != none)
        in.start().fail("both ", in.name_of(found), " and ", in.name_of(c),
                        " seem to give the same limit; remove one");
      found = c;
    }
    return found;
  }

  /// The column headed "name", or else the one that names the most vertices.
  [[nodiscard]] std::size_t best_names(const table& in, const vertex_names& known) const {
    const auto merit = [&](std::size_t c) {
      const auto hits = std::ranges::count_if(
          in.sample(), [&](const table_row& r) { return known.has(cell_of(r, c)); });
      const bool is_counter = in.headings()[c].is_index() || in.headings()[c].is("id no row");
      const bool is_count =
          least == none && most == none && c + 1 == in.header().size() && in.holds(c, is_number);
      return std::tuple(!is_taken(c), !is_count, hits > 0, in.headings()[c].is("name vertex node"),
                        !is_counter, hits);
    };
    return in.header().empty() ? 0 : std::ranges::max(identity(in.header().size()), {}, merit);
  }

  /// Without a heading that says so, the capacity is the one column of numbers left.
  [[nodiscard]] std::size_t only_other_count(const table& in) const {
    if (least != none) return none;
    std::size_t found = none;
    for (std::size_t c = 0; c < in.header().size(); ++c) {
      if (c == name || c == side || in.headings()[c].is_index() || in.headings()[c].has("id") ||
          !in.holds(c, is_number))
        continue;
      if (found != none)
        in.start().fail("either ", in.name_of(found), " or ", in.name_of(c),
                        " may be the capacity; head it 'most', and a lower limit 'least'");
      found = c;
    }
    return found != none ? found : static_cast<std::size_t>(name == 0);
  }
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
