// Works out which column plays which role: from the header and the first rows, or else by position.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <lodis/io/tables/column_flag.hpp>

namespace lodis::detail {

class column_finder {
 public:
  column_finder(const table& in, column_map& map) : in_(in), map_(map) {}

  void run(const score_list& scores) {
    if (map_.needs(role::time)) find_interval();
    map_.by_heading(identity(in_.header().size()));
    prefer_first_two();
    if (!map_.needs(role::time)) find_weights(scores);
    by_position();
  }

 private:
  /// A start and an end, under names such as "t_start", "Check-out time" or "time2".
  void find_interval() {
    using namespace vocabulary;
    const auto first_with = [&](std::string_view words) -> std::size_t {
      for (const std::uint32_t c : map_.free_columns()) {
        const heading& text = in_.headings()[c];
        const bool is_about_time =
            text.has_only(concat(words, " ", days, " ", clocks, " ", about_time));
        const bool may_be_vertex =
            text.is("from to first last in out") && (c < 2 || has_other_time());
        if (text.has(words) && (in_.holds(c, is_date_or_time) || (is_about_time && !may_be_vertex)))
          return c;
      }
      return none;
    };
    const std::size_t start = first_with(starts);
    map_.set(role::end, first_with(vocabulary::ends));
    map_.set(role::time, start);
    for (std::size_t c = 1; c < in_.header().size() && !map_.has(role::end); ++c) {
      const std::string stem = in_.headings()[c].stem();
      if (!is_one_of(stem, "t time date timestamp") || stem != in_.headings()[c - 1].stem())
        continue;
      map_.set(role::time, c - 1);
      map_.set(role::end, c);
    }
  }

  /// Do other columns give the times, and none the partner? Then "from" and "to" are vertices.
  [[nodiscard]] bool has_other_time() const {
    const auto is_time = [](const heading& text) {
      return !text.is("from") && (text.is(vocabulary::time) || text.has("start"));
    };
    const auto is_partner = [](const heading& text) {
      return !text.is("to") && text.is(vocabulary::second_vertex);
    };
    return std::ranges::any_of(in_.headings(), is_time) &&
           std::ranges::none_of(in_.headings(), is_partner);
  }

  /// In "driver, job, from, to" or "reviewer, paper, source", the first two are the pair.
  void prefer_first_two() {
    const auto is_thing = [&](std::size_t c) {
      return !map_.is_taken(c) && in_.headings()[c].has(vocabulary::things);
    };
    if (in_.header().size() < 3 || (!map_.has(role::u) && !map_.has(role::v)) || !is_thing(0) ||
        !is_thing(1))
      return;
    map_.set(role::u, 0);
    map_.set(role::v, 1);
  }

  void find_weights(const score_list& scores) {
    const auto is_scored = [&](std::string_view text) { return scores.has(text); };
    const auto is_weight = [](std::string_view text) { return kind_of(text) != cell_kind::word; };
    const std::vector<std::uint32_t> left = map_.free_columns();
    const std::size_t vertices = (map_.has(role::u) ? 0U : 1U) + (map_.has(role::v) ? 0U : 1U);
    if (left.size() <= vertices) return;
    for (std::size_t i = 0; i < left.size(); ++i) {
      const heading& text = in_.headings()[left[i]];
      const bool is_scoring = std::ranges::any_of(in_.sample(), [&](const table_row& r) {
        return !is_number(cell_of(r, left[i])) && is_scored(cell_of(r, left[i]));
      });
      const bool fits =
          i >= vertices
              ? text.is_weight() && (in_.holds(left[i], is_weight) || text.has("bid"))
              : (text.is_cost() || text.has(vocabulary::gains)) && in_.holds(left[i], is_number);
      if (fits && is_scoring) return map_.set(role::weight, left[i]);
      if (!map_.has(role::weight) && (fits || is_scoring)) map_.set(role::weight, left[i]);
    }
  }

  /// Is this column only another name for the first vertex, as a paper's title is?
  [[nodiscard]] bool describes_first_vertex(std::size_t column) const {
    std::unordered_map<std::string_view, std::string_view> seen;
    const auto agrees = [&](const table_row& r) {
      const std::string_view text = cell_of(r, column);
      return seen.try_emplace(cell_of(r, map_[role::u]), text).first->second == text;
    };
    return in_.headings()[column].has("title name email surname") &&
           std::ranges::all_of(in_.sample(), agrees) && seen.size() < in_.sample().size();
  }

  /// The roles still open take the first columns left. A row number in front is passed over.
  void by_position() {
    // In "name, day" or "start, end", the words for times head the vertices.
    if (!map_.needs(role::time) && map_.free_columns().size() < map_.open_roles()) {
      map_.set(role::time, none);
      map_.set(role::end, none);
    }
    std::size_t column = 0;
    if (!in_.header().empty() && !map_.is_taken(0) &&
        map_.free_columns().size() > map_.open_roles()) {
      const heading& first = in_.headings().front();
      if (first.is_index() && in_.holds(0, is_number)) map_.use(0);
      if (first.is_index() || first.is(vocabulary::row_numbers)) column = 1;
    }
    for (const role r : map_.needed()) {
      if (map_.has(r)) continue;
      const auto is_alias = [&] {
        const auto later =
            std::ranges::count_if(map_.free_columns(), [&](std::size_t c) { return c > column; });
        return r == role::v && std::cmp_greater_equal(later, map_.open_roles()) &&
               describes_first_vertex(column);
      };
      const auto is_time = [&] {
        return map_.needs(role::time) && r != role::time && column < in_.header().size() &&
               in_.holds(column, is_date_or_time);
      };
      while (map_.is_taken(column) || is_alias() || is_time()) ++column;
      if (!in_.header().empty() && column >= in_.header().size()) map_.missing(r);
      map_.set(r, column);
    }
  }

  const table& in_;
  column_map& map_;
};

/// Finds a column for each `needed` role. Throws read_error.
inline column_map columns_of(const table& in, std::span<const role> needed,
                             const io::read_options& options) {
  column_map map(in, needed, !options.columns.empty());
  if (map.is_chosen()) column_flag(in, map).apply(options.columns);
  map.find_verdicts();
  if (!map.is_chosen()) column_finder(in, map).run(score_list(options, in.start()));
  return map;
}

}  // namespace lodis::detail
