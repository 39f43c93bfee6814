// Branch and bound by the LP: fixing by reduced cost at each node, and branches chosen by
// pseudo-costs (Bénichou and others; Achterberg's product score).
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <lodis/branch/dual_simplex.hpp>
#include <lodis/branch/subtree.hpp>
#include <lodis/tuning.hpp>

namespace lodis::detail {

class lp_subtree final : public subtree {
 public:
  lp_subtree(const region& part, weight denominator)
      : subtree(part, denominator), lp_(part), costs_(part.size()) {}

  [[nodiscard]] std::uint64_t work() const override { return node_.work + lp_.work; }

 private:
  /// What the bound has lost for each unit by which branches moved an edge: down, and up.
  struct pseudo_cost {
    std::array<double, 2> sum{};
    std::array<double, 2> count{};
    int probes = 0;
  };

  [[nodiscard]] std::unique_ptr<subtree> copy_all() const override {
    return std::make_unique<lp_subtree>(*this);
  }

  edge_id examine() override {
    for (probes_here_ = 0;;) {
      lp_.set_bounds(node_.decisions());
      lp_.solve(static_cast<double>(cutoff()) + 0.98, tuning::most_node_work);
      learn();
      if (closes()) return none;
      if (probe()) continue;
      edge_id chosen = best_fractional();
      if (chosen == none) chosen = take_whole_point();
      if (chosen == none)
        node_.set_no_prices();  // no edge is open, and rounded prices may not show it
      if (chosen == none || closes_again()) {
        node_.close_by_prices();
        return none;
      }
      origin_ = {.noted = lp_.objective(), .fraction = lp_.fraction(chosen)};
      node_.fix_by_prices(cutoff(), 1 + lp_.tight_rows().size() / tuning::prices_per_fixing);
      offer_taken();
      if (node_.is_open(chosen)) return chosen;
    }
  }

  bool closes() {
    bound_ = node_.set_prices(lp_.tight_rows(), [&](std::uint32_t r) { return lp_.price(r); }) /
             node_.denominator();
    if (!closes_again()) return false;
    node_.close_by_prices();
    return true;
  }
  [[nodiscard]] bool closes_again() const { return node_.taken_gain() + bound_ <= cutoff(); }

  void learn() {
    const origin from = std::exchange(origin_, {});
    const double distance = from.is_taken ? 1 - from.fraction : from.fraction;
    if (from.edge == none || distance < 1e-3) return;
    for (pseudo_cost* cost : {&costs_[from.edge], &overall_}) {
      cost->sum[from.is_taken ? 1 : 0] += std::max(from.noted - lp_.objective(), 0.0) / distance;
      ++cost->count[from.is_taken ? 1 : 0];
    }
  }

  /// Strong branching on the best edge, if its pseudo-costs are not yet reliable. True if it did.
  bool probe() {
    const edge_id j = best_fractional();
    if (j == none || costs_[j].probes >= tuning::reliable_probes ||
        ++probes_here_ > tuning::most_probes_per_node)
      return false;
    ++costs_[j].probes;
    const origin before{j, false, lp_.objective(), lp_.fraction(j)};
    std::vector<decision> trial(node_.decisions().begin(), node_.decisions().end());
    for (const bool is_taken : {true, false}) {
      trial[j] = is_taken ? decision::taken : decision::dropped;
      lp_.set_bounds(trial);
      lp_.solve(static_cast<double>(cutoff()), tuning::most_node_work);
      (origin_ = before).is_taken = is_taken;
      learn();
    }
    return true;
  }

  [[nodiscard]] double expected_loss(edge_id j, std::size_t way) const {
    const double prior = (overall_.sum[way] + 1) / (overall_.count[way] + 1);
    return (costs_[j].sum[way] + prior) / (costs_[j].count[way] + 1);
  }

  [[nodiscard]] edge_id best_fractional() const {
    edge_id best = none;
    double highest = 0;
    for (const edge_id j : lp_.basic_edges()) {
      const double x = lp_.fraction(j);
      if (!node_.is_open(j) || x < 1e-6 || x > 1 - 1e-6) continue;
      const double score = x * expected_loss(j, 0) * (1 - x) * expected_loss(j, 1);
      if (score > highest) best = j;
      highest = std::max(highest, score);
    }
    return best;
  }

  /// Offers as much of a whole point as fits. Returns an edge that does not, else any open one.
  edge_id take_whole_point() {
    const std::size_t from = node_.trail().size();
    edge_id rejected = none;
    edge_id any = none;
    for (edge_id j = 0; j < costs_.size(); ++j) {
      if (!node_.is_open(j)) continue;
      any = any == none || lp_.fraction(j) > 0.5 ? j : any;
      if (lp_.fraction(j) > 0.5)
        node_.fits(j) ? node_.decide(j, decision::taken) : void(rejected = j);
    }
    offer_taken();
    node_.undo_to(from);
    return rejected != none ? rejected : any;
  }

  dual_simplex lp_;
  std::vector<pseudo_cost> costs_;
  pseudo_cost overall_;
  int probes_here_ = 0;
  weight bound_ = 0;  // of the open edges, by the last prices
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
