// Which column plays which role: from --columns, from the header, or by position. Every column ends
// up with a role, or is named in a note.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <lodis/io/tables/table.hpp>
#include <lodis/io/tables/verdicts.hpp>

namespace lodis::detail {

enum class role : std::uint8_t { u, v, time, end, weight };

struct role_words {
  role is;
  std::string_view flag;      ///< in --columns
  std::string_view headings;  ///< the likeliest first
  std::string_view meaning;
};

inline constexpr std::array<role_words, 5> roles{{
    {role::u, "u", vocabulary::first_vertex, "u, the first vertex"},
    {role::v, "v", vocabulary::second_vertex, "v, the second vertex"},
    {role::time, "t start", vocabulary::time, "t, the time"},
    {role::end, "end", vocabulary::end, "end"},
    {role::weight, "w", vocabulary::weights, "w, the weight"},
}};

class column_map {
 public:
  /// Finds a column for each `needed` role.
  column_map(const table& in, std::span<const role> needed, const io::read_options& options)
      : in_(in),
        needed_(needed),
        is_chosen_(!options.columns.empty()),
        is_used_(std::max(in.width(), in.header().size())) {
    columns_.fill(none);
    if (is_chosen_) by_flag(options.columns);
    find_verdicts();
    if (is_chosen_) return;
    const std::vector<std::uint32_t> all = identity(in.header().size());
    if (needs(role::time)) find_interval();
    by_heading(all);
    if (!needs(role::time)) find_weights(score_list(options, in.start()));
    by_position();
  }

  [[nodiscard]] bool has(role r) const { return (*this)[r] != none; }
  [[nodiscard]] std::size_t operator[](role r) const {
    return columns_.at(static_cast<std::size_t>(r));
  }
  [[nodiscard]] const std::vector<verdict_column>& verdicts() const { return verdicts_; }
  /// Did --columns choose them?
  [[nodiscard]] bool is_chosen() const { return is_chosen_; }

  void use(std::size_t column) {
    if (column < is_used_.size()) is_used_[column] = 1;
  }

  /// Those that neither a needed role nor `use` has taken, and that are not empty.
  [[nodiscard]] std::vector<std::uint32_t> unused() const {
    std::vector<std::uint32_t> left = identity(is_used_.size());
    std::erase_if(left, [&](std::size_t c) {
      return is_used_[c] != 0 ||
             std::ranges::any_of(needed_, [&](role r) { return (*this)[r] == c; }) ||
             (cell_of(in_.header(), c).empty() &&
              !in_.holds(c, [](std::string_view) { return true; }));
    });
    return left;
  }

  /// What --columns leaves out gets no note, except weights that it names and times of day.
  void note_unused(std::string_view advice) const {
    short_list left;
    for (const std::uint32_t c : unused()) {
      const bool matters =
          needs(role::time) ? in_.holds(c, time_parser::is_clock) : c == (*this)[role::weight];
      if (!is_chosen_ || matters) left.add_as_is(in_.name_of(c));
    }
    if (left.size() == 0) return;
    short_list taken;
    for (std::size_t c = 0; c < is_used_.size(); ++c) {
      const auto is_here = [&](role r) { return (*this)[r] == c; };
      if (std::ranges::any_of(needed_, is_here) || (is_used_[c] != 0 && !is_chosen_ && c > 0))
        taken.add_as_is(in_.name_of(c));
    }
    in_.start().note("using the columns ", taken.text(), ", and not ", left.text(), "; ", advice,
                     "--columns chooses");
  }

 private:
  void set(role r, std::size_t column) { columns_.at(static_cast<std::size_t>(r)) = column; }
  [[nodiscard]] bool needs(role r) const { return std::ranges::count(needed_, r) > 0; }
  [[nodiscard]] bool is_taken(std::size_t column) const {
    return std::ranges::count(columns_, column) > 0 ||
           (column < is_used_.size() && is_used_[column] != 0);
  }
  [[nodiscard]] std::vector<std::uint32_t> free_columns() const {
    std::vector<std::uint32_t> left = identity(in_.header().size());
    std::erase_if(left, [&](std::size_t c) { return is_taken(c); });
    return left;
  }
  [[nodiscard]] std::size_t open_roles() const {
    return static_cast<std::size_t>(
        std::ranges::count_if(needed_, [&](role r) { return !has(r); }));
  }

