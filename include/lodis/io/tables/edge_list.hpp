// Tables with an edge, or a hyperedge, on each row.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/io/edges/builder.hpp>
#include <lodis/io/tables/column_finder.hpp>
#include <lodis/io/tables/doubts.hpp>

namespace lodis::detail {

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

/// What the heading of the weights says of their sense.
inline void settle_sense(const table& in, std::size_t column, listed_weights& weights) {
  if (column >= in.header().size()) return;
  const heading& text = in.headings()[column];
  const std::string reason = concat("the column is headed ", in.name_of(column));
  const auto is_place = [](std::string_view cell) {
    return cell.size() == 1 && cell > "0" && cell <= "9";
  };
  if (!weights.scores().empty() && !in.holds(column, is_number))
    return;  // the scores are the user's own
  if (text.is_cost()) {
    weights.take_as(io::weights_are::costs, reason, in.start());
  } else if (std::ranges::none_of(in.headings(), &heading::is_known) && in.has_header_row() &&
             !text.is_weight() && !text.stem().empty()) {
    weights.doubt_sense(concat("lodis does not know the heading ", in.name_of(column)), in.start());
  } else if (text.has(vocabulary::costs) || text.has(vocabulary::either_sense) ||
             (text.has(vocabulary::preferences) && in.holds(column, is_place))) {
    weights.doubt_sense(reason, in.start());
  }
}

/// A word such as "conflict" counts wherever it stands.
inline void rule_out(const table& in, const table_row& fields, const column_map& columns,
                     std::span<const std::uint32_t> unused, network_builder& builder) {
  for (const verdict_column& verdict : columns.verdicts()) {
    if (verdict.rules_out(fields))
      return builder.weights().forbid(
          builder.last(),
          verdict.lists_conflicts ? in.header()[verdict.column] : cell_of(fields, verdict.column),
          in.here());
  }
  for (const std::uint32_t c : unused) {
    if (c >= fields.size()) return;
    if (is_conflict_word(fields[c]) && c != columns[role::weight])
      return builder.weights().forbid(builder.last(), fields[c], in.here());
  }
}

inline void require_width(const table& in, const table_row& fields) {
  // Without a header, only a weight may be missing, and its delimiter must be there.
  const bool fits = in.header().empty() ? fields.size() == in.width() ||
                                              (fields.size() > 1 && fields.size() < in.width() &&
                                               in.written() >= in.width())
                                        : fields.size() <= std::max(in.width(), in.header().size());
  if (fits) return;
  in.here().fail("this line has ", fields.size(), " fields where others have ", in.width(),
                 ". For a hyperedge on each line pass --format hyperedges; for ranked choices, "
                 "--format ranks; to ignore further "
                 "fields, --columns u,v");
}

/// `bids` is the column of weights, or where those do not count, one that may rule out a pair; or
/// `none`. Returns the number of rows.
inline std::size_t add_rows(table& in, const column_map& columns, std::size_t bids, bool weighted,
                            network_builder& builder) {
  const std::vector<std::uint32_t> unused = columns.unused();
  const bool only_pairs = in.width() == 2 && in.header().size() <= 2 && !in.has_attributes() &&
                          !weighted && columns[role::u] == 0 && columns[role::v] == 1;
  std::size_t row_count = 0;
  for (table_row fields;; ++row_count) {
    if (only_pairs) row_count += add_number_pairs(in, builder);
    if (!in.next(fields)) return row_count;
    if (!columns.is_chosen()) require_width(in, fields);
    const std::string_view v = in.field(fields, columns[role::v]);
    in.doubt_comments(v);
    builder.add_pair(in.field(fields, columns[role::u]), v);
    rule_out(in, fields, columns, unused, builder);
    if (bids != none)
      builder.weights().add(builder.last(),
                            weighted ? in.field_or_blank(fields, bids) : cell_of(fields, bids),
                            in.here());
  }
}

inline io::network read_edge_list(const row_reader& rows, const io::read_options& options) {
  constexpr std::array wanted{role::u, role::v, role::weight};
  io::source& file = *rows.here().file;
  table in(rows, options);
  const column_map columns =
      columns_of(in, std::span(wanted).first(options.weighted ? 3 : 2), options);
  const bool by_position = !columns.is_chosen() && in.header().empty();
  const bool two_sided = options.bipartite || konect_kind(file.text) == "bip";
  if (by_position) doubt_first_columns(in, options);
  if (!two_sided) doubt_shared_names(in, columns[role::u], columns[role::v]);
  const std::size_t bids = by_position && in.width() > 2 ? 2 : columns[role::weight];
  columns.note_unused(
      options.weighted || bids == none ? "" : "--weighted or --scores counts weights, and ");

  network_builder builder(file, options, two_sided);
  settle_sense(in, columns[role::weight], builder.weights());
  const std::size_t row_count = add_rows(in, columns, bids, options.weighted, builder);
  if (by_position && options.header.empty()) doubt_counts(in, row_count);
  io::network found = std::move(builder).graph();
  if (in.has_header_row() && std::max(columns[role::u], columns[role::v]) < in.header().size()) {
    found.headings = {std::string(in.header()[columns[role::u]]),
                      std::string(in.header()[columns[role::v]])};
  }
  return found;
}

inline io::network read_hyperedge_list(io::source& file, const io::read_options& options) {
  if (options.weighted)
    place{&file}.fail(
        "a list of hyperedges has no weights; use hMETIS or HIF, or leave out --weighted");
  table in(table_opener(file, options, true).rows(), options, true);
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

#include <lodis/base/pop_macros.hpp>
