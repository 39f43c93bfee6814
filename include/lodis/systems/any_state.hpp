// A state for every rule: its own, or else a list of the edges held, about which it is asked.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include <lodis/systems/local_rule.hpp>

namespace lodis::detail {

class any_state {
 public:
  explicit any_state(const local_rule& rule) : rule_(rule), own_(rule.own_state()) {}

  bool fits(edge_id e) {
    if (own_) return own_->fits(e);
    held_.push_back(e);
    const bool accepted = rule_.accepts_last(0, held_);
    held_.pop_back();
    return accepted;
  }
  void add(edge_id e) { own_ ? own_->add(e) : held_.push_back(e); }
  void remove(edge_id e) {
    if (own_) return own_->remove(e);
    *std::find(held_.rbegin(), held_.rend(), e) = held_.back();
    held_.pop_back();
  }

 private:
  local_rule rule_;
  std::unique_ptr<rule_state> own_;
  std::vector<edge_id> held_;
};

/// The rule as a `stateful_system`.
struct with_any_state : local_rule {
  [[nodiscard]] any_state state(vertex_id /*v*/) const { return any_state(*this); }
};

}  // namespace lodis::detail