  void find_verdicts() {
    const auto is_flag = [](std::string_view text) {
      return text == "1" ||
             (kind_of(text) != cell_kind::word && kind_of(text) != cell_kind::number) ||
             verdict_column::denies(text);
    };
    std::size_t spare = free_columns().size();
    for (const std::uint32_t c : free_columns()) {
      const std::optional found = verdict_column::headed(in_.headings()[c], c);
      const bool may_be_weights = found && !found->lists_conflicts;
      const std::size_t wanted =
          open_roles() - (needs(role::weight) && !has(role::weight) && !may_be_weights ? 1 : 0);
      if (!found || spare <= wanted || (!found->lists_conflicts && !in_.holds(c, is_flag)))
        continue;
      verdicts_.push_back(*found);
      use(c);
      --spare;
    }
  }

  /// A start and an end, under names such as "t_start", "Check-out time" or "time2".
  void find_interval() {
    using namespace vocabulary;
    const auto first_with = [&](std::string_view words) -> std::size_t {
      for (const std::uint32_t c : free_columns()) {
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
    set(role::end, first_with(vocabulary::ends));
    set(role::time, start);
    for (std::size_t c = 1; c < in_.header().size() && !has(role::end); ++c) {
      const std::string stem = in_.headings()[c].stem();
      if (!is_one_of(stem, "t time date timestamp") || stem != in_.headings()[c - 1].stem())
        continue;
      set(role::time, c - 1);
      set(role::end, c);
    }
  }

  [[nodiscard]] bool has_other_time() const {
    return std::ranges::any_of(in_.headings(),
                               [](const heading& text) {
                                 return !text.is("from") &&
                                        (text.is(vocabulary::time) || text.has("start"));
                               }) &&
           std::ranges::none_of(in_.headings(), [](const heading& text) {
             return !text.is("to") && text.is(vocabulary::second_vertex);
           });
  }

  /// Gives roles to those of the columns whose headings are known.
  void by_heading(std::span<const std::uint32_t> columns) {
    for (const role_words& r : roles) {
      for (std::string_view words = r.headings; !words.empty() && !has(r.is);) {
        const std::string_view word = take_until(words, ' ');
        const auto found = std::ranges::find_if(columns, [&](std::size_t c) {
          return in_.headings()[c].key() == word && !is_taken(c);
        });
        if (found != columns.end()) set(r.is, *found);
      }
    }
    // In "driver, job, from, to" or "reviewer, paper, source", the first two are the pair.
    const auto is_thing = [&](std::size_t c) {
      return !is_taken(c) && in_.headings()[c].has(vocabulary::things);
    };
    if (is_chosen_ || columns.size() < 3 || (!has(role::u) && !has(role::v)) || !is_thing(0) ||
        !is_thing(1))
      return;
    set(role::u, 0);
    set(role::v, 1);
  }

  void find_weights(const score_list& scores) {
    const auto is_scored = [&](std::string_view text) { return scores.has(text); };
    const auto is_weight = [](std::string_view text) { return kind_of(text) != cell_kind::word; };
    const std::vector<std::uint32_t> left = free_columns();
    const std::size_t vertices = (has(role::u) ? 0U : 1U) + (has(role::v) ? 0U : 1U);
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
      if (fits && is_scoring) return set(role::weight, left[i]);
      if (!has(role::weight) && (fits || is_scoring)) set(role::weight, left[i]);
    }
  }

  /// Is this column only another name for the first vertex, as a paper's title is?
  [[nodiscard]] bool describes_first_vertex(std::size_t column) const {
    std::unordered_map<std::string_view, std::string_view> seen;
    return std::ranges::all_of(in_.sample(),
                               [&](const table_row& r) {
                                 return seen.try_emplace(cell_of(r, (*this)[role::u]),
                                                         cell_of(r, column))
                                            .first->second == cell_of(r, column);
                               }) &&
           seen.size() < in_.sample().size() &&
           in_.headings()[column].has("title name email surname");
  }

  /// The roles still open take the first columns left. A row number in front is passed over.
  void by_position() {
    if (!needs(role::time) &&
        free_columns().size() < open_roles()) {  // "name, day", or "start, end"
      set(role::time, none);
      set(role::end, none);
    }
    std::size_t column = 0;
    if (!in_.header().empty() && !is_taken(0) && free_columns().size() > open_roles()) {
      const heading& first = in_.headings().front();
      if (first.is_index() && in_.holds(0, is_number)) use(0);
      if (first.is_index() || first.is(vocabulary::row_numbers)) column = 1;
    }
    for (const role r : needed_) {
      if (has(r)) continue;
      const auto is_alias = [&] {
        const auto later =
            std::ranges::count_if(free_columns(), [&](std::size_t c) { return c > column; });
        return r == role::v && std::cmp_greater_equal(later, open_roles()) &&
               describes_first_vertex(column);
      };
      const auto is_time = [&] {
        return needs(role::time) && r != role::time && column < in_.header().size() &&
               in_.holds(column, is_date_or_time);
      };
      while (is_taken(column) || is_alias() || is_time()) ++column;
      if (!in_.header().empty() && column >= in_.header().size()) missing(r);
      set(r, column);
    }
  }

  static std::optional<role> role_named(std::string_view word) {
    const auto* found = std::ranges::find_if(
        roles, [&](const role_words& r) { return spells_one_of(word, r.flag); });
    return found == roles.end() ? std::nullopt : std::optional(found->is);
  }

  void by_flag(std::string_view flag) {
    std::vector<std::string_view> entries;
    while (!flag.empty()) entries.push_back(trimmed(take_until(flag, ',')));
    const bool positional = std::ranges::all_of(
        entries, [](std::string_view e) { return e.empty() || e == "_" || role_named(e); });
    std::vector<std::uint32_t> named;
    for (std::size_t i = 0; i < entries.size(); ++i) {
      std::string_view entry = entries[i];
      const std::optional<role> r = role_named(take_until(entry, '='));
      if (r && (positional || !entry.empty())) {
        const std::size_t column = positional ? i : column_called(entry);
        if (has(*r) || is_taken(column)) in_.start().fail("--columns repeats ", quote(entries[i]));
        set(*r, column);
      } else if (positional) {
        use(i);
      } else {
        named.push_back(column_called(entries[i]));
      }
    }
    by_names(named);
  }

  /// Columns that --columns lists without a role.
  void by_names(std::vector<std::uint32_t> named) {
    if (std::ranges::all_of(named, [&](std::size_t c) { return c < in_.header().size(); }))
      by_heading(named);
    const auto drop_taken = [&] {
      std::erase_if(named, [&](std::size_t c) { return is_taken(c); });
    };
    for (const role r : needed_) {
      drop_taken();
      for (const role spare : {role::time, role::end}) {
        if (has(r) || !named.empty() || needs(role::time) || !has(spare)) continue;
        named.push_back(static_cast<std::uint32_t>((*this)[spare]));
        set(spare, none);
      }
      if (!has(r) && named.empty()) missing(r);
      if (!has(r)) set(r, named.front());
    }
    drop_taken();
    const role further = needs(role::time) ? role::end : role::weight;
    if (!has(further) && !named.empty()) set(further, named.front());
  }

  [[nodiscard]] std::uint32_t column_called(std::string_view name) const {
    const table_row& header = in_.header();
    const auto found = std::ranges::find_if(
        header, [&](std::string_view h) { return lowered(h) == lowered(name); });
    if (found != header.end()) return static_cast<std::uint32_t>(found - header.begin());
    if (const auto number = parse_integer(name); number && *number >= 1 && *number <= 1'000'000)
      return static_cast<std::uint32_t>(*number - 1);
    short_list known;
    for (const std::string_view h : header) known.add(h);
    in_.start().fail("--columns names ", quote(name),
                     ", which is not a role (u, v, w, t, start, end, _), a column number or ",
                     header.empty()
                         ? "a header name: the file seems to have no header (see --header)"
                         : "in the header: ",
                     known.text());
  }

  [[noreturn]] void missing(role r) const {
    in_.start().fail("no column for ", roles.at(static_cast<std::size_t>(r)).meaning,
                     "; name it with --columns");
  }

  const table& in_;
  std::span<const role> needed_;
  bool is_chosen_;
  std::vector<std::uint8_t> is_used_;
  std::array<std::size_t, roles.size()> columns_{};
  std::vector<verdict_column> verdicts_;
};

}  // namespace lodis::detail
