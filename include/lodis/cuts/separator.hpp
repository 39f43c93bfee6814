// One round of cuts: gathers candidates of each kind, and keeps the deepest that differ.
// See Achterberg, "Constraint Integer Programming", chapter 8.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/cuts/covers.hpp>
#include <lodis/cuts/zero_half.hpp>

namespace lodis::detail {

class separator {
 public:
  separator(const model& problem, cut_pool& pool)
      : point(problem.edge_count(), -1),
        problem_(problem),
        pool_(pool),
        round_(point.size()),
        uses_(point.size()) {}

  /// See `fractional_point`.
  std::vector<double> point;
  std::uint64_t work = 0;

  /// The next three add candidates; `ids` are inequalities of the pool.
  void try_zero_half(std::span<const std::uint32_t> ids) {
    zero_half_separator halves(pool_, ids, point);
    for (const std::vector<std::uint32_t>& summed : std::move(halves).run(random_)) {
      try_rounding(mapped(summed, [](std::uint32_t id) { return multiple{id}; }), 2);
    }
    work += 20 * ids.size();
  }

  void try_rounding(std::vector<multiple> premises, weight divisor) {
    for (const multiple& premise : premises) work += 8 * pool_[premise.of].members.size();
    if (!premises.empty()) consider(round_(pool_, std::move(premises), divisor, point));
  }

  void try_covers(std::span<const std::uint32_t> ids) {
    for (const std::uint32_t id : ids) {
      const constraint budget = pool_[id];
      if (budget.is_count() || budget.subproblem == none ||
          budget.members.size() > tuning::largest_lifted_budget)
        continue;
      for (int i = 0; i < tuning::tries_per_rule; ++i) {
        std::optional<cut> found = cover_lifter(budget, point).run(random_);
        work += 40 * budget.members.size();
        if (found && is_confirmed(*found, problem_.subproblems[budget.subproblem].rule))
          consider(std::move(found));
      }
    }
  }

  /// With `of_all_edges`, also the rank of all that are in play, which need be tried only once.
  void try_opaque(std::uint32_t s, bool of_all_edges) {
    const vertex_id v = problem_.subproblems[s].vertex;
    const counted_rule rule{problem_.subproblems[s].rule, work};
    std::vector<edge_id> edges;
    std::vector<edge_id> used;
    filter(problem_.subproblem_edges[s], edges, [&](edge_id e) { return point[e] >= 0; });
    filter(edges, used, [&](edge_id e) { return point[e] > 1e-6; });
    if (used.size() > tuning::largest_asked_support || rule(v, used)) return;
    if (of_all_edges) consider(rank_cut(rule, v, edges));
    for (int i = 0; i < tuning::tries_per_rule; ++i)
      consider(circuit_cut(rule, v, edges, point, random_));
  }

  /// Adds them to the pool, and returns their ids. A cut is passed over if deeper ones have most of
  /// its fractional edges several times.
  std::vector<std::uint32_t> take_best(std::size_t most) {
    const std::vector<std::uint32_t> order =
        by_descending(mapped(candidates_, [](const auto& candidate) {
          return static_cast<weight>(1e6 * std::min(candidate.first, 1e9));
        }));
    std::vector<std::uint32_t> ids;
    for (const std::uint32_t i : order) {
      const auto& [depth, found] = candidates_[i];
      if (ids.size() == most || depth < candidates_[order.front()].first / tuning::cut_depth_range)
        break;
      std::ptrdiff_t fresh = 0;
      for (const edge_id e : found.members)
        fresh += !is_fractional(e) ? 0 : uses_[e] < tuning::cuts_per_edge ? 2 : -1;
      if (fresh < 0) continue;
      for (const edge_id e : found.members) ++uses_[e];
      ids.push_back(pool_.id_of(found));
    }
    for (const std::uint32_t id : ids) {
      for (const edge_id e : pool_[id].members) uses_[e] = 0;
    }
    candidates_.clear();
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    return ids;
  }

 private:
  [[nodiscard]] bool is_fractional(edge_id e) const {
    return point[e] > 1e-3 && point[e] < 1 - 1e-3;
  }

  void consider(std::optional<cut> found) {
    if (!found || found->members.size() > tuning::longest_cut) return;
    if (const double depth = efficacy(found->view(), point); depth > 0)
      candidates_.emplace_back(depth, std::move(*found));
  }

  const model& problem_;
  cut_pool& pool_;
  rounder round_;
  random_bits random_{0};
  std::vector<std::pair<double, cut>> candidates_;
  std::vector<std::uint32_t> uses_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
