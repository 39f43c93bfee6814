// METIS graphs and hMETIS hypergraphs. Vertices are named 1 to n; vertex weights are ignored.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <utility>
#include <vector>

#include <lodis/io/edges/builder.hpp>
#include <lodis/io/text/records.hpp>

namespace lodis::detail {

/// The header's optional code: up to three digits, each 0 or 1.
struct metis_code {
  bool vertex_sizes = false;
  bool vertex_weights = false;
  bool edge_weights = false;
};

inline metis_code read_metis_code(records& in, std::int64_t most) {
  const std::int64_t code = in.has_word() ? in.integer("the format code", 0, most) : 0;
  if (code % 10 > 1 || code / 10 % 10 > 1)
    in.here().fail("the format code ", code, " has a digit other than 0 and 1");
  if (code >= 10) in.here().note("the vertex weights are not used");
  return {code >= 100, code / 10 % 10 == 1, code % 10 == 1};
}

/// Throws unless each vertex lists the vertices that list it. `line` is each list's place.
inline void require_symmetry(const jagged& neighbours, const std::vector<std::size_t>& line,
                             io::source& file) {
  for (vertex_id v = 0; v < neighbours.size(); ++v) {
    for (const vertex_id w : neighbours[v]) {
      if (w >= neighbours.size())
        place{&file, line.back()}.fail("the file ends before the line of vertex ", w + 1);
    }
  }
  const jagged listed_by = transposed(neighbours, neighbours.size());
  std::vector<vertex_id> listed(neighbours.size(), none);
  for (vertex_id v = 0; v < neighbours.size(); ++v) {
    for (const vertex_id w : neighbours[v]) listed[w] = v;
    for (const vertex_id w : listed_by[v]) {
      if (listed[w] != v)
        place{&file, line[v]}.fail("vertex ", v + 1, " does not list vertex ", w + 1,
                                   ", which lists it");
    }
  }
}

inline io::network read_metis(io::source& file, const io::read_options& options) {
  if (options.bipartite)
    place{&file}.fail("a METIS graph has one set of vertices; leave out --bipartite");
  records in(file, options);
  in.find_numeric_header();
  const place header = in.here();
  const std::int64_t n = in.count("the vertex count");
  const std::int64_t m = in.count("the edge count");
  const metis_code code = read_metis_code(in, 111);
  const std::int64_t constraints =
      std::max<std::int64_t>(in.has_word() ? in.count("the count of vertex weights") : 1, 1);
  in.end_line();
  const std::int64_t leading =
      (code.vertex_sizes ? 1 : 0) + (code.vertex_weights ? constraints : 0);
  network_builder builder(file, options, false);
  builder.announce_weights(code.edge_weights, header);

  // A blank line is a vertex without neighbours, unless every line must begin with a weight.
  // Editors drop blank lines at the end, so those may be missing.
  jagged neighbours;
  std::vector<std::size_t> lines;
  std::int64_t loops = 0;
  for (std::int64_t v = 1; v <= n && (leading > 0 ? in.next() : in.next_or_blank()); ++v) {
    lines.push_back(in.here().line);
    for (std::int64_t i = 0; i < leading; ++i) in.number("a vertex weight");
    while (in.has_word()) {
      const std::int64_t w = in.integer("a vertex", 1, n);
      neighbours.items.push_back(static_cast<vertex_id>(w - 1));
      builder.add_pair(v, w);
      loops += v == w ? 1 : 0;
      if (code.edge_weights) builder.add_weight(in.number("an edge weight"), in.here());
    }
    neighbours.close();
  }
  if (leading > 0 && neighbours.size() < n) in.next_of(neighbours.size(), n, "vertices");
  in.end_file(n, "vertex lines (a blank line is a vertex too)");
  require_symmetry(neighbours, lines, file);
  // Writers differ on whether a loop counts as an edge, as half of one, or not at all.
  const std::int64_t surplus = std::ssize(neighbours.items) - 2 * m;
  if (surplus != 0 && std::abs(surplus) != loops && (surplus != 1 || loops % 2 == 0)) {
    header.fail("the header promises ", m, " edges, so ", 2 * m, " neighbours, but the file lists ",
                neighbours.items.size(), loops > 0 ? concat(", with ", loops, " loops") : "");
  }
  builder.declare_numbers(n);
  return std::move(builder).graph(true);
}

inline io::network read_hmetis(io::source& file, const io::read_options& options) {
  records in(file, options);
  in.find_numeric_header();
  const std::int64_t m = in.count("the hyperedge count");
  const std::int64_t n = in.count("the vertex count");
  const metis_code code = read_metis_code(in, 11);
  in.end_line();
  network_builder builder(file, options, false);
  builder.announce_weights(code.edge_weights, in.here());
  for (std::int64_t e = 0; e < m; ++e) {
    in.next_of(e, m, "hyperedges");
    const std::string_view weight_text = code.edge_weights ? in.number("a weight") : "";
    builder.add_member(in.integer("a vertex", 1, n));
    while (in.has_word()) builder.add_member(in.integer("a vertex", 1, n));
    builder.close_hyperedge();
    builder.add_weight(weight_text, in.here());
  }
  for (std::int64_t v = 0; code.vertex_weights && v < n; ++v) {
    in.next_of(v, n, "vertex weights");
    in.number("a vertex weight");
    in.end_line();
  }
  in.end_file(m, "hyperedges");
  builder.declare_numbers(n);
  return std::move(builder).hypergraph();
}

}  // namespace lodis::detail
