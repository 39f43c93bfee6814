// The rule "within a budget".
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

#include <lodis/systems/oracle.hpp>

namespace lodis {

/// v accepts the sets whose integers `size(v, e)` sum to at most `budget(v)`. α = 1; k is the
/// largest size over the smallest positive one, rounded up. Throws invalid_input for a negative.
template <detail::integer_attribute Size, std::regular_invocable<vertex_id> Budget>
  requires std::integral<std::remove_cvref_t<std::invoke_result_t<const Budget&, vertex_id>>>
class knapsack {
 public:
  using proven = knapsack;

  knapsack(Size size, Budget budget) : size_(std::move(size)), budget_(std::move(budget)) {}

  bool operator()(vertex_id v, edge_span set) const { return fitting(v, set) == set.size(); }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    answer.assign(offered.begin(), offered.end());
    std::ranges::sort(answer, {}, [&](edge_id e) { return std::pair(size_of(v, e), e); });
    answer.resize(fitting(v, answer));
  }

  static constexpr int alpha(vertex_id /*v*/, edge_span /*edges*/) { return 1; }
  [[nodiscard]] std::size_t k(vertex_id v, edge_span edges) const {
    std::size_t largest = 1;
    std::size_t smallest = std::numeric_limits<std::size_t>::max();
    for (const edge_id e : edges) {
      const std::size_t size = size_of(v, e);
      largest = std::max(largest, size);
      if (size > 0) smallest = std::min(smallest, size);
    }
    return std::min((largest - 1) / smallest, edges.size()) + 1;
  }

 private:
  [[nodiscard]] std::size_t size_of(vertex_id v, edge_id e) const {
    const auto size = size_(v, e);
    if constexpr (std::signed_integral<std::remove_cv_t<decltype(size)>>) {
      if (size < 0) detail::fail("edge ", e, " has the negative size ", size, " at vertex ", v);
    }
    return static_cast<std::size_t>(size);
  }

  /// How many of the first edges fit together.
  [[nodiscard]] std::size_t fitting(vertex_id v, edge_span edges) const {
    std::size_t room = detail::checked_limit(budget_(v), v);
    std::size_t count = 0;
    for (; count < edges.size() && size_of(v, edges[count]) <= room; ++count) {
      room -= size_of(v, edges[count]);
    }
    return count;
  }

  Size size_;
  Budget budget_;
};

}  // namespace lodis
