// A table of vertex names and their capacities.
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
#include <vector>

#include <lodis/io/network.hpp>
#include <lodis/io/table.hpp>

namespace lodis::detail {

inline std::int64_t capacity_in(std::string_view text, const place& where) {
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

/// The vertices that bear a name: one on each side, at most.
inline std::unordered_map<std::string_view, std::array<vertex_id, 2>> vertices_by_name(
    const io::network& graph) {
  std::unordered_map<std::string_view, std::array<vertex_id, 2>> named;
  for (vertex_id v = 0; v < graph.names.size(); ++v) {
    const bool second = !graph.sides.empty() && graph.sides[v] == side::second;
    named.try_emplace(graph.names[v], std::array{none, none}).first->second.at(second ? 1 : 0) = v;
  }
  return named;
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

}  // namespace lodis::detail

namespace lodis::io {

/// Overwrites `limits[v]` for each vertex that a row "name, capacity" lists. Where both sides of
/// a bipartite graph use the name, a third column must say "first" or "second". Throws
/// read_error; adds to `file.notes`.
inline void read_capacities(source& file, const network& graph, std::span<std::int64_t> limits) {
  if (limits.size() != graph.names.size())
    detail::fail(limits.size(), " limits were given for ", graph.names.size(), " vertices");
  detail::table in(file, {});
  const std::size_t limit_at =
      detail::column_headed(in.header(), "capacity quota limit max maximum", 1);
  const std::size_t name_at =
      detail::column_headed(in.header(), "name vertex node", limit_at == 0 ? 1 : 0);
  const std::size_t side_at =
      detail::column_headed(in.header(), "side", in.header().empty() ? 2 : none);
  if (name_at == limit_at) in.start().fail("no column is headed 'capacity'");
  const auto named = detail::vertices_by_name(graph);
  std::vector<std::size_t> line_of(limits.size());
  std::size_t rows = 0;
  std::size_t unknown = 0;
  for (detail::table_row fields; in.next(fields); ++rows) {
    const std::string_view name = in.field(fields, name_at);
    const std::int64_t limit = detail::capacity_in(in.field(fields, limit_at), in.here());
    const std::string_view side_text = side_at < fields.size() ? fields[side_at] : "";
    const auto found = named.find(name);
    vertex_id v = found == named.end() ? none : found->second[0];
    if (found != named.end() && !graph.sides.empty())
      v = detail::vertex_on_side(found->second, name, side_text, in.here());
    if (v == none) {
      if (unknown++ < 3) in.here().note(detail::quote(name), " has no edge in the graph");
      continue;
    }
    if (line_of[v] != 0 && limits[v] != limit)
      in.here().fail(detail::quote(name), " has another capacity on line ", line_of[v]);
    line_of[v] = in.here().line;
    limits[v] = limit;
  }
  if (unknown == rows) detail::place{&file}.fail("names no vertex of the graph");
  if (unknown > 3) detail::place{&file}.note(unknown, " names in all have no edge in the graph");
  if (const auto unlisted = std::ranges::count(line_of, 0); unlisted > 0) {
    detail::place{&file}.note(
        unlisted, " vertices are not listed, and keep the default capacity (see --capacity)");
  }
}

}  // namespace lodis::io
