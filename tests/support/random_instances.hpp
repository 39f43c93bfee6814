// Small random graphs and rules.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/lodis.hpp>

#include "brute_force.hpp"

namespace support {

using random_bits = lodis::detail::random_bits;
using pairs = std::vector<std::pair<vertex_id, vertex_id>>;

enum class shape : std::uint8_t { any, simple, bipartite, simple_bipartite, forest };

/// With up to `most_edges` edges. Only `any` has loops.
inline lodis::compact_graph random_graph(random_bits& random, shape form,
                                         vertex_id most_vertices = 7, edge_id most_edges = 11) {
  const vertex_id n = 2 + random.below(most_vertices - 1);
  std::vector<vertex_id> name = lodis::detail::identity(n);
  random.shuffle(name);
  std::set<std::pair<vertex_id, vertex_id>> seen;
  pairs ends;
  for (edge_id i = 0, tries = random.below(most_edges + 1); i < tries; ++i) {
    const vertex_id u = form == shape::forest ? i + 1 : random.below(n);
    const vertex_id v = random.below(form == shape::forest ? u : n);
    if (u >= n || (form != shape::any && u == v)) continue;
    if ((form == shape::bipartite || form == shape::simple_bipartite) && u % 2 == v % 2) continue;
    if ((form == shape::simple || form == shape::simple_bipartite) &&
        !seen.insert(std::minmax(u, v)).second)
      continue;
    ends.emplace_back(name[u], name[v]);
  }
  return lodis::from_edges(n, ends);
}

inline lodis::compact_hypergraph random_hypergraph(random_bits& random, vertex_id most_vertices = 8,
                                                   edge_id most_edges = 10) {
  const vertex_id n = 1 + random.below(most_vertices);
  std::vector<std::vector<vertex_id>> lists(random.below(most_edges + 1));
  for (auto& list : lists) {
    for (std::uint32_t size = 1 + random.below(4); size > 0; --size)
      list.push_back(random.below(n));
  }
  return lodis::from_hyperedges(n, lists);
}

inline std::vector<weight> random_weights(random_bits& random, edge_id count) {
  const weight unit = random.below(4) == 0 ? 1'000'000'007'000 : 1;
  std::vector<weight> weights(count);
  for (weight& w : weights) w = (weight{random.below(12)} - 2) * unit + random.below(2);
  return weights;
}

/// A fixed random number below `count` for each vertex and edge.
struct dice {
  std::uint64_t seed;
  std::uint32_t count;
  std::uint32_t operator()(vertex_id v, std::uint32_t e) const {
    return random_bits(seed + (std::uint64_t{v} << 40U) + 977 * std::uint64_t{e}).below(count);
  }
};

/// The matroids come first, and of those the ones with rows.
enum class kind : std::uint8_t {
  free,
  capacity,
  partition,
  laminar,
  graphic,
  linear,
  polarity,
  intervals,
  labels,
  conflicts,
  knapsack,
  family
};
inline constexpr std::uint32_t quota_kinds = 4;
inline constexpr std::uint32_t matroid_kinds = 6;
inline constexpr std::uint32_t all_kinds = 12;

inline any_rules random_matroid(random_bits& random, kind which) {
  const dice a{random(), 3};
  const dice b{random(), 4};
  const auto mostly_positive = [b](vertex_id v, std::uint32_t set) {
    return (b(v, set) + 2) / 2 - (b(v, set + 99) == 0 ? 1 : 0);
  };
  if (which == kind::free) return erased(lodis::unconstrained());
  if (which == kind::capacity) return erased(lodis::capacity(mostly_positive(0, 0)));
  if (which == kind::partition) return erased(lodis::partition_matroid(a, mostly_positive));
  if (which == kind::laminar) {
    return erased(lodis::laminar_matroid(
        b, [](vertex_id, std::uint32_t set) { return set == 0 ? lodis::none : set / 2; },
        mostly_positive));
  }
  if (which == kind::graphic)
    return erased(lodis::graphic_matroid(
        [a, b](vertex_id v, edge_id e) { return std::pair(a(v, e), b(v, e)); }));
  return erased(lodis::linear_matroid(3, [a, b](vertex_id v, edge_id e) {
    return std::array{a(v, e), b(v, e), a(v, e + 99) / 2};
  }));
}

/// Listed kinds speak of vertices below `n` and edges below `m`.
inline any_rules random_rule(random_bits& random, kind which, vertex_id n, edge_id m) {
  if (which < kind::polarity) return random_matroid(random, which);
  const dice a{random(), 6};
  const dice b{random(), 4};
  if (which == kind::polarity)
    return erased(lodis::one_polarity([b](vertex_id v, edge_id e) { return b(v, e) < 2; }));
  if (which == kind::intervals)
    return erased(lodis::disjoint_intervals(
        [a, b](vertex_id v, edge_id e) { return std::pair(a(v, e), a(v, e) + 1 + b(v, e)); }));
  if (which == kind::labels)
    return erased(lodis::disjoint_labels(
        [a, b](vertex_id v, edge_id e) { return std::array{a(v, e), b(v, e)}; }));
  if (which == kind::knapsack)
    return erased(lodis::knapsack(a, [b](vertex_id v) { return 4 + b(v, 0); }));
  std::vector<lodis::pairwise_conflicts::conflict> conflicts;
  std::vector<lodis::listed_family::member> family;
  for (vertex_id v = 0; v < n; ++v) {
    for (edge_id i = 0; i < 2 * m; ++i) {
      if (const edge_id e = random.below(m); e != i / 2) conflicts.push_back({v, e, i / 2});
    }
    for (int i = 0; i < 3; ++i)
      family.push_back({v, subset(lodis::detail::identity(std::min(m, 32U)),
                                  static_cast<std::uint32_t>(random()))});
  }
  return which == kind::conflicts ? erased(lodis::pairwise_conflicts(conflicts))
                                  : erased(lodis::listed_family(family));
}

/// One of the first `kinds` kinds everywhere, or a mixture of them.
template <lodis::hypergraph G>
any_rules random_rules(random_bits& random, const G& g, std::uint32_t kinds = all_kinds) {
  const bool uniform = random.below(2) == 0;
  const std::uint32_t common = random.below(kinds);
  std::vector<any_rules> each;
  each.reserve(g.vertex_count());
  for (vertex_id v = 0; v < g.vertex_count(); ++v) {
    each.push_back(random_rule(random, static_cast<kind>(uniform ? common : random.below(kinds)),
                               v + 1, g.edge_count()));
  }
  return by_vertex(each);
}

/// A rule with no structure: a table of the accepted sets, given by the largest.
inline any_rules random_table(random_bits& random) {
  std::vector<std::uint64_t> largest(1 + random.below(12));
  for (std::uint64_t& mask : largest) mask = random();
  return erased([largest](vertex_id v, edge_span set) {
    std::uint64_t wanted = 0;
    for (const edge_id e : set) wanted |= std::uint64_t{1} << ((e + v) % 64);
    return std::ranges::any_of(largest, [&](std::uint64_t mask) { return (wanted & ~mask) == 0; });
  });
}

inline any_rules both(const any_rules& a, const any_rules& b) {
  return erased(lodis::all_of(original_rules(a), original_rules(b)));
}

/// An oracle that gives any accepted set that α allows, by a hash of the question. So it is not
/// monotone, but it does not depend on the order of the edges offered.
inline any_rules adversarial(const any_rules& rules, lodis::fraction alpha, std::uint64_t seed) {
  const auto oracle = [=](vertex_id v, edge_span offered, edges& answer) {
    edges sorted(offered.begin(), offered.end());
    std::ranges::sort(sorted);
    std::vector<edges> allowed = accepted_subsets(rules, v, sorted);
    const std::size_t best = local_optimum(rules, v, sorted);
    std::erase_if(allowed, [&](const edges& set) { return alpha * set.size() < best; });
    std::uint64_t hash = seed + v;
    for (const edge_id e : sorted) hash = random_bits(hash + e)();
    answer = allowed[random_bits(hash).below(allowed.size())];
  };
  return erased(lodis::with_oracle(rules, oracle, alpha));
}

}  // namespace support
