// Classic problems with budgets or conflicts: generated, and with LODIS_DATA_DIR public ones.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <lodis/lodis.hpp>

#include "inputs.hpp"

namespace bench {

/// The first vertices have a budget each, and the others accept one edge.
struct budget_problem {
  lodis::compact_hypergraph graph;
  std::vector<lodis::weight> weights;
  std::vector<lodis::weight> budgets;
  /// By vertex, and then by edge; the edges of one agent are numbered in a run.
  std::vector<std::vector<lodis::weight>> sizes;

  [[nodiscard]] lodis::weight size(vertex_id v, edge_id e) const {
    return sizes[v][e % sizes[v].size()];
  }
  [[nodiscard]] auto rules() const {
    return lodis::mixed([this](vertex_id v) { return v >= budgets.size(); },
                        lodis::knapsack([this](vertex_id v, edge_id e) { return size(v, e); },
                                        [this](vertex_id v) { return budgets[v]; }),
                        lodis::capacity(1));
  }
};

/// One vertex holds all the edges.
struct conflict_problem {
  lodis::compact_hypergraph graph;
  std::vector<lodis::weight> weights;
  lodis::pairwise_conflicts conflicts;

  [[nodiscard]] const lodis::pairwise_conflicts& rules() const { return conflicts; }
};

/// The budgets have room for about half of the jobs.
budget_problem random_assignment(std::size_t agents, std::size_t jobs);

/// As Chu and Beasley made theirs: a profit follows its sizes, and a quarter of all fits.
budget_problem random_knapsacks(std::size_t count, std::size_t items);
conflict_problem random_conflicts(edge_id count, std::uint32_t percent);

/// Generalized assignment, and multidimensional knapsack.
std::vector<input<budget_problem>> budget_problems();
std::vector<input<budget_problem>> set_packing_problems();
/// Independent sets, and auctions.
std::vector<input<conflict_problem>> conflict_problems();

}  // namespace bench
