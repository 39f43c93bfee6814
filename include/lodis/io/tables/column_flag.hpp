// Reads --columns: roles in the file's order, headings, numbers, or pairs such as w=Bid.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <lodis/io/tables/columns.hpp>

namespace lodis::detail {

class column_flag {
 public:
  column_flag(const table& in, column_map& map) : in_(in), map_(map) {}

  void apply(std::string_view flag) {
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
        if (map_.has(*r) || map_.is_taken(column))
          in_.start().fail("--columns repeats ", quote(entries[i]));
        map_.set(*r, column);
      } else if (positional) {
        map_.use(i);
      } else {
        named.push_back(column_called(entries[i]));
      }
    }
    by_names(named);
  }

 private:
  static std::optional<role> role_named(std::string_view word) {
    const auto* found = std::ranges::find_if(
        roles, [&](const role_words& r) { return spells_one_of(word, r.flag); });
    return found == roles.end() ? std::nullopt : std::optional(found->is);
  }

  /// Columns that --columns lists without a role.
  void by_names(std::vector<std::uint32_t> named) {
    if (std::ranges::all_of(named, [&](std::size_t c) { return c < in_.header().size(); }))
      map_.by_heading(named);
    const auto drop_taken = [&] {
      std::erase_if(named, [&](std::size_t c) { return map_.is_taken(c); });
    };
    for (const role r : map_.needed()) {
      drop_taken();
      for (const role spare : {role::time, role::end}) {
        if (map_.has(r) || !named.empty() || map_.needs(role::time) || !map_.has(spare)) continue;
        named.push_back(static_cast<std::uint32_t>(map_[spare]));
        map_.set(spare, none);
      }
      if (!map_.has(r) && named.empty()) map_.missing(r);
      if (!map_.has(r)) map_.set(r, named.front());
    }
    drop_taken();
    const role further = map_.needs(role::time) ? role::end : role::weight;
    if (!map_.has(further) && !named.empty()) map_.set(further, named.front());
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

  const table& in_;
  column_map& map_;
};

}  // namespace lodis::detail
