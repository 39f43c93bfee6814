// Answers by trying everything.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include <lodis/certificate/verify.hpp>

#include "any_rules.hpp"
#include "catch.hpp"

namespace support {

inline edges subset(edge_span all, std::uint32_t mask) {
  edges set;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if ((mask >> i & 1U) != 0) set.push_back(all[i]);
  }
  return set;
}

inline std::vector<edges> accepted_subsets(const any_rules& rules, vertex_id v, edge_span all) {
  std::vector<edges> sets;
  for (std::uint32_t mask = 0; mask < 1U << all.size(); ++mask) {
    if (const edges set = subset(all, mask); rules(v, set)) sets.push_back(set);
  }
  return sets;
}

inline std::size_t local_optimum(const any_rules& rules, vertex_id v, edge_span all) {
  std::size_t most = 0;
  for (const edges& set : accepted_subsets(rules, v, all)) most = std::max(most, set.size());
  return most;
}

template <lodis::hypergraph G, lodis::local_system S>
bool is_independent(const G& g, const S& rules, edge_span chosen) {
  for (vertex_id v = 0; v < g.vertex_count(); ++v) {
    edges held;
    for (const edge_id e : g.edges(v)) {
      if (std::ranges::find(chosen, e) != chosen.end()) held.push_back(e);
    }
    if (!rules(v, held)) return false;
  }
  return true;
}

/// Extends each independent set by each later edge. No weights means 1 each.
template <lodis::hypergraph G>
weight optimum(const G& g, const any_rules& rules, std::span<const weight> weights = {}) {
  std::vector<edges> held(g.vertex_count());
  const std::function<weight(edge_id)> best_from = [&](edge_id first) {
    weight best = 0;
    for (edge_id e = first; e < g.edge_count(); ++e) {
      bool fits = true;
      lodis::detail::for_each_vertex(g, e, [&](vertex_id v) {
        held[v].push_back(e);
        fits = fits && rules(v, held[v]);
      });
      if (fits) best = std::max(best, (weights.empty() ? 1 : weights[e]) + best_from(e + 1));
      lodis::detail::for_each_vertex(g, e, [&](vertex_id v) { held[v].pop_back(); });
    }
    return best;
  };
  return best_from(0);
}

/// What every result must keep to, given the true optimum.
template <lodis::hypergraph G, lodis::local_system S>
void check_sound(const G& g, const S& rules, const lodis::result& found, weight best,
                 const std::vector<weight>& weights = {}) {
  CAPTURE(std::string(found.method));
  REQUIRE(is_independent(g, rules, found.edges));
  const lodis::report checked =
      weights.empty() ? lodis::verify(g, rules, found) : lodis::verify(g, rules, weights, found);
  CAPTURE(checked.error);
  REQUIRE(checked);
  REQUIRE(found.value <= best);
  REQUIRE(checked.upper_bound >= best);
  REQUIRE(checked.upper_bound == found.upper_bound);
  if (found.ratio) REQUIRE(best <= (*found.ratio * found.value).floor());
}

}  // namespace support
