// The rule "within a budget".
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

#include <lodis/base/per_thread.hpp>
#include <lodis/systems/heaviest/branching.hpp>
#include <lodis/systems/heaviest/knapsack_solver.hpp>

namespace lodis {

/// v accepts the sets whose integers `size(v, e)` sum to at most `budget(v)`. α = 1; k is the
/// largest size over the smallest positive one, rounded up. Throws invalid_input for a negative.
template <detail::integer_attribute Size, std::regular_invocable<vertex_id> Budget>
  requires std::integral<std::remove_cvref_t<std::invoke_result_t<const Budget&, vertex_id>>>
class knapsack {
  class room_left;

 public:
  using proven = detail::library_rule<knapsack>;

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

  /// The budget itself. One over 2^61 is rounded down, with its sizes, and then says less.
  template <std::invocable<weight, edge_span, weight_span> Sink>
  bool constraints(vertex_id v, edge_span edges, Sink&& sink) const {
    const std::size_t budget = budget_of(v);
    std::vector<weight> sizes;
    sizes.reserve(edges.size());
    for (const edge_id e : edges) sizes.push_back(scaled(size_of(v, e), budget));
    sink(scaled(budget, budget), edges, weight_span(sizes));
    return is_exact(budget);
  }

  /// Exact, unless the instance is so hard that the dynamic program runs out of work.
  weight heaviest(vertex_id v, edge_span offered, weight_span weights,
                  std::vector<edge_id>& answer) const {
    auto& solver = detail::per_thread<detail::knapsack_solver, struct knapsack_oracle>();
    solver.clear();
    const std::size_t budget = budget_of(v);
    for (std::size_t i = 0; i < offered.size(); ++i)
      solver.add(offered[i], weights[i], scaled(size_of(v, offered[i]), budget));
    const weight bound = solver.solve(scaled(budget, budget), answer);
    if (is_exact(budget)) return bound;
    answer.clear();
    return detail::heaviest_by_branching(*this, v, detail::ranked_edges(offered, weights), bound,
                                         answer);
  }

  [[nodiscard]] room_left state(vertex_id v) const { return {*this, v}; }

 private:
  friend detail::definition;

  class room_left {
   public:
    room_left(const knapsack& rule, vertex_id v) : rule_(&rule), v_(v), room_(rule.budget_of(v)) {}

    [[nodiscard]] bool fits(edge_id e) const { return rule_->size_of(v_, e) <= room_; }
    void add(edge_id e) { room_ -= rule_->size_of(v_, e); }
    void remove(edge_id e) { room_ += rule_->size_of(v_, e); }

   private:
    const knapsack* rule_;
    vertex_id v_;
    std::size_t room_;
  };

  static bool is_exact(std::size_t budget) {
    return std::cmp_less_equal(budget, detail::max_total_weight);
  }

  /// A size as a weight, in units in which the budget is at most 2^61.
  static weight scaled(std::uint64_t size, std::size_t budget) {
    return static_cast<weight>(
        std::min<std::uint64_t>(is_exact(budget) ? size : size / 8, detail::max_weight));
  }

  [[nodiscard]] std::size_t budget_of(vertex_id v) const {
    return detail::checked_limit(budget_(v), v);
  }

  [[nodiscard]] std::size_t size_of(vertex_id v, edge_id e) const {
    const auto size = size_(v, e);
    if constexpr (std::signed_integral<std::remove_cv_t<decltype(size)>>) {
      if (size < 0)
        detail::fail(detail::the_edge(e), " has the negative size ", size, " at ",
                     detail::the_vertex(v));
    }
    return static_cast<std::size_t>(size);
  }

  /// How many of the first edges fit together.
  [[nodiscard]] std::size_t fitting(vertex_id v, edge_span edges) const {
    std::size_t room = budget_of(v);
    std::size_t count = 0;
    for (; count < edges.size() && size_of(v, edges[count]) <= room; ++count) {
      room -= size_of(v, edges[count]);
    }
    return count;
  }

  detail::interruptible<Size> size_;
  detail::interruptible<Budget> budget_;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
