// Matrix Market. Each stored entry (i, j) is an edge, even a zero, and its value is the weight.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <utility>

#include <lodis/io/edges/builder.hpp>
#include <lodis/io/text/records.hpp>

namespace lodis::detail {

struct matrix_banner {
  bool dense = false;
  int values = 0;  ///< numbers after the two indices
  bool symmetric = false;
  bool skew = false;
};

inline bool is_matrix_banner(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" \t\"%");
  return start != std::string_view::npos && lowered(line.substr(start, 12)) == "matrixmarket";
}

inline matrix_banner read_matrix_banner(records& in) {
  while (!is_matrix_banner(in.line())) {
    if (!in.next_raw()) place{in.here().file}.fail("found no %%MatrixMarket line");
  }
  const std::string text = lowered(in.line());
  io::source words{
      .name = in.here().file->name,
      .text = std::string(in.here().line - 1, '\n') + text.substr(text.find("matrixmarket"))};
  records banner(words, {});
  banner.next();
  const auto one_of = [&](std::string_view allowed) {
    const std::string_view word = banner.word(concat("one of: ", allowed));
    if (!is_one_of(word, allowed)) in.here().fail(quote(word), " is not one of: ", allowed);
    return word;
  };
  one_of("matrixmarket");
  one_of("matrix");
  matrix_banner found;
  found.dense = one_of("coordinate array") == "array";
  const std::string_view field =
      one_of(concat("real double integer unsigned-integer complex", found.dense ? "" : " pattern"));
  found.values = (field != "pattern" ? 1 : 0) + (field == "complex" ? 1 : 0);
  const std::string_view symmetry = one_of("general symmetric skew-symmetric hermitian");
  found.symmetric = symmetry != "general";
  found.skew = symmetry == "skew-symmetric";
  return found;
}

inline std::string with_other_sign(std::string_view number) {
  if (number.starts_with('-')) return std::string(number.substr(1));
  return concat("-", number.substr(number.starts_with('+') ? 1 : 0));
}

/// A rectangular matrix is always bipartite. As a bipartite graph, a symmetric matrix also has
/// the entries that it leaves unstored.
inline io::network read_matrix_market(io::source& file, const io::read_options& options) {
  records in(file, options);
  const matrix_banner banner = read_matrix_banner(in);
  if (options.weighted && banner.values == 2)
    in.here().fail("a complex value is no weight; leave out --weighted");
  const place banner_line = in.here();
  in.find_numeric_header();
  const std::int64_t rows = in.count("the row count");
  const std::int64_t columns = in.count("the column count");
  if (banner.symmetric && rows != columns) in.here().fail("a symmetric matrix must be square");
  const std::int64_t below_diagonal = banner.skew ? 1 : 0;
  const std::int64_t cells =
      banner.symmetric ? rows * (rows + 1) / 2 - below_diagonal * rows : rows * columns;
  const std::int64_t entries = banner.dense ? cells : in.count("the entry count");
  in.end_line();

  const bool two_sided = options.bipartite || rows != columns;
  network_builder builder(file, options, two_sided);
  builder.announce_weights(banner.values > 0, banner_line);
  std::deque<std::string> negated;
  std::int64_t i = below_diagonal;
  std::int64_t j = 1;
  for (std::int64_t entry = 0; entry < entries; ++entry) {
    in.next_of(entry, entries, "entries");
    if (!banner.dense) {
      i = in.integer("a row", 1, rows);
      j = in.integer("a column", 1, columns);
    } else if (++i > rows) {
      ++j;
      i = banner.symmetric ? j + below_diagonal : 1;
    }
    std::string_view value;
    for (int k = 0; k < banner.values; ++k) value = in.word("a value");
    in.end_line();
    builder.add_pair(i, j);
    builder.add_weight(value, in.here());
    if (!two_sided || !banner.symmetric || i == j) continue;
    if (banner.skew && options.weighted) value = negated.emplace_back(with_other_sign(value));
    builder.add_pair(j, i);
    builder.add_weight(value, in.here());
  }
  in.end_file(entries, "entries");
  builder.declare_numbers(rows);
  if (two_sided) builder.declare_numbers(columns, side::second);
  return std::move(builder).graph();
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
