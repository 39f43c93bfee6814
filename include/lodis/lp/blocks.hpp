// Blocks: the budgets and asked rules whose heaviest set can be found, which says more than any row
// does.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <numeric>
#include <vector>

#include <lodis/base/per_thread.hpp>
#include <lodis/lp/relaxation.hpp>
#include <lodis/systems/heaviest/any_rule.hpp>
#include <lodis/systems/heaviest/knapsack_solver.hpp>

namespace lodis::detail {

struct block {
  std::uint32_t budget = none;  ///< its row, or else
  std::uint32_t rule = none;    ///< its asked rule

  [[nodiscard]] column_span columns(const model& problem) const {
    return budget != none ? problem.rows[budget].columns : problem.rule_columns[rule];
  }
};

/// Is the row a budget on open 0/1 columns, and no cut?
inline bool is_knapsack(const model& problem, std::uint32_t r) {
  const row at = problem.rows[r];
  return !at.source.is_cut && at.most <= max_total_weight && at.is_budget() &&
         std::ranges::all_of(at.columns, [&](column_id j) {
           return problem.lower[j] == 0 && problem.upper[j] == 1;
         });
}

/// Is the rule's heaviest set within 2% of its bound, on the columns that the point uses?
inline bool answers_closely(const model& problem, std::uint32_t s,
                            const std::vector<double>& point) {
  const asked_rule& asked = problem.rules[s];
  if (asked.rule.members().heaviest != nullptr) return true;
  std::vector<edge_id> edges;
  std::vector<weight> ones;
  for (const column_id j : problem.rule_columns[s]) {
    if (point.empty() || point[j] > 0) edges.push_back(problem.edge_of(j));
  }
  ones.assign(edges.size(), 1);
  std::vector<edge_id> answer;
  const weight bound = heaviest_in(asked.rule, asked.vertex, edges, ones, answer);
  return bound - bound / 50 <= std::ssize(answer);
}

/// Budgets count only if they share few columns. Otherwise the LP does as well, and is far quicker.
inline std::vector<block> blocks_of(const model& problem, const std::vector<double>& point) {
  constexpr std::size_t most_budgets_per_column = 2;
  std::vector<block> blocks;
  std::size_t entries = 0;
  for (std::uint32_t r = 0; r < problem.rows.size(); ++r) {
    if (problem.rows[r].has_least() || !is_knapsack(problem, r)) continue;
    blocks.push_back({.budget = r});
    entries += problem.rows[r].size();
  }
  if (entries > most_budgets_per_column * problem.column_count()) blocks.clear();
  for (std::uint32_t s = 0; s < problem.rules.size(); ++s) {
    if (!problem.rules[s].seems_to_count && answers_closely(problem, s, point))
      blocks.push_back({.rule = s});
  }
  return blocks;
}

/// A block within some bounds on its columns.
class open_block {
 public:
  open_block(const model& problem, block which, const std::vector<weight>& lower,
             const std::vector<weight>& upper)
      : problem_(&problem), which_(which) {
    const column_span all = which.columns(problem);
    if (which.budget != none) room_ = problem.rows[which.budget].most;
    for (std::uint32_t i = 0; i < all.size(); ++i) {
      const weight size = which.budget != none ? problem.rows[which.budget].coefficients[i] : 0;
      room_ -= size * lower[all[i]];
      if (lower[all[i]] > 0 && which.rule != none) taken_.push_back(all[i]);
      if (lower[all[i]] < upper[all[i]]) items_.push_back({all[i], i, size});
    }
  }

  /// An open column.
  struct item {
    column_id column;
    std::uint32_t position;  ///< in the block
    weight size;
  };

  [[nodiscard]] const std::vector<item>& items() const { return items_; }

  /// Takes a value of 0 or more for each item. Makes `chosen` the items of the heaviest set that it
  /// finds, and returns a bound on the heaviest.
  weight heaviest(weight_span values, std::vector<std::uint32_t>& chosen, bool checked,
                  work_units& work) const {
    chosen.clear();
    if (which_.rule != none) return heaviest_by_rule(values, chosen, checked, work);
    auto& solver = per_thread<knapsack_solver>();
    solver.clear();
    for (std::uint32_t i = 0; i < items_.size(); ++i) {
      if (values[i] > 0) solver.add(i, values[i], items_[i].size);
      work += values[i] > 0 ? 90U : 2U;
    }
    return solver.solve(room_, chosen);
  }

