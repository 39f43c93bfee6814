// Branch and bound for budgets that share no edge, as in generalized assignment (Posta, Ferland and
// Michelon). Subgradient steps price the other rows, and each budget is solved as a knapsack
// problem.
//
// The proof has one inequality for each budget: its edges' reduced costs, against its heaviest set.
// Edges that cannot be part of a better solution are lifted in it, so that their prices fix them.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/branch/subtree.hpp>
#include <lodis/systems/heaviest/any_rule.hpp>
#include <lodis/systems/heaviest/knapsack_solver.hpp>
#include <lodis/tuning.hpp>

namespace lodis::detail {

/// A region's rows, divided into budgets and the rest.
struct disjoint_budgets {
  struct budget {
    std::uint32_t row;
    subproblem asked;
    std::vector<edge_id> held;  ///< taken outside the region, by their own ids
  };
  std::vector<budget> budgets;
  std::vector<std::uint32_t> priced_rows;
  std::vector<edge_id> in_no_budget;

  /// Nothing unless there are budgets, no two share an edge, and an edge has about one other row.
  /// A user's oracle might not confirm what the knapsack problems show.
  static std::optional<disjoint_budgets> of(const region& part, const cut_pool& pool) {
    disjoint_budgets found;
    std::vector<std::uint8_t> has_budget(part.size());
    std::size_t priced_entries = 0;
    for (std::uint32_t r = 0; r < part.rows().size(); ++r) {
      const constraint whole = pool[part.sources()[r]];
      const edge_span members = part.rows()[r].members;
      if (whole.is_count()) {
        found.priced_rows.push_back(r);
        priced_entries += members.size();
        continue;
      }
      if (whole.subproblem == none ||
          !part.problem().subproblems[whole.subproblem].rule.members().is_built_in)
        return std::nullopt;
      for (const edge_id j : members) {
        if (std::exchange(has_budget[j], 1) != 0) return std::nullopt;
      }
      found.budgets.push_back(
          {r, part.problem().subproblems[whole.subproblem], part.taken_of(whole.members)});
    }
    filter(identity(part.size()), found.in_no_budget,
           [&](edge_id j) { return has_budget[j] == 0; });
    if (found.budgets.empty() || priced_entries > part.size()) return std::nullopt;
    return found;
  }
};

class lagrangian_subtree final : public subtree {
 public:
  /// `prices` has one for each of the region's rows.
  lagrangian_subtree(const region& part, weight denominator,
                     std::shared_ptr<const disjoint_budgets> rows, std::vector<double> prices)
      : subtree(part, denominator),
        rows_(std::move(rows)),
        prices_(std::move(prices)),
        slack_(prices_.size()),
        direction_(prices_.size()),
        shares_(part.size()),
        fractions_(part.size()) {}

 private:
  struct item {
    edge_id edge;
    weight size;
  };
  struct saved_prices {
    std::size_t trail;
    std::vector<double> prices;
  };

  [[nodiscard]] std::unique_ptr<subtree> copy_all() const override {
    return std::make_unique<lagrangian_subtree>(*this);
  }

  edge_id examine() override {
    for (; !saved_.empty() && saved_.back().trail >= node_.trail().size(); saved_.pop_back())
      prices_ = std::move(saved_.back().prices);
    if (!saved_.empty()) prices_ = saved_.back().prices;
    for (;;) {
      list_open_edges();
      if (open_.empty()) {
        node_.set_no_prices();
        node_.close_by_prices();
        return none;
      }
      const double bound = descend_prices();
      const std::size_t decided = node_.trail().size();
      if (prove(bound)) return none;
      offer_taken();
      if (node_.trail().size() > decided + open_.size() / tuning::edges_per_repricing) continue;
      const edge_id chosen = most_fractional();
      if (chosen == none) continue;
      saved_.push_back({node_.trail().size(), prices_});
      origin_.fraction = fractions_[chosen];
      return chosen;
    }
  }

