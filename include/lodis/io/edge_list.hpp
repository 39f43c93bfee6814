// Tables with an edge, or a hyperedge, on each row.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include <lodis/io/doubts.hpp>
#include <lodis/io/network.hpp>
#include <lodis/io/table.hpp>

namespace lodis::detail {

inline void doubt_extra_columns(const table& in, const io::read_options& options) {
  if (std::ranges::all_of(in.sample(), [](const table_row& r) {
        return r.size() > 1 && is_one_of(r[1], "- -- -> <->");
      })) {
    in.start().fail("the second column holds arrows; pass --columns u,_,v");
  }
  if (!options.bipartite && looks_time_first(in)) {
    in.start().fail(
        "the first column seems to hold times; pass --columns t,u,v. If it holds vertices, pass "
        "--columns u,v or --format hyperedges");
  }
  if (!options.bipartite && looks_like_hyperedges(in)) {
    in.start().fail(
        "the third column seems to hold vertices too; pass --format hyperedges, or --columns u,v "
        "to ignore it");
  }
  in.start().note("reading the first 2 of ", in.width(),
                  " columns; see --weighted, --columns and --format hyperedges");
}

/// In a tiny list, a first line may fit by chance.
inline void doubt_counts(const table& in, std::size_t row_count) {
  constexpr std::string_view doubt =
      "this line may give the counts of vertices and edges; pass --header yes, --format metis or "
      "hmetis, or --header no if it is an edge";
  if (!looks_like_counts(in, row_count)) return;
  if (row_count >= 5) in.start().fail(doubt);
  in.start().note(doubt);
}

/// In batches, so that the lookups of names overlap. Returns the number of rows.
inline std::size_t add_number_pairs(table& in, network_builder& builder) {
  std::array<std::array<std::int64_t, 2>, 32> batch{};
  std::size_t total = 0;
  for (std::size_t count = batch.size(); count == batch.size(); total += count) {
    count = in.next_number_pairs(batch);
    for (const auto [u, v] : std::span(batch).first(count)) builder.add_pair(u, v);
  }
  return total;
}

inline io::network read_edge_list(io::source& file, const io::read_options& options) {
  constexpr std::array wanted{role::u, role::v, role::weight};
  table in(file, options);
  const std::span<const role> needed(wanted.data(), options.weighted ? 3 : 2);
  const column_map columns(needed, in.header(), options.columns, in.start());
  const bool by_default = options.columns.empty() && in.header().empty();
  const std::size_t most_fields = std::max(in.width(), in.header().size());

  network_builder builder(file, options, options.bipartite);
  std::size_t row_count = 0;
  const bool only_pairs =
      in.width() == 2 && !options.weighted && columns[role::u] == 0 && columns[role::v] == 1;
  for (table_row fields;; ++row_count) {
    if (only_pairs) row_count += add_number_pairs(in, builder);
    if (!in.next(fields)) break;
    if (options.columns.empty() &&
        (by_default ? fields.size() != in.width() : fields.size() > most_fields)) {
      in.here().fail("this line has ", fields.size(), " fields where others have ", in.width(),
                     ". For a hyperedge on each line pass --format hyperedges; to ignore further "
                     "fields, --columns u,v");
    }
    const std::string_view v = in.field(fields, columns[role::v]);
    in.doubt_comments(v);
    builder.add_pair(in.field(fields, columns[role::u]), v);
    if (options.weighted) builder.add_weight(in.field(fields, columns[role::weight]), in.here());
  }

  if (by_default && options.header.empty()) doubt_counts(in, row_count);
  if (by_default && !options.weighted && in.width() > 2) doubt_extra_columns(in, options);
  io::network found = std::move(builder).graph();
  if (std::max(columns[role::u], columns[role::v]) < in.header().size()) {
    found.headings = {std::string(in.header()[columns[role::u]]),
                      std::string(in.header()[columns[role::v]])};
  }
  return found;
}

inline io::network read_hyperedge_list(io::source& file, const io::read_options& options) {
  if (options.weighted)
    place{&file}.fail(
        "a list of hyperedges has no weights; use hMETIS or HIF, or leave out --weighted");
  table in(file, options, true);
  network_builder builder(file, options, false);
  for (table_row fields; in.next(fields);) {
    for (const std::string_view name : fields) {
      if (name.empty()) continue;
      in.doubt_comments(name);
      builder.add_member(name);
    }
    builder.close_hyperedge();
  }
  return std::move(builder).hypergraph();
}

}  // namespace lodis::detail
