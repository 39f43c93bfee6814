// A table of vertex names, with their capacities and lower limits.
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

#include <lodis/io/edges/vertex_names.hpp>
#include <lodis/io/network.hpp>
#include <lodis/io/tables/limit_columns.hpp>

namespace lodis::detail {

inline std::int64_t capacity_in(std::string_view text, const place& where) {
  if (spells_one_of(text, "inf infinity unlimited no_limit")) return max_weight;
  std::optional<decimal> number = parse_decimal(text, '.');
  if (const auto other = parse_decimal(text, ','); !number) {
    number = other;
  } else if (other && other->scaled(3) != number->scaled(3)) {
    where.fail("the mark in ", quote(text),
               " may be for decimals or thousands; write the capacity without it");
  }
  if (!number || number->exponent < 0 || number->mantissa < 0)
    where.fail("the capacity ", quote(text), " is not a whole number of 0 or more");
  return number->scaled(0).value_or(max_weight);
}

inline void set_limit(std::span<std::int64_t> limits, vertex_id v, std::string_view text,
                      std::span<const std::size_t> line_of, std::string_view name,
                      const place& where) {
  if (spells_one_of(text, "nan na n/a -") || text.empty()) return;
  const std::int64_t limit = capacity_in(text, where);
  if (v >= limits.size()) return;
  if (line_of[v] != 0 && limits[v] != limit)
    where.fail(quote(name), " has another capacity on line ", line_of[v]);
  limits[v] = limit;
}

inline vertex_id vertex_on_side(std::array<vertex_id, 2> by_side, std::string_view name,
                                std::string_view which, const place& where) {
  const std::string side_name = lowered(which);
  if (is_one_of(side_name, "first 1")) return by_side[0];
  if (is_one_of(side_name, "second 2")) return by_side[1];
  if (by_side[0] != none && by_side[1] != none) {
    where.fail(
        quote(name),
        " names a vertex on each side; add a third column, 'side', that says 'first' or 'second'");
  }
  return std::min(by_side[0], by_side[1]);
}

/// A side of which no vertex is listed was meant to keep its flags.
inline void note_unlisted(const io::network& graph, std::span<const std::size_t> line_of,
                          const place& file) {
  std::array<std::size_t, 2> listed{};
  std::array<short_list, 2> unlisted;
  for (vertex_id v = 0; v < line_of.size(); ++v) {
    const std::size_t half = !graph.sides.empty() && graph.sides[v] == side::second ? 1 : 0;
    line_of[v] == 0 ? unlisted.at(half).add(graph.names[v]) : void(++listed.at(half));
  }
  for (const std::size_t half : {0U, 1U}) {
    if (listed.at(half) > 0 && unlisted.at(half).size() > 0)
      file.note("not listed, and so of the default capacity (see --capacity): ",
                unlisted.at(half).text());
  }
}

}  // namespace lodis::detail

namespace lodis::io {

/// Overwrites `limits[v]` and `least[v]` for each vertex that a row lists. Without a header a row
/// is "name, capacity". A header may name a least and a most column, whose blank cells change
/// nothing. Where both sides of a bipartite graph use the name, a column must say "first" or
/// "second". Throws read_error; adds to `file.notes`.
inline void read_capacities(source& file, const network& graph, std::span<std::int64_t> limits,
                            std::span<std::int64_t> least = {}) {
  if (limits.size() != graph.names.size() || (!least.empty() && least.size() != limits.size()))
    detail::fail(limits.size(), " limits were given for ", graph.names.size(), " vertices");
  const detail::vertex_names named(graph);
  const read_options by_content;
  detail::table in(detail::table_opener(file, by_content, false, named.has_tags()).rows(),
                   by_content);
  const detail::limit_columns columns(in, named, !graph.sides.empty());
  if (least.empty() && columns.least != none) in.start().note("the lower limits are not used");
  std::vector<std::size_t> line_of(limits.size());
  std::size_t rows = 0;
  std::size_t unknown = 0;
  for (detail::table_row fields; in.next(fields); ++rows) {
    const auto cell = [&](std::size_t column) { return detail::cell_of(fields, column); };
    if (fields.size() >
        std::max({in.width(), in.header().size(), columns.side == 2 ? std::size_t{3} : 0}))
      in.here().fail("this line has ", fields.size(), " fields where others have ", in.width());
    const std::string_view name = in.field(fields, columns.name);
    if (columns.least == none) static_cast<void>(in.field_or_blank(fields, columns.most));
    const vertex_id v = detail::vertex_on_side(
        named[name], name, graph.sides.empty() ? "" : cell(columns.side), in.here());
    if (v == none && unknown++ < 3)
      in.here().note(detail::quote(name), " has no edge in the graph", named.nearest(name));
    detail::set_limit(limits, v, cell(columns.most), line_of, name, in.here());
    detail::set_limit(least, v, cell(columns.least), line_of, name, in.here());
    if (v != none) line_of[v] = in.here().line;
  }
  if (unknown == rows) detail::place{&file}.fail("names no vertex of the graph");
  if (unknown > 3) detail::place{&file}.note(unknown, " names in all have no edge in the graph");
  detail::note_unlisted(graph, line_of, {&file});
}

}  // namespace lodis::io

#include <lodis/base/pop_macros.hpp>