  void list_open_edges() {
    const region& part = node_.part();
    items_.resize(rows_->budgets.size());
    filter(rows_->in_no_budget, free_, [&](edge_id j) { return node_.is_open(j); });
    open_ = free_;
    for (std::size_t b = 0; b < items_.size(); ++b) {
      const constraint row = part.rows()[rows_->budgets[b].row];
      items_[b].clear();
      for (std::size_t i = 0; i < row.members.size(); ++i) {
        if (node_.is_open(row.members[i]))
          items_[b].push_back({open_.emplace_back(row.members[i]), row.coefficient(i)});
      }
    }
    live_rows_.clear();
    for (const std::uint32_t r : rows_->priced_rows) {
      const auto is_open = [&](edge_id j) { return node_.is_open(j); };
      if (std::ranges::any_of(part.rows()[r].members, is_open)) live_rows_.push_back(r);
    }
    node_.work += 4 * std::uint64_t{part.size()};
  }

  /// The bound at `prices_`, taken edges included. Leaves its edges in `point_`, and the rows'
  /// slacks.
  double evaluate() {
    const region& part = node_.part();
    const auto unit = static_cast<double>(node_.denominator());
    auto bound = static_cast<double>(node_.taken_gain());
    for (const std::uint32_t r : live_rows_)
      bound += prices_[r] * (slack_[r] = static_cast<double>(node_.room(r)));
    for (const edge_id j : open_) {
      shares_[j] = static_cast<double>(part.gain()[j]);
      for (const auto [r, coefficient] : part.column(j))
        shares_[j] -= prices_[r] * static_cast<double>(coefficient);
    }
    filter(free_, point_, [&](edge_id j) { return shares_[j] > 0; });
    for (std::size_t b = 0; b < items_.size(); ++b) {
      knapsack_.clear();
      for (const auto [j, size] : items_[b]) {
        if (shares_[j] * unit >= 1) knapsack_.add(j, static_cast<weight>(shares_[j] * unit), size);
      }
      knapsack_.solve(node_.room(rows_->budgets[b].row), point_);
    }
    for (const edge_id j : point_) {
      bound += shares_[j];
      for (const auto [r, coefficient] : part.column(j))
        slack_[r] -= static_cast<double>(coefficient);
    }
    node_.work += 30 * open_.size() + 400 * point_.size();
    return bound;
  }

  /// Polyak's steps along a smoothed subgradient, aimed just below the cutoff. Leaves the best
  /// prices, and the mean of the points in `fractions_`.
  double descend_prices() {
    std::vector<double> best = prices_;
    double lowest = std::numeric_limits<double>::infinity();
    double pace = 1;
    double overshoot = 0;
    std::ranges::fill(direction_, 0);
    const int steps =
        saved_.empty() ? tuning::root_subgradient_steps : tuning::node_subgradient_steps;
    for (int step = 0, stalls = 0; step < steps; ++step) {
      check_deadline();
      const double bound = evaluate();
      const double share = std::max(1.0 / (step + 1), tuning::newest_point_share);
      for (const edge_id j : open_) fractions_[j] *= 1 - share;
      for (const edge_id j : point_) fractions_[j] += share;
      if (std::ranges::all_of(live_rows_, [&](std::uint32_t r) { return slack_[r] >= 0; }))
        offer_point();
      if (bound < lowest) {
        lowest = bound;
        best = prices_;
        stalls = 0;
      } else if (++stalls % (steps / tuning::most_step_halvings) == 0) {
        pace /= 2;
      }
      const double excess = bound - static_cast<double>(cutoff() + 1);
      if (excess < -1e-3) break;
      if (step == 0) overshoot = tuning::subgradient_overshoot * std::max(excess, 1.0);
      double length = 0;
      for (const std::uint32_t r : live_rows_) {
        direction_[r] = tuning::subgradient_momentum * direction_[r] +
                        (prices_[r] > 0 ? slack_[r] : std::min(slack_[r], 0.0));
        length += direction_[r] * direction_[r];
      }
      if (length < 1e-9) break;
      const double stride = pace * (excess + overshoot) / length;
      for (const std::uint32_t r : live_rows_)
        prices_[r] = std::max(prices_[r] - stride * direction_[r], 0.0);
    }
    prices_ = std::move(best);
    return lowest;
  }

  void offer_point() {
    const std::size_t from = node_.trail().size();
    for (const edge_id j : point_) {
      if (node_.fits(j)) node_.decide(j, decision::taken);
    }
    offer_taken();
    node_.undo_to(from);
  }

