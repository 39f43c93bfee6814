// Which column plays which role: from --columns, from the header, or by position.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/io/numbers.hpp>
#include <lodis/io/rows.hpp>

namespace lodis::detail {

enum class role : std::uint8_t { u, v, time, end, weight };

struct role_words {
  role is;
  std::string_view flag;     ///< in --columns; the first is the one to show
  std::string_view headers;  ///< in lower case, with letters and digits only
};

inline constexpr std::array<role_words, 5> roles{{
    {role::u, "u",
     "u i source src id1 node1 nodea vertex1 sourceid fromid fromnodeid sender person1 user1 "
     "left from"},
    {role::v, "v",
     "v j target dst dest destination id2 node2 nodeb vertex2 targetid toid tonodeid receiver "
     "recipient person2 user2 right to"},
    {role::time, "t start",
     "t time timestamp ts datetime contacttime unixtime start starttime startdate begin onset from "
     "date day"},
    {role::end, "end", "end endtime enddate stop finish until terminus to"},
    {role::weight, "w", "w weight weights score value profit count"},
}};

inline std::string header_key(std::string_view text) {
  std::string key = lowered(text);
  std::erase_if(key, [](char c) {
    return static_cast<unsigned char>(c) < 0x80 && !is_letter(c) && !is_digit(c);
  });
  return key;
}

/// The first column whose header is one of `words`, or else `otherwise`.
inline std::size_t column_headed(const table_row& header, std::string_view words,
                                 std::size_t otherwise) {
  const auto found = std::ranges::find_if(
      header, [&](std::string_view h) { return is_one_of(header_key(h), words); });
  return found == header.end() ? otherwise : static_cast<std::size_t>(found - header.begin());
}

/// Is this a word that heads columns far more often than it names a vertex?
inline bool is_header_word(std::string_view text) {
  std::string key = header_key(text);
  if (std::ranges::any_of(roles, [&](const role_words& r) { return is_one_of(key, r.headers); }))
    return true;
  if (key.ends_with("id") && key.size() > 2) key.resize(key.size() - 2);
  return is_one_of(key,
                   "id name node vertex capacity quota limit least most min max reviewer paper "
                   "bidder submission "
                   "student project worker job task user item first second");
}

class column_map {
 public:
  /// Finds a column for each `needed` role. `header` may be empty.
  column_map(std::span<const role> needed, const table_row& header, std::string_view flag,
             const place& where)
      : needed_(needed), header_(header), where_(where) {
    columns_.fill(unset);
    if (flag.empty()) {
      by_header(identity(header.size()));
      by_position();
    } else {
      by_flag(flag);
    }
  }

  [[nodiscard]] bool has(role r) const { return (*this)[r] != unset; }
  [[nodiscard]] std::size_t operator[](role r) const {
    return columns_.at(static_cast<std::size_t>(r));
  }

 private:
  static constexpr auto unset = static_cast<std::size_t>(-1);

  void set(role r, std::size_t column) { columns_.at(static_cast<std::size_t>(r)) = column; }
  [[nodiscard]] bool is_taken(std::size_t column) const {
    return std::ranges::count(columns_, column) > 0;
  }
  [[nodiscard]] bool is_timed() const { return std::ranges::count(needed_, role::time) > 0; }

  static std::optional<role> role_named(std::string_view word) {
    const auto* found = std::ranges::find_if(
        roles, [&](const role_words& r) { return is_one_of(lowered(word), r.flag); });
    return found == roles.end() ? std::nullopt : std::optional(found->is);
  }

  /// Gives roles to those of the columns whose headers are known, the likeliest words first.
  void by_header(std::span<const std::uint32_t> columns) {
    for (const role_words& r : roles) {
      for (std::string_view words = r.headers; !words.empty() && !has(r.is);) {
        const std::string_view word = take_until(words, ' ');
        const auto found = std::ranges::find_if(
            columns, [&](std::size_t c) { return header_key(header_[c]) == word && !is_taken(c); });
        if (found != columns.end()) set(r.is, *found);
      }
    }
    // In a plain edge list, "start" and "end" are the edge's two vertices.
    if (!is_timed() && !has(role::u) && !has(role::v) && has(role::time) && has(role::end) &&
        header_.size() < 4) {
      set(role::time, unset);
      set(role::end, unset);
    }
  }

  /// The roles still open take the first columns left. A row number in front is passed over.
  void by_position() {
    const bool numbered =
        header_.size() > needed_.size() &&
        (header_key(header_[0]).empty() || is_one_of(header_key(header_[0]), "id index no row"));
    std::size_t column = numbered ? 1 : 0;
    bool guessed = false;
    for (const role r : needed_) {
      if (has(r)) continue;
      while (is_taken(column)) ++column;
      if (!header_.empty() && column >= header_.size()) missing(r);
      set(r, column);
      guessed = true;
    }
    if (!guessed || header_.size() <= needed_.size() + (has(role::weight) ? 1 : 0) -
                                          (needed_.back() == role::weight ? 1 : 0))
      return;
    std::string used;
    for (const role r : needed_)
      used += concat(used.empty() ? "" : ", ", quote(header_[(*this)[r]]));
    where_.note("using the columns ", used, "; --columns chooses others");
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
        if (has(*r) || is_taken(column)) where_.fail("--columns repeats ", quote(entries[i]));
        set(*r, column);
      } else if (!positional) {
        named.push_back(column_called(entries[i]));
      }
    }
    if (std::ranges::all_of(named, [&](std::size_t c) { return c < header_.size(); }))
      by_header(named);
    for (const role r : needed_) {
      std::erase_if(named, [&](std::size_t c) { return is_taken(c); });
      if (!has(r) && named.empty()) missing(r);
      if (!has(r)) set(r, named.front());
    }
    std::erase_if(named, [&](std::size_t c) { return is_taken(c); });
    if (is_timed() && !has(role::end) && !named.empty()) set(role::end, named.front());
  }

  [[nodiscard]] std::uint32_t column_called(std::string_view name) const {
    const auto found = std::ranges::find_if(
        header_, [&](std::string_view h) { return lowered(h) == lowered(name); });
    if (found != header_.end()) return static_cast<std::uint32_t>(found - header_.begin());
    if (const auto number = parse_integer(name); number && *number >= 1 && *number <= 1'000'000)
      return static_cast<std::uint32_t>(*number - 1);
    std::string known;
    for (const std::string_view h : header_) known += concat(" ", quote(h));
    where_.fail("--columns names ", quote(name),
                ", which is not a role (u, v, w, t, start, end, _), a column number or ",
                header_.empty() ? "a header name: the file seems to have no header (see --header)"
                                : "in the header:",
                known);
  }

  [[noreturn]] void missing(role r) const {
    constexpr std::array<std::string_view, 5> meanings{
        "u, the first vertex", "v, the second vertex", "t, the time", "end", "w, the weight"};
    where_.fail("no column for ", meanings.at(static_cast<std::size_t>(r)),
                "; name it with --columns");
  }

  std::span<const role> needed_;
  const table_row& header_;
  place where_;
  std::array<std::size_t, roles.size()> columns_{};
};

}  // namespace lodis::detail
