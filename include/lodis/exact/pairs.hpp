// A problem whose usable edges have at most two vertices each, whatever type holds them.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/graph/bipartition.hpp>
#include <lodis/graph/compact_graph.hpp>
#include <lodis/model/model.hpp>

namespace lodis::detail {

struct pair_structure {
  /// Of the edges with gain; a loop has its vertex twice.
  std::vector<std::array<vertex_id, 2>> ends;
  std::vector<std::uint32_t> degree;  ///< counting those edges
  std::vector<side> sides;            ///< empty unless, loops apart, they are bipartite
};

inline bool has_only_counts(const model& program) {
  for (std::uint32_t r = 0; r < program.rows.size(); ++r) {
    if (!program.rows[r].is_count()) return false;
  }
  return program.rules.empty();
}

template <hypergraph G>
std::optional<pair_structure> as_pairs(const G& g, const model& program) {
  pair_structure found{.ends = std::vector<std::array<vertex_id, 2>>(edge_count(g)),
                       .degree = std::vector<std::uint32_t>(vertex_count(g)),
                       .sides = {}};
  std::vector<std::array<vertex_id, 2>> links;
  for (edge_id e = 0; e < program.column_count(); ++e) {
    check_deadline();
    if (program.gain()[e] == 0) continue;
    std::size_t size = 0;
    std::array<vertex_id, 2>& pair = found.ends[e];
    const bool is_larger = any_vertex(g, e, [&](vertex_id v) {
      pair = {size == 0 ? v : pair[0], v};
      ++found.degree[v];
      return ++size > 2;
    });
    if (is_larger) return std::nullopt;
    if (size == 2) links.push_back(pair);
  }
  found.sides = two_colour(compact_graph(vertex_count(g), std::move(links))).sides;

  return found;
}

/// How many edges each vertex accepts, if its rules amount to no more than that.
inline std::optional<std::vector<std::uint32_t>> plain_capacities(const model& program,
                                                                  const pair_structure& pairs) {
  if (!has_only_counts(program)) return std::nullopt;
  std::vector<std::uint32_t> places = pairs.degree;
  for (std::uint32_t r = 0; r < program.rows.size(); ++r) {
    const row quota = program.rows[r];
    if (quota.columns.size() != pairs.degree[quota.source.index]) return std::nullopt;
    places[quota.source.index] =
        std::min(places[quota.source.index], static_cast<std::uint32_t>(quota.most));
  }
  return places;
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
