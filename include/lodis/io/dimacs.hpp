// DIMACS graphs: "p edge n m", then a line "e u v [weight]" for each edge.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <variant>

#include <lodis/io/network.hpp>
#include <lodis/io/records.hpp>

namespace lodis::detail {

/// Moves to the next line that is no DIMACS comment.
inline bool next_dimacs_line(records& in) {
  while (in.next()) {
    if (lower(in.peek().front()) != 'c') return true;
  }
  return false;
}

/// Moves past any title to the "p" line, and takes the "p". Without one, stops at the first line
/// that begins with a number or another one-letter keyword, or at the end.
inline bool find_problem_line(records& in) {
  constexpr int most_title_lines = 10;
  for (int titles = 0; titles <= most_title_lines && next_dimacs_line(in); ++titles) {
    const std::string first = lowered(in.peek());
    if (is_number(first) || is_one_of(first, "e h")) return false;
    if (first == "p") {
      in.word("p");
      in.start_body();
      return true;
    }
    in.here().note("skipped the title ", quote(in.line()));
  }
  return false;
}

inline io::network read_dimacs_graph(io::source& file, const io::read_options& options) {
  records in(file, options);
  if (!find_problem_line(in)) in.here().fail("expected the line 'p edge VERTICES EDGES'");
  const place header = in.here();
  const std::string kind = lowered(in.word("'edge'"));
  if (is_one_of(kind, "cnf wcnf"))
    header.fail("this is a formula, not a graph; use 'lodis maxsat'");
  if (!is_one_of(kind, "edge edges col sp asn mat"))
    header.fail(quote(kind), " is not a DIMACS graph problem such as 'edge'");
  const std::int64_t n = in.count("the vertex count");
  const std::int64_t m = in.count("the edge count");
  in.end_line();

  network_builder builder(file, options, options.bipartite);
  std::int64_t listed = 0;
  while (next_dimacs_line(in)) {
    const std::string keyword = lowered(in.word("a keyword"));
    if (is_one_of(keyword, "n v d x")) continue;  // vertex weights and geometry
    if (!is_one_of(keyword, "e a"))
      in.here().fail("a line begins with ", quote(keyword), ", not 'e'");
    const std::int64_t u = in.integer("a vertex", 1, n);
    builder.add_pair(u, in.integer("a vertex", 1, n));
    if (options.weighted || in.has_word()) builder.add_weight(in.number("a weight"), in.here());
    in.end_line();
    ++listed;
  }
  io::network found = std::move(builder).graph();
  // Some files list each edge both ways, and count it once.
  if (listed != m && (listed != 2 * m || std::get<compact_graph>(found.graph).edge_count() != m)) {
    in.here().fail("the file ends after ", listed, " edges, but line ", header.line, " promises ",
                   m);
  }
  return found;
}

}  // namespace lodis::detail
