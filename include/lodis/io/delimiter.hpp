// Works out what separates the fields of a table, from its first rows.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <lodis/base/tally.hpp>
#include <lodis/io/numbers.hpp>
#include <lodis/io/rows.hpp>

namespace lodis::detail {

/// Up to `most` rows, and fewer if one cannot be split.
inline std::vector<table_row> sample_rows(row_reader in, std::size_t most) {
  std::vector<table_row> rows;
  try {
    for (table_row fields; rows.size() < most && in.next(fields);) rows.push_back(fields);
  } catch (const io::read_error&) {
    return rows;  // the real pass reports it
  }
  return rows;
}

/// The most common number of fields; of equals, the one that occurs last.
inline std::size_t usual_width(const std::vector<table_row>& rows) {
  tally counts;
  std::size_t usual = 0;
  for (const table_row& fields : rows) {
    const std::int64_t count = ++counts[fields.size()];
    if (count >= counts.get(usual)) usual = fields.size();
  }
  return usual;
}

template <std::predicate<const table_row&> Test>
bool most_rows(const std::vector<table_row>& rows, Test test) {
  return 2 * std::ranges::count_if(rows, test) > std::ssize(rows);
}

/// "a b 1,5": blanks separate, and the comma is a decimal mark.
inline bool has_only_decimal_commas(const table_row& words) {
  const auto has_comma = [](std::string_view word) {
    return word.find(',') != std::string_view::npos;
  };
  return words.size() > 2 && !has_comma(words[0]) && !has_comma(words[1]) &&
         std::ranges::all_of(words, [&](std::string_view word) {
           return !has_comma(word) || (is_number(word) && is_digit(word.back()));
         });
}

/// "1 2<tab>3", or tabs that pad columns.
inline bool tabs_are_blanks(const table_row& fields) {
  return std::ranges::any_of(fields, [](std::string_view field) {
    return field.find(' ') != std::string_view::npos &&
           field.find_first_not_of("0123456789 ") == std::string_view::npos && !is_number(field);
  });
}

inline row_reader open_rows(io::source& file, const io::read_options& options, char delimiter) {
  row_reader in(file, delimiter);
  for (std::size_t i = 0; i < std::min(options.skip_lines, file.text.size()); ++i) in.skip_line();
  return in;
}

/// With `ragged`, rows may have a single field, as hyperedges do.
inline row_reader open_rows_by_content(io::source& file, const io::read_options& options,
                                       bool ragged) {
  if (options.delimiter.size() == 1) return open_rows(file, options, options.delimiter.front());
  if (is_one_of(options.delimiter, "tab space"))
    return open_rows(file, options, options.delimiter == "tab" ? '\t' : ' ');
  if (!options.delimiter.empty())
    place{&file}.fail("--delimiter takes one character, 'tab' or 'space'");
  if (lowered(file.text.substr(0, 4)) == "sep=" && file.text.find('\n') == 5) {  // Excel's hint
    return open_rows(file, {.skip_lines = std::max<std::size_t>(options.skip_lines, 1)},
                     file.text[4]);
  }

  const std::size_t sample_size = ragged ? 20000 : 200;
  row_reader by_blanks = open_rows(file, options, ' ');
  const std::vector<table_row> words = sample_rows(by_blanks, sample_size);
  const auto is_split = [](const table_row& fields) { return fields.size() > 1; };
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    const row_reader in = open_rows(file, options, delimiter);
    const std::vector<table_row> rows = sample_rows(in, sample_size);
    if (rows.empty() || 2 * rows.size() < words.size()) continue;
    const bool splits = most_rows(rows, is_split) ||
                        (is_split(rows.back()) && (ragged || rows.size() < 4)) ||
                        (ragged && std::ranges::count_if(rows, is_split) >
                                       std::ranges::count_if(words, is_split) / 2);
    if (!splits) continue;
    if (delimiter == ',' && !ragged && most_rows(words, has_only_decimal_commas)) continue;
    if (delimiter == '\t' && most_rows(rows, tabs_are_blanks)) continue;
    return in;
  }
  return by_blanks;
}

}  // namespace lodis::detail
