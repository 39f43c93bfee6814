// Reads a graph or hypergraph in any format. Needs nlohmann-json.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/io/dimacs.hpp>
#include <lodis/io/edge_list.hpp>
#include <lodis/io/hif.hpp>
#include <lodis/io/matrix_market.hpp>
#include <lodis/io/metis.hpp>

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
  std::string ending = lowered(name);
  if (ending.ends_with(".gz")) ending.resize(ending.size() - 3);
  ending.erase(0, ending.rfind('.'));
  if (is_one_of(ending, ".graph .mgraph .metis")) return "metis";
  if (is_one_of(ending, ".hgr .hmetis")) return "hmetis";
  if (is_one_of(ending, ".col .clq .dimacs .cnf .wcnf")) return "dimacs";
  return ending == ".mtx" ? "mtx" : "";
}

/// METIS and hMETIS announce nothing, but their counts rarely hold by chance. Rows of one length
/// are left to the edge list reader, which knows when to doubt its first line.
inline std::optional<io::network> read_by_counts(io::source& file,
                                                 const io::read_options& options) {
  const std::vector<table_row> rows = sample_rows(open_rows(file, options, ' '), 200);
  const auto differs = [](const table_row& a, const table_row& b) { return a.size() != b.size(); };
  if (!options.columns.empty() || !options.header.empty() ||
      std::ranges::adjacent_find(rows, differs) == rows.end())
    return std::nullopt;
  const std::size_t notes = file.notes.size();
  for (const bool metis : {true, false}) {
    try {
      io::network found = metis ? read_metis(file, options) : read_hmetis(file, options);
      if (found.names.size() < 3) throw io::read_error("too small to tell");
      place{&file}.note("read as ", metis ? "METIS" : "hMETIS",
                        ", since its header's counts hold; --format chooses another");
      return found;
    } catch (const io::read_error&) {
      file.notes.resize(notes);
    }
  }
  return std::nullopt;
}

}  // namespace lodis::detail

namespace lodis::io {

/// Unless `options.format` is given, goes by the content, and then by the name's ending. Throws
/// read_error, also where the file could be read in two ways; adds to `file.notes`.
inline network read_network(source& file, const read_options& options = {}) {
  std::string_view format = options.format;
  if (format.empty()) format = detail::announced_format(file, options);
  if (format.empty()) format = detail::format_by_name(file.name);
  if (format.empty()) {
    if (std::optional<network> found = detail::read_by_counts(file, options))
      return std::move(*found);
  }
  if (format.empty() || format == "edges") return detail::read_edge_list(file, options);
  if (!options.columns.empty())
    detail::place{&file}.fail("--columns is for edge lists, and this is read as ", format);
  if (format == "hyperedges") return detail::read_hyperedge_list(file, options);
  if (format == "mtx") return detail::read_matrix_market(file, options);
  if (format == "dimacs") return detail::read_dimacs_graph(file, options);
  if (format == "hif") return detail::read_hif(file, options);
  if (format != "metis" && format != "hmetis") {
    detail::place{&file}.fail("unknown format ", detail::quote(format),
                              "; known are edges, hyperedges, metis, hmetis, mtx, dimacs and hif");
  }
  try {
    return format == "metis" ? detail::read_metis(file, options)
                             : detail::read_hmetis(file, options);
  } catch (const read_error& fault) {
    throw read_error(detail::concat(fault.what(), " (read as --format ", format, ")"));
  }
}

}  // namespace lodis::io
