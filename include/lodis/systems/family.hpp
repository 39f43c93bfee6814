// The rule "within one of these sets".
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <lodis/systems/oracle.hpp>

namespace lodis {

/// A vertex accepts the subsets of the sets listed for it, so with none only the empty set.
/// α = 1; k is the size of its largest set, or 1 if it has only one.
class listed_family {
 public:
  using proven = listed_family;
  static constexpr bool is_thread_safe = true;

  struct member {
    vertex_id vertex;
    std::vector<edge_id> edges;
  };

  explicit listed_family(std::vector<member> members) : members_(std::move(members)) {
    for (member& listed : members_) std::ranges::sort(listed.edges);
    std::ranges::sort(members_, {}, [](const member& m) { return std::tie(m.vertex, m.edges); });
  }

  bool operator()(vertex_id v, edge_span set) const {
    return best_overlap(v, set).second == set.size();
  }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    const edge_span best = best_overlap(v, offered).first;
    for (const edge_id e : offered) {
      if (std::ranges::binary_search(best, e)) answer.push_back(e);
    }
  }

  static constexpr int alpha(vertex_id /*v*/, edge_span /*edges*/) { return 1; }
  [[nodiscard]] std::size_t k(vertex_id v, edge_span edges) const {
    return members_of(v).size() < 2 ? 1 : std::max<std::size_t>(best_overlap(v, edges).second, 1);
  }

 private:
  [[nodiscard]] std::span<const member> members_of(vertex_id v) const {
    return {std::ranges::lower_bound(members_, v, {}, &member::vertex),
            std::ranges::upper_bound(members_, v, {}, &member::vertex)};
  }

  /// The listed set that holds the most of `edges`, and how many.
  [[nodiscard]] std::pair<edge_span, std::size_t> best_overlap(vertex_id v, edge_span edges) const {
    std::pair<edge_span, std::size_t> best;
    for (const member& listed : members_of(v)) {
      const auto overlap = static_cast<std::size_t>(std::ranges::count_if(
          edges, [&](edge_id e) { return std::ranges::binary_search(listed.edges, e); }));
      if (overlap > best.second) best = {listed.edges, overlap};
    }
    return best;
  }

  std::vector<member> members_;
};

}  // namespace lodis
