// A node of a region's tree: which edges are decided, and the steps that prove it. Prices come in
// floating point and are judged in integers, as the checker will.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <ranges>
#include <span>
#include <utility>
#include <vector>

#include <lodis/branch/region.hpp>

namespace lodis::detail {

inline proof_tree concatenated(std::span<const proof_tree* const> logs) {
  const auto all = [&]<class T>(std::vector<T> proof_tree::* list) {
    std::size_t size = 0;
    for (const proof_tree* log : logs) size += (log->*list).size();
    std::vector<T> items;
    items.reserve(size);
    for (const proof_tree* log : logs) {
      check_deadline();
      items.insert(items.end(), (log->*list).begin(), (log->*list).end());
    }
    return items;
  };
  return {all(&proof_tree::steps), all(&proof_tree::edges), all(&proof_tree::prices)};
}

inline std::size_t bytes_of(const proof_tree& log) {
  return sizeof(proof_tree::step) * log.steps.size() + sizeof(edge_id) * log.edges.size() +
         sizeof(multiple) * log.prices.size();
}

class tree_node {
 public:
  using kind = proof_tree::kind;

  tree_node(const region& part, weight denominator)
      : part_(&part),
        denominator_(denominator),
        decisions_(part.size(), decision::open),
        reduced_(part.size()) {
    for (std::uint32_t r = 0; r < part.rows().size(); ++r) room_.push_back(part.rows()[r].limit);
    for (const asked_rule& asked : part.rules()) held_.push_back(asked.held);
  }

  proof_tree log;
  weight highest = 0;  ///< of the bounds in the log
  std::uint64_t work = 0;
  /// Those that the log prices and the pool has yet to get, each with its place in `log.prices`.
  std::vector<std::pair<std::size_t, cut>> own_cuts;

  [[nodiscard]] const region& part() const { return *part_; }
  [[nodiscard]] weight denominator() const { return denominator_; }
  [[nodiscard]] std::span<const decision> decisions() const { return decisions_; }
  [[nodiscard]] bool is_open(edge_id j) const { return decisions_[j] == decision::open; }
  [[nodiscard]] weight taken_gain() const { return taken_gain_; }
  [[nodiscard]] weight room(std::uint32_t r) const { return std::max<weight>(room_[r], 0); }
  /// Scaled, and by the last prices.
  [[nodiscard]] weight reduced_cost(edge_id j) const { return reduced_[j]; }
  /// The decided edges, in order.
  [[nodiscard]] edge_span trail() const { return trail_; }

  [[nodiscard]] bool fits(edge_id j) {
    return std::ranges::all_of(part_->column(j),
                               [&](region::entry at) {
                                 return at.coefficient <= room_[at.row] ||
                                        !part_->is_decisive(at.row);
                               }) &&
           std::ranges::all_of(part_->rules_of(j), [&](std::uint32_t s) { return admits(s, j); });
  }

  /// The edge must fit, if it is taken.
  void decide(edge_id j, decision how) {
    decisions_[j] = how;
    trail_.push_back(j);
    if (how == decision::taken) count_taken(j, 1);
  }

  void undo_to(std::size_t size) {
    for (; trail_.size() > size; trail_.pop_back()) {
      if (std::exchange(decisions_[trail_.back()], decision::open) == decision::taken)
        count_taken(trail_.back(), -1);
    }
  }

  /// Leaves out the edges that no longer fit, since the trail had this size.
  void propagate(std::size_t from) {
    const std::size_t end = trail_.size();
    for (std::size_t i = from; i < end; ++i) {
      if (decisions_[trail_[i]] == decision::taken) drop_blocked_by(trail_[i]);
    }
    if (trail_.size() > end) record(kind::drop, trail().subspan(end));
  }

  void record(kind what, edge_span edges, std::span<const multiple> prices = {},
              weight target = 0) {
    log.steps.push_back({what, static_cast<std::uint32_t>(edges.size()),
                         static_cast<std::uint32_t>(prices.size()), target});
    for (const edge_id j : edges) log.edges.push_back(part_->edges()[j]);
    log.prices.insert(log.prices.end(), prices.begin(), prices.end());
  }
  void note_bound(weight of_open_edges) {
    highest = std::max(highest, taken_gain_ + of_open_edges);
  }

  /// Takes `price_of(r)` for each of the rows. Returns the bound on the open edges, scaled.
  template <std::invocable<std::uint32_t> PriceOf>
  weight set_prices(std::span<const std::uint32_t> rows, PriceOf price_of) {
    prices_.clear();
    drafts_.clear();
    bound_ = 0;
    const auto add = [&](weight amount) { bound_ += std::min(amount, max_weight - bound_); };
    for (edge_id j = 0; j < reduced_.size(); ++j) reduced_[j] = part_->gain()[j] * denominator_;
    for (const std::uint32_t r : rows) {
      const weight price =
          std::llround(std::clamp(price_of(r) * static_cast<double>(denominator_), 0.0, 0x1p60));
      if (price == 0) continue;
      prices_.push_back({part_->sources()[r], price});
      add(saturated_product(price, room(r)));
      charge_row(part_->rows()[r], price);
    }
    for (edge_id j = 0; j < reduced_.size(); ++j)
      add(is_open(j) ? std::max<weight>(reduced_[j], 0) : 0);
    work += reduced_.size();
    if (bound_ >= max_total_weight * 2) return set_no_prices();
    return bound_;
  }

