// The rule of a MAX-SAT variable.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include <lodis/systems/oracle.hpp>

namespace lodis {

/// v accepts the sets on which `positive(v, e)` is the same throughout. α = 1; k is the size of
/// the larger polarity, or 1 if there is no other.
template <std::predicate<vertex_id, edge_id> Positive>
class one_polarity {
 public:
  using proven = one_polarity;

  explicit one_polarity(Positive positive) : positive_(std::move(positive)) {}

  bool operator()(vertex_id v, edge_span set) const {
    return std::ranges::all_of(set, [&](edge_id e) { return sign(v, e) == sign(v, set.front()); });
  }
  [[nodiscard]] bool accepts_last(vertex_id v, edge_span set) const {
    return sign(v, set.back()) == sign(v, set.front());
  }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    const bool majority = 2 * positives(v, offered) >= offered.size();
    for (const edge_id e : offered) {
      if (sign(v, e) == majority) answer.push_back(e);
    }
  }

  static constexpr int alpha(vertex_id /*v*/, edge_span /*edges*/) { return 1; }
  [[nodiscard]] std::size_t k(vertex_id v, edge_span edges) const {
    const std::size_t count = positives(v, edges);
    return count == 0 || count == edges.size() ? 1 : std::max(count, edges.size() - count);
  }

 private:
  [[nodiscard]] bool sign(vertex_id v, edge_id e) const {
    return static_cast<bool>(positive_(v, e));
  }
  [[nodiscard]] std::size_t positives(vertex_id v, edge_span edges) const {
    return static_cast<std::size_t>(
        std::ranges::count_if(edges, [&](edge_id e) { return sign(v, e); }));
  }

  Positive positive_;
};

}  // namespace lodis
