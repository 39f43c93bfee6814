// Capacities on a graph, or nested quotas on a bipartite graph, as a forest of nodes.
//
// The first nodes are the vertices, and the others are the quotas: the rows that hold only some of
// a vertex's edges. An edge joins the narrowest nodes that hold it at either end.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <lodis/base/sort.hpp>
#include <lodis/exact/pairs.hpp>

namespace lodis::detail {

struct nesting {
  struct quota {
    std::uint32_t row;
    std::uint32_t parent;  ///< the next node around it, which comes earlier; `none` for no limit
  };

  /// Of each usable edge. A loop has its node twice, and an edge under no limit `none` twice.
  std::vector<std::array<std::uint32_t, 2>> ends;
  std::vector<quota> quotas;
};

/// The rows that hold only some of their vertex's usable edges, and which vertices have a row on
/// all.
struct row_kinds {
  std::vector<std::uint32_t> partial;
  std::vector<std::uint8_t> has_total;

  template <hypergraph G>
  row_kinds(const G& g, const model& program) : has_total(vertex_count(g)) {
    std::vector<std::uint32_t> degree(vertex_count(g));
    for (edge_id e = 0; e < edge_count(g); ++e) {
      if (program.upper[e] > 0) for_each_vertex(g, e, [&](vertex_id v) { ++degree[v]; });
    }
    for (std::uint32_t r = 0; r < program.rows.size(); ++r) {
      const row limit = program.rows[r];
      const bool is_total =
          limit.has_least() || (limit.size() == degree[limit.source.index] && limit.is_count());
      if (is_total) has_total[limit.source.index] = 1;
      if (!is_total) partial.push_back(r);
    }
  }
};

/// Puts the quotas below their vertices. A vertex that has no row on all its edges is left out.
/// False if two quotas cross.
inline bool nest_quotas(const row_list& rows, const row_kinds& kinds, nesting& nodes) {
  const std::vector<std::array<vertex_id, 2>> vertices = nodes.ends;
  for (std::array<std::uint32_t, 2>& ends : nodes.ends) {
    if (ends[0] == ends[1]) ends[1] = none;
    for (std::uint32_t& v : ends) v = v != none && kinds.has_total[v] != 0 ? v : none;
  }
  for (const std::uint32_t i : by_descending(mapped(kinds.partial, [&](std::uint32_t r) -> weight {
         return std::ssize(rows[r].columns);
       }))) {
    check_deadline();
    const row quota = rows[kinds.partial[i]];
    const auto narrowest = [&](edge_id e) -> std::uint32_t& {
      return nodes.ends[e][vertices[e][0] == quota.source.index ? 0 : 1];
    };
    const auto node = static_cast<std::uint32_t>(kinds.has_total.size() + nodes.quotas.size());
    nodes.quotas.push_back({kinds.partial[i], narrowest(quota.columns.front())});
    for (const edge_id e : quota.columns) {
      if (std::exchange(narrowest(e), node) != nodes.quotas.back().parent) return false;
    }
  }
  for (std::array<std::uint32_t, 2>& ends : nodes.ends)
    ends = {ends[0] == none ? ends[1] : ends[0], ends[1] == none ? ends[0] : ends[1]};
  return true;
}

/// Nothing if the model is of neither kind.
template <hypergraph G>
std::optional<nesting> nesting_of(const G& g, const model& program) {
  if (!has_only_counts(program)) return std::nullopt;
  std::optional<std::vector<std::array<vertex_id, 2>>> ends =
      ends_of_pairs(g, weight_span(program.upper).first(edge_count(g)));
  if (!ends) return std::nullopt;
  nesting nodes{std::move(*ends), {}};
  const row_kinds kinds(g, program);
  if (kinds.partial.empty()) return nodes;
  if (sides_of(vertex_count(g), nodes.ends).empty() || !nest_quotas(program.rows, kinds, nodes))
    return std::nullopt;
  return nodes;
}

}  // namespace lodis::detail
