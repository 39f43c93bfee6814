// Reads a graph or hypergraph in any format. Needs nlohmann-json.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <lodis/io/formats/dimacs.hpp>
#include <lodis/io/formats/foreign.hpp>
#include <lodis/io/formats/hif.hpp>
#include <lodis/io/formats/matrix_market.hpp>
#include <lodis/io/formats/metis.hpp>
#include <lodis/io/network.hpp>
#include <lodis/io/tables/edge_list.hpp>
#include <lodis/io/tables/matrix.hpp>
#include <lodis/io/tables/ranks.hpp>
#include <lodis/io/tables/shape.hpp>

namespace lodis::detail {

/// The format that the first lines announce, if any.
inline std::string_view announced_format(io::source& file, const io::read_options& options) {
  records in(file, options);
  for (int uncommented = 0; uncommented < 10 && in.next_raw();) {
    if (is_matrix_banner(in.line())) return "mtx";
    if (!in.has_word()) continue;
    const std::string first = lowered(in.word("a word"));
    if (uncommented == 0 && first.starts_with('{')) return "hif";
    if (first == "p" && is_one_of(lowered(in.peek()), "edge edges col sp asn mat cnf wcnf"))
      return "dimacs";
    if (first != "c") ++uncommented;
  }
  return {};
}

inline std::string_view format_by_name(std::string_view name) {
  const std::string ending = ending_of(name);
  if (is_one_of(ending, ".graph .mgraph .metis")) return "metis";
  if (is_one_of(ending, ".hgr .hmetis")) return "hmetis";
  if (is_one_of(ending, ".col .clq .dimacs .cnf .wcnf")) return "dimacs";
  return ending == ".mtx" ? "mtx" : "";
}

inline vertex_id count_with_edges(const io::network& found) {
  vertex_id count = 0;
  for (vertex_id v = 0; v < found.names.size(); ++v)
    count += std::visit([v](const auto& g) { return g.edges(v).empty() ? 0U : 1U; }, found.graph);
  return count;
}

/// METIS and hMETIS announce nothing, but their counts rarely hold by chance. Rows of one length
/// are left to the edge list reader, which knows when to doubt its first line.
inline std::optional<io::network> read_by_counts(io::source& file,
                                                 const io::read_options& options) {
  const std::vector<table_row> rows = sample_rows(table_opener(file, options).rows(' '), 200);
  const auto differs = [](const table_row& a, const table_row& b) { return a.size() != b.size(); };
  if (!options.columns.empty() || !options.header.empty() ||
      std::ranges::adjacent_find(rows, differs) == rows.end())
    return std::nullopt;
  const std::size_t notes = file.notes.size();
  for (const bool metis : {true, false}) {
    try {
      io::network found = metis ? read_metis(file, options) : read_hmetis(file, options);
      if ((options.as_release_2 ? found.names.size() : count_with_edges(found)) < 3)
        throw io::read_error("too small to tell");
      place{&file}.note("read as ", metis ? "METIS" : "hMETIS",
                        ", since its header's counts hold; --format chooses another");
      return found;
    } catch (const io::read_error&) {
      file.notes.resize(notes);
    }
  }
  return std::nullopt;
}

/// A list of edges, a matrix or ranked choices.
inline io::network read_table(io::source& file, io::read_options options) {
  const row_reader rows = table_opener(file, options).rows();
  const bool is_open = options.format.empty() && options.columns.empty() && options.header != "no";
  if (!is_open && (options.format.empty() || options.format == "edges"))
    return read_edge_list(rows, options);
  const wide_table sheet(rows);
  if (options.format == "ranks" || (is_open && looks_like_ranks(sheet))) {
    if (is_open)
      place{&file}.note(
          "read as ranked choices: the most are placed, at the least sum of ranks; --format ranks "
          "or edges settles it");
    options.weighted = true;
    return ranks_reader(sheet, options).read();
  }
  const table_shape shape = is_open ? shape_finder(sheet, options).shape() : table_shape::matrix;
  constexpr std::string_view doubt = "this may be a matrix, or a list with a pair on each row; ";
  constexpr std::string_view remedy = "--format matrix or --format edges settles it";
  if (shape == table_shape::unclear) place{&file}.fail(doubt, remedy);
  const bool is_matrix = shape > table_shape::unclear;
  if (shape == table_shape::likely_list || shape == table_shape::likely_matrix)
    place{&file}.note(doubt, "read as a ", is_matrix ? "matrix. " : "list. ", remedy);
  return is_matrix ? matrix_reader(sheet, options).read() : read_edge_list(rows, options);
}

inline io::network read_in_any_format(io::source& file, const io::read_options& options) {
  std::string_view format = options.format;
  if (format.empty()) refuse_foreign_formats(file);
  if (format.empty()) format = announced_format(file, options);
  if (format.empty()) format = format_by_name(file.name);
  if (format.empty()) {
    if (std::optional<io::network> found = read_by_counts(file, options)) return std::move(*found);
  }
  if (!options.columns.empty() && !format.empty() && format != "edges")
    place{&file}.fail("--columns is for edge lists, and this is read as ", format);
  if (format.empty() || is_one_of(format, "edges matrix ranks")) return read_table(file, options);
  if (format == "hyperedges") return read_hyperedge_list(file, options);
  if (format == "mtx") return read_matrix_market(file, options);
  if (format == "dimacs") return read_dimacs_graph(file, options);
  if (format == "hif") return read_hif(file, options);
  if (format != "metis" && format != "hmetis") {
    place{&file}.fail(
        "unknown format ", quote(format),
        "; known are edges, matrix, ranks, hyperedges, metis, hmetis, mtx, dimacs and hif");
  }
  try {
    return format == "metis" ? read_metis(file, options) : read_hmetis(file, options);
  } catch (const io::read_error& fault) {
    throw io::read_error(concat(fault.what(), " (read as --format ", format, ")"), fault.line());
  }
}

}  // namespace lodis::detail

namespace lodis::io {

/// Unless `options.format` is given, goes by the content, and then by the name's ending. Throws
/// read_error, also where the file could be read in two ways; adds to `file.notes`.
inline network read_network(source& file, const read_options& options = {}) {
  read_options implied = options;
  implied.weighted = options.weighted || !options.scores.empty();
  return detail::read_in_any_format(file, implied);
}

}  // namespace lodis::io

#include <lodis/base/pop_macros.hpp>