  /// In integers. Records a leaf and returns true, or else fixes what edges it can.
  bool prove(double estimate) {
    const weight unit = node_.denominator();
    weight bound = node_.set_prices(live_rows_, [&](std::uint32_t r) { return prices_[r]; });
    const double excess = estimate - static_cast<double>(cutoff() + 1);
    const weight margin =
        excess < 0 ? -1 : static_cast<weight>((excess + 1e-3) * static_cast<double>(unit));
    for (std::size_t b = 0; b < items_.size(); ++b) bound = pay_budget(b, margin).value_or(bound);
    if (node_.taken_gain() + bound / unit > cutoff()) {
      node_.fix_by_prices(cutoff());
      return false;
    }
    node_.close_by_prices();
    return true;
  }

  /// Raises, one at a time, the coefficients that can exceed their reduced cost by `margin`
  /// without raising the heaviest set. A table by room holds the heaviest so far.
  void lift(std::size_t b, weight margin, std::vector<weight>& coefficients) {
    const weight room = node_.room(rows_->budgets[b].row);
    if (margin < 0 || room > tuning::largest_lifted_room) return;
    std::vector<weight> heaviest(static_cast<std::size_t>(room) + 1);
    const auto add = [&](std::size_t i) {
      const auto size = static_cast<std::size_t>(items_[b][i].size);
      for (std::size_t left = heaviest.size(); left-- > size && coefficients[i] > 0;)
        heaviest[left] = std::max(heaviest[left], heaviest[left - size] + coefficients[i]);
      node_.work += coefficients[i] > 0 ? heaviest.size() : 1;
    };
    for (std::size_t i = 0; i < coefficients.size(); ++i) add(i);
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      const auto [j, size] = items_[b][i];
      const weight lifted = node_.reduced_cost(j) + margin + 1;
      if (lifted <= coefficients[i] || size > room ||
          heaviest[static_cast<std::size_t>(room - size)] + lifted > heaviest.back())
        continue;
      coefficients[i] = lifted;
      add(i);
    }
  }

  /// Each taken edge outweighs all the open ones, so that the inequality holds at every node.
  /// Returns the node's bound, or nothing if the budget gives no inequality.
  std::optional<weight> pay_budget(std::size_t b, weight margin) {
    const auto& [row, asked, held] = rows_->budgets[b];
    const region& part = node_.part();
    std::vector<weight> coefficients = mapped(
        items_[b], [&](item own) { return std::max<weight>(node_.reduced_cost(own.edge), 0); });
    lift(b, margin, coefficients);
    cut own{.vertex = asked.vertex};
    std::vector<edge_id> paid;
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      if (coefficients[i] == 0) continue;
      own.members.push_back(part.edges()[paid.emplace_back(items_[b][i].edge)]);
      own.coefficients.push_back(coefficients[i]);
    }
    if (paid.empty()) return std::nullopt;
    const weight forcing = std::reduce(coefficients.begin(), coefficients.end()) + 1;
    own.members.insert(own.members.end(), held.begin(), held.end());
    for (const edge_id j : part.rows()[row].members) {
      if (node_.decisions()[j] == decision::taken) own.members.push_back(part.edges()[j]);
    }
    if (forcing > max_total_weight / std::ssize(own.members)) return std::nullopt;
    own.coefficients.resize(own.members.size(), forcing);
    own.limit = heaviest_in(asked.rule, own.vertex, own.members, own.coefficients, point_);
    node_.work += 150 * own.members.size();
    const weight room = own.limit - forcing * (std::ssize(own.members) - std::ssize(paid));
    return node_.pay_own_cut(std::move(own), paid, room);
  }

  [[nodiscard]] edge_id most_fractional() const {
    edge_id best = none;
    double highest = -1;
    for (const edge_id j : open_) {
      const double score = fractions_[j] * (1 - fractions_[j]);
      if (!node_.is_open(j) || score <= highest) continue;
      best = j;
      highest = score;
    }
    return best;
  }

  std::shared_ptr<const disjoint_budgets> rows_;
  std::vector<double> prices_;  // by row, like the next two; 0 for a budget
  std::vector<double> slack_;
  std::vector<double> direction_;
  std::vector<double> shares_;  // by edge, like the next: its weight less the prices
  std::vector<double> fractions_;
  std::vector<saved_prices> saved_;       // at the branches above
  std::vector<std::vector<item>> items_;  // each budget's open edges
  std::vector<edge_id> free_;
  std::vector<edge_id> open_;
  std::vector<std::uint32_t> live_rows_;
  std::vector<edge_id> point_;
  knapsack_solver knapsack_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
