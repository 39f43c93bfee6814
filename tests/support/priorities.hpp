// Random goals with many priorities, and their best answers by trying everything.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "support/random_instances.hpp"

namespace support {

using lodis::goal;

/// A figure for each priority, each to be maximised.
using scores = std::vector<weight>;

inline scores in_order(const goal& aim, const lodis::goal_figures& figures, weight count,
                       bool are_bounds) {
  scores all{are_bounds ? -figures.least_shortfall : -figures.shortfall,
             aim.most_edges ? count + (are_bounds ? figures.missing_edges : 0) : 0};
  const auto add = [&](weight value, weight bound, bool minimize) {
    all.push_back((are_bounds ? bound : value) * (minimize ? -1 : 1));
  };
  for (std::size_t i = 0; i < aim.objectives.size(); ++i)
    add(figures.objectives[i].value, figures.objectives[i].bound, aim.objectives[i].minimize);
  add(figures.value, figures.bound, aim.minimize);
  return all;
}

template <lodis::hypergraph G>
scores scores_of(const G& g, const goal& aim, const edges& set) {
  scores all{0, aim.most_edges ? std::ssize(set) : 0};
  const auto has = [&](edge_id e) { return std::ranges::binary_search(set, e); };
  for (vertex_id v = 0; v < aim.least.size(); ++v)
    all[0] += std::min<weight>(
        std::ranges::count_if(g.edges(v), has) - static_cast<weight>(aim.least[v]), 0);
  const auto add = [&](const lodis::edge_weights& weights, bool minimize) {
    all.push_back(0);
    for (const edge_id e : set) all.back() += weights.whole()[e] * (minimize ? -1 : 1);
  };
  for (const lodis::objective& own : aim.objectives) add(own.weights, own.minimize);
  add(aim.weights, aim.minimize);
  return all;
}

template <lodis::hypergraph G>
std::vector<edges> all_solutions(const G& g, const any_rules& rules, const goal& aim) {
  std::vector<edges> all;
  for (std::uint32_t mask = 0; mask < 1U << g.edge_count(); ++mask) {
    const auto has = [mask](edge_id e) { return (mask >> e & 1U) != 0; };
    if (!std::ranges::all_of(aim.required, has) || std::ranges::any_of(aim.forbidden, has))
      continue;
    edges set = subset(lodis::detail::identity(g.edge_count()), mask);
    if (is_independent(g, rules, set)) all.push_back(std::move(set));
  }
  return all;
}

/// From -`largest` / 3 to `largest`, in so many steps. Few steps make ties for later priorities.
inline std::vector<weight> stepped_weights(random_bits& random, edge_id m, weight largest,
                                           std::uint32_t steps) {
  std::vector<weight> weights(m);
  for (weight& w : weights)
    w = (weight{random.below(steps + 1 + steps / 3)} - steps / 3) * (largest / steps);
  return weights;
}

inline goal stacked_goal(random_bits& random, vertex_id n, edge_id m, weight largest) {
  goal aim{.weights = stepped_weights(random, m, largest, 30),
           .minimize = random.below(2) == 0,
           .most_edges = random.below(3) == 0,
           .least = std::vector<std::size_t>(random.below(4) == 0 ? 0 : n)};
  for (std::size_t& least : aim.least) least = random.below(6) / 2;
  for (std::uint32_t count = random.below(5); count > 0; --count)
    aim.objectives.push_back(
        {stepped_weights(random, m, largest, 1 + random.below(3)), random.below(3) == 0});
  for (edge_id e = 0; e < m; ++e) {
    if (random.below(14) == 0) (random.below(2) == 0 ? aim.required : aim.forbidden).push_back(e);
  }
  return aim;
}

/// Small for most seeds. For the others, the weights' magnitudes sum to about 2^`bits`.
inline weight largest_weight(std::uint64_t seed, edge_id m, unsigned bits) {
  return seed % 4 != 3 ? 30 : ((weight{1} << bits) - 1) / std::max(m, 8U);
}

template <lodis::hypergraph G>
scores best_scores(const G& g, const any_rules& rules, const goal& aim) {
  scores best;
  for (const edges& set : all_solutions(g, rules, aim))
    best = std::max(best, scores_of(g, aim, set));
  return best;
}

}  // namespace support
