// The matroid of one vertex with an independent set in it, and the exchanges that the set allows.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include <lodis/systems/local_rule.hpp>

namespace lodis::detail {

/// A large one keeps its rule's state between questions, if there is one.
class local_matroid {
 public:
  local_matroid() = default;
  local_matroid(const local_rule& rule, std::size_t degree)
      : rule_(rule), state_(degree >= edges_worth_a_state ? rule.own_state() : nullptr) {}

  [[nodiscard]] edge_span held() const { return held_; }

  bool fits(edge_id e) { return state_ ? state_->fits(e) : fits_first(held_.size(), e); }
  void add(edge_id e) {
    held_.push_back(e);
    if (state_) state_->add(e);
  }
  void remove(edge_id e) {
    *std::find(held_.rbegin(), held_.rend(), e) = held_.back();
    held_.pop_back();
    if (state_) state_->remove(e);
  }

  /// The held edges of the circuit of e, which must not fit. False if only questions can tell.
  bool whole_circuit(edge_id e, std::vector<edge_id>& found) {
    found.clear();
    return state_ && state_->circuit(e, found);
  }

  /// Those of them that are wanted, and maybe others. Without a state's help, each costs a binary
  /// search for the shortest run of held edges that rejects e.
  template <std::predicate<edge_id> Wanted>
  void circuit(edge_id e, Wanted wanted, std::vector<edge_id>& found) {
    if (whole_circuit(e, found)) return;
    auto known = static_cast<std::size_t>(
        std::ranges::partition(held_, std::not_fn(wanted)).begin() - held_.begin());
    for (std::size_t rejecting = held_.size(); known < rejecting && fits_first(known, e); ++known) {
      std::size_t accepting = known;
      for (std::size_t middle = rejecting - 1; accepting + 1 < rejecting;
           middle = std::midpoint(accepting, rejecting))
        (fits_first(middle, e) ? accepting : rejecting) = middle;
      found.push_back(held_[accepting]);
      std::swap(held_[known], held_[accepting]);
    }
  }

  /// Keeps those of the edges that would fit in place of the held edge f.
  void keep_replacements(edge_id f, std::vector<edge_id>& edges) {
    if (edges.empty()) return;
    remove(f);
    std::erase_if(edges, [&](edge_id e) { return !fits(e); });
    add(f);
  }

 private:
  bool fits_first(std::size_t count, edge_id e) {
    held_.push_back(e);
    std::swap(held_[count], held_.back());
    const bool accepted = rule_.accepts_last(0, edge_span(held_).first(count + 1));
    std::swap(held_[count], held_.back());
    held_.pop_back();
    return accepted;
  }

  local_rule rule_;
  std::unique_ptr<rule_state> state_;
  std::vector<edge_id> held_;
};

}  // namespace lodis::detail
