// The role that each column of a table plays. A column that plays none is named in a note.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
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
  /// No role has a column yet. With `is_chosen`, --columns will give them.
  column_map(const table& in, std::span<const role> needed, bool is_chosen)
      : in_(in),
        needed_(needed),
        is_chosen_(is_chosen),
        is_used_(std::max(in.width(), in.header().size())) {
    columns_.fill(none);
  }

  [[nodiscard]] std::span<const role> needed() const { return needed_; }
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
  }

  /// Takes the columns of conflicts and permissions, as far as the open roles can spare them.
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

  [[noreturn]] void missing(role r) const {
    in_.start().fail("no column for ", roles.at(static_cast<std::size_t>(r)).meaning,
                     "; name it with --columns");
  }

 private:
  const table& in_;
  std::span<const role> needed_;
  bool is_chosen_;
  std::vector<std::uint8_t> is_used_;
  std::array<std::size_t, roles.size()> columns_{};
  std::vector<verdict_column> verdicts_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