  /// Adds to the last prices an inequality at the price 1. Its first members are the open edges
  /// `paid`, for which it leaves `room`. Returns the bound.
  weight pay_own_cut(cut own, edge_span paid, weight room) {
    bound_ += room;
    for (std::size_t i = 0; i < paid.size(); ++i) {
      bound_ -= std::clamp<weight>(reduced_[paid[i]], 0, own.coefficients[i]);
      reduced_[paid[i]] -= own.coefficients[i];
    }
    drafts_.push_back(std::move(own));
    return bound_;
  }

  weight set_no_prices() {
    prices_.clear();
    drafts_.clear();
    bound_ = 0;
    for (edge_id j = 0; j < reduced_.size(); ++j)
      bound_ += reduced_[j] = is_open(j) ? part_->gain()[j] * denominator_ : 0;
    return bound_;
  }

  void close_by_prices() {
    record_prices(kind::prices, {}, 0);
    note_bound(bound_ / denominator_);
  }

  /// Decides the edges that the prices decide for any solution above the cutoff. Returns how many.
  std::size_t fix_by_prices(weight cutoff, std::size_t least_worthwhile = 1) {
    const weight target = cutoff - taken_gain_;
    if (target < 0 || target >= bound_ / denominator_) return 0;
    const weight margin = bound_ - (target + 1) * denominator_;
    const auto is_decided = [&](edge_id j) { return is_open(j) && std::abs(reduced_[j]) > margin; };
    if (static_cast<std::size_t>(std::ranges::count_if(std::views::iota(0U, part_->size()),
                                                       is_decided)) < least_worthwhile)
      return 0;
    const std::size_t from = trail_.size();
    note_bound(target);
    for (edge_id j = 0; j < reduced_.size(); ++j) {
      if (is_decided(j) && (reduced_[j] < 0 || fits(j)))
        decide(j, reduced_[j] > 0 ? decision::taken : decision::dropped);
    }
    record_prices(kind::fix, trail().subspan(from), target);
    propagate(from);
    return trail_.size() - from;
  }

 private:
  void record_prices(kind what, edge_span edges, weight target) {
    for (cut& own : drafts_) {
      own_cuts.emplace_back(log.prices.size() + prices_.size(), std::move(own));
      prices_.push_back({none, 1});
    }
    drafts_.clear();
    record(what, edges, prices_, target);
  }

  void charge_row(const constraint& row, weight price) {
    check_deadline();
    work += row.members.size();
    for (std::size_t i = 0; i < row.members.size(); ++i) {
      weight& reduced = reduced_[row.members[i]];
      const weight amount = row.is_count() ? price
                                           : std::min(saturated_product(price, row.coefficients[i]),
                                                      max_total_weight * 2);
      reduced = std::max(reduced - amount, -max_total_weight);
    }
  }

  bool admits(std::uint32_t s, edge_id j) {
    std::vector<edge_id>& held = held_[s];
    work += 8 + held.size();
    held.push_back(part_->edges()[j]);
    const bool accepted =
        part_->problem().subproblems[part_->rules()[s].subproblem].rule.accepts(held);
    held.pop_back();
    return accepted;
  }

  void count_taken(edge_id j, weight sign) {
    taken_gain_ += sign * part_->gain()[j];
    work += part_->column(j).size();
    for (const auto [r, coefficient] : part_->column(j)) room_[r] -= sign * coefficient;
    for (const std::uint32_t s : part_->rules_of(j))
      sign > 0 ? held_[s].push_back(part_->edges()[j]) : held_[s].pop_back();
  }

  void drop_blocked_by(edge_id taken) {
    for (const region::entry at : part_->column(taken)) {
      const constraint row = part_->rows()[at.row];
      if (!part_->is_decisive(at.row) || (row.is_count() && room_[at.row] > 0)) continue;
      work += row.members.size();
      for (std::size_t i = 0; i < row.members.size(); ++i) {
        if (row.coefficient(i) > room_[at.row] && is_open(row.members[i]))
          decide(row.members[i], decision::dropped);
      }
    }
    for (const std::uint32_t s : part_->rules_of(taken)) {
      for (const edge_id j : part_->rules()[s].members) {
        if (is_open(j) && !admits(s, j)) decide(j, decision::dropped);
      }
    }
  }

  const region* part_;
  weight denominator_;
  std::vector<decision> decisions_;
  std::vector<edge_id> trail_;
  std::vector<weight> room_;
  std::vector<std::vector<edge_id>> held_;  // by each opaque rule
  weight taken_gain_ = 0;
  std::vector<multiple> prices_;
  std::vector<cut> drafts_;      // priced along with those
  std::vector<weight> reduced_;  // scaled, like `bound_`
  weight bound_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
