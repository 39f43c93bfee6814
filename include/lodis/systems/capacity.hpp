// Rules that only count edges.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <vector>

#include <lodis/concepts/graph.hpp>
#include <lodis/systems/heaviest/greedy.hpp>

namespace lodis {
namespace detail {

/// All that follows from `Derived::limit`.
template <class Derived>
class counting_rule : public exact_matroid {
 public:
  using proven = library_rule<Derived>;
  static constexpr bool is_thread_safe = true;

  bool operator()(vertex_id v, edge_span set) const { return set.size() <= most(v); }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    for (const edge_id e : offered.first(std::min(offered.size(), most(v)))) answer.push_back(e);
  }

  template <std::invocable<std::size_t, edge_span> Sink>
  bool rows(vertex_id v, edge_span edges, Sink&& sink) const {
    sink(most(v), edges);
    return true;
  }

  weight heaviest(vertex_id v, edge_span offered, weight_span weights,
                  std::vector<edge_id>& answer) const {
    return heaviest_in_matroid(*this, v, offered, weights, answer);
  }

 private:
  friend Derived;
  counting_rule() = default;

  [[nodiscard]] std::size_t most(vertex_id v) const {
    return static_cast<const Derived&>(*this).limit(v);
  }
};

}  // namespace detail

/// Every set is accepted. α = k = 1.
class unconstrained : public detail::counting_rule<unconstrained> {
 public:
  unconstrained() = default;
  static constexpr std::size_t limit(vertex_id /*v*/) { return max_count; }
};

/// Every vertex accepts up to the same number of edges. α = k = 1.
class capacity : public detail::counting_rule<capacity> {
 public:
  /// Throws invalid_input if `most` is negative.
  template <std::integral Limit>
  explicit capacity(Limit most) : limit_(static_cast<std::size_t>(most)) {
    if constexpr (std::signed_integral<Limit>) {
      if (most < 0) detail::fail("the capacity ", most, " is negative");
    }
  }

  [[nodiscard]] std::size_t limit(vertex_id /*v*/) const { return limit_; }

 private:
  std::size_t limit_;
};

/// Vertex v accepts up to `limits[v]` edges. α = k = 1.
class capacities : public detail::counting_rule<capacities> {
 public:
  /// Copies the limits. Throws invalid_input for a negative one, and later for a missing one.
  template <detail::integer_range Limits>
  explicit capacities(const Limits& limits) {
    for (const auto most : limits) {
      const std::size_t checked =
          detail::checked_limit(most, static_cast<vertex_id>(limits_.size()));
      limits_.push_back(static_cast<std::uint32_t>(std::min(checked, max_count)));
    }
  }
  capacities(std::initializer_list<std::int64_t> limits)
      : capacities(std::vector<std::int64_t>(limits)) {}

  [[nodiscard]] std::size_t limit(vertex_id v) const {
    if (v >= limits_.size())
      detail::fail(detail::the_vertex(v), " has no capacity: only ", limits_.size(), " were given");
    return limits_[v];
  }

 private:
  std::vector<std::uint32_t> limits_;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