  /// That no set is heavier under these values, as the checker finds it.
  [[nodiscard]] cut inequality_for(weight_span values, work_units& work) const {
    cut found = terms_for(values);
    if (which_.budget != none) {
      knapsack_solver solver;
      std::vector<std::uint32_t> chosen;
      for (std::uint32_t i = 0; i < items_.size(); ++i) {
        if (values[i] > 0) solver.add(items_[i].column, values[i], items_[i].size);
      }
      found.most = solver.solve(room_, chosen);
      found.source = {inequality::reason::knapsack};
      found.premises = {{upper_side(which_.budget)}};
    } else {
      std::vector<edge_id> answer;
      found.most = ask(found, answer);
      found.source = {inequality::reason::local, problem_->rules[which_.rule].vertex};
    }
    work += 100 * found.columns.size();
    return found;
  }

  /// Raises, one at a time, each value to `wanted` where that leaves the heaviest set as it is. A
  /// table by room holds the heaviest so far.
  void lift(std::vector<weight>& values, weight_span wanted, work_units& work) const {
    if (which_.budget == none || room_ > largest_lifted_room) return;
    std::vector<weight> heaviest(static_cast<std::size_t>(room_) + 1);
    const auto add = [&](std::size_t i) {
      const auto size = static_cast<std::size_t>(items_[i].size);
      for (std::size_t left = heaviest.size(); left-- > size && values[i] > 0;)
        heaviest[left] = std::max(heaviest[left], heaviest[left - size] + values[i]);
      work += values[i] > 0 ? heaviest.size() : 1;
    };
    for (std::size_t i = 0; i < values.size(); ++i) add(i);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const weight size = items_[i].size;
      if (wanted[i] <= values[i] || size > room_ ||
          heaviest[static_cast<std::size_t>(room_ - size)] + wanted[i] > heaviest.back())
        continue;
      values[i] = wanted[i];
      add(i);
    }
  }

 private:
  /// The most entries of the table that lifts a budget's values. Each lifted item costs a pass over
  /// it.
  static constexpr weight largest_lifted_room = 4000;

  /// An oracle cannot be told to take an edge, so each taken one weighs more than all the open ones
  /// together, if that fits.
  [[nodiscard]] cut terms_for(weight_span values) const {
    cut found;
    for (std::size_t i = 0; i < items_.size(); ++i) {
      if (values[i] > 0) found.add(items_[i].column, values[i]);
    }
    const weight open = std::reduce(values.begin(), values.end());
    const weight forcing =
        std::min(open + 1, (max_total_weight - open) / std::max<weight>(std::ssize(taken_), 1));
    for (const column_id j : forcing > 0 ? taken_ : column_span()) found.add(j, forcing);
    return found;
  }

  weight ask(const cut& offered, std::vector<edge_id>& answer) const {
    const asked_rule& asked = problem_->rules[which_.rule];
    return heaviest_in(asked.rule, asked.vertex,
                       mapped(offered.columns, [&](column_id j) { return problem_->edge_of(j); }),
                       offered.coefficients, answer);
  }

  weight heaviest_by_rule(weight_span values, std::vector<std::uint32_t>& chosen, bool checked,
                          work_units& work) const {
    const asked_rule& asked = problem_->rules[which_.rule];
    const cut offered = terms_for(values);
    std::vector<edge_id> answer;
    const weight bound = ask(offered, answer);
    if (checked && !asked.rule.accepts(answer))
      fail<invalid_oracle>("the weighted oracle of ", the_vertex(asked.vertex),
                           " chose a set that the vertex rejects");
    std::ranges::sort(answer);
    for (std::uint32_t i = 0; i < items_.size(); ++i) {
      if (values[i] > 0 && std::ranges::binary_search(answer, problem_->edge_of(items_[i].column)))
        chosen.push_back(i);
    }
    work += 500 + items_.size() +
            (asked.rule.members().heaviest != nullptr ? 200 : 600) * offered.columns.size();
    return bound - std::reduce(offered.coefficients.begin(), offered.coefficients.end()) +
           std::reduce(values.begin(), values.end());
  }

  const model* problem_;
  block which_;
  std::vector<item> items_;
  std::vector<column_id> taken_;
  weight room_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
