// The rule "not these two together".
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <lodis/systems/oracle.hpp>

namespace lodis {

/// A vertex accepts the sets that hold none of its listed pairs. The oracle is greedy, and
/// α = k = the most conflicts of one edge.
class pairwise_conflicts {
 public:
  using proven = pairwise_conflicts;
  static constexpr bool is_thread_safe = true;

  struct conflict {
    vertex_id vertex;
    edge_id first;
    edge_id second;
    friend constexpr auto operator<=>(const conflict&, const conflict&) = default;
  };

  /// Throws invalid_input if an edge conflicts with itself.
  explicit pairwise_conflicts(const std::vector<conflict>& conflicts) {
    for (const auto [v, e, f] : conflicts) {
      if (e == f) detail::fail("edge ", e, " conflicts with itself at vertex ", v);
      both_ways_.push_back({v, e, f});
      both_ways_.push_back({v, f, e});
    }
    std::sort(both_ways_.begin(), both_ways_.end());
    both_ways_.erase(std::unique(both_ways_.begin(), both_ways_.end()), both_ways_.end());
  }

  bool operator()(vertex_id v, edge_span set) const {
    const detail::tally& present = marked(set);
    return std::ranges::all_of(set, [&](edge_id e) { return count_rivals(v, e, present) == 0; });
  }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    detail::tally& taken = marked({});
    for (const edge_id e : offered) {
      if (count_rivals(v, e, taken) != 0) continue;
      taken[e] = 1;
      answer.push_back(e);
    }
  }

  [[nodiscard]] std::size_t alpha(vertex_id v, edge_span edges) const { return k(v, edges); }
  [[nodiscard]] std::size_t k(vertex_id v, edge_span edges) const {
    const detail::tally& present = marked(edges);
    std::size_t most = 1;
    for (const edge_id e : edges) most = std::max(most, count_rivals(v, e, present));
    return most;
  }

  template <std::invocable<std::size_t, edge_span> Emit>
  bool rows(vertex_id v, edge_span edges, Emit&& emit) const {
    const detail::tally& present = marked(edges);
    for (const edge_id e : edges) {
      for (const conflict& rival : rivals(v, e)) {
        const std::array pair{e, rival.second};
        if (e < rival.second && present.get(rival.second) != 0) emit(1, edge_span(pair));
      }
    }
    return true;
  }

 private:
  static detail::tally& marked(edge_span set) {
    thread_local detail::tally present;
    present.cleared();
    for (const edge_id e : set) present[e] = 1;
    return present;
  }

  [[nodiscard]] std::span<const conflict> rivals(vertex_id v, edge_id e) const {
    const auto first = std::lower_bound(both_ways_.begin(), both_ways_.end(), conflict{v, e, 0});
    return {first, std::find_if(first, both_ways_.end(),
                                [&](conflict c) { return c.vertex != v || c.first != e; })};
  }

  [[nodiscard]] std::size_t count_rivals(vertex_id v, edge_id e, const detail::tally& among) const {
    return static_cast<std::size_t>(
        std::ranges::count_if(rivals(v, e), [&](conflict c) { return among.get(c.second) != 0; }));
  }

  std::vector<conflict> both_ways_;
};

}  // namespace lodis
