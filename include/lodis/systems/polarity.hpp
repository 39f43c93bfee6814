// The rule of a MAX-SAT variable.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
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
  class signed_count;

 public:
  using proven = detail::library_rule<one_polarity>;

  explicit one_polarity(Positive positive) : positive_(std::move(positive)) {}

  bool operator()(vertex_id v, edge_span set) const {
    return std::ranges::all_of(set, [&](edge_id e) { return sign(v, e) == sign(v, set.front()); });
  }
  [[nodiscard]] bool accepts_last(vertex_id v, edge_span set) const {
    return sign(v, set.back()) == sign(v, set.front());
  }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    keep_sign(v, offered, 2 * positives(v, offered) >= offered.size(), answer);
  }

  static constexpr int alpha(vertex_id /*v*/, edge_span /*edges*/) { return 1; }
  [[nodiscard]] std::size_t k(vertex_id v, edge_span edges) const {
    const std::size_t count = positives(v, edges);
    return count == 0 || count == edges.size() ? 1 : std::max(count, edges.size() - count);
  }

  weight heaviest(vertex_id v, edge_span offered, weight_span weights,
                  std::vector<edge_id>& answer) const {
    std::array<weight, 2> total{};
    for (std::size_t i = 0; i < offered.size(); ++i)
      total.at(sign(v, offered[i]) ? 1 : 0) += weights[i];
    keep_sign(v, offered, total[1] >= total[0], answer);
    return std::max(total[0], total[1]);
  }

  [[nodiscard]] signed_count state(vertex_id v) const { return {*this, v}; }

 private:
  friend detail::definition;

  template <std::invocable<std::uint32_t> Visit>
  void for_each_set(vertex_id v, edge_id e, Visit visit) const {
    visit(sign(v, e) ? 1U : 0U);
  }

  class signed_count {
   public:
    signed_count(const one_polarity& rule, vertex_id v) : rule_(&rule), v_(v) {}

    [[nodiscard]] bool fits(edge_id e) const { return held_ == 0 || rule_->sign(v_, e) == sign_; }
    void add(edge_id e) {
      if (held_++ == 0) sign_ = rule_->sign(v_, e);
    }
    void remove(edge_id /*e*/) { --held_; }

   private:
    const one_polarity* rule_;
    vertex_id v_;
    std::size_t held_ = 0;
    bool sign_ = false;
  };

  void keep_sign(vertex_id v, edge_span offered, bool kept, std::vector<edge_id>& answer) const {
    for (const edge_id e : offered) {
      if (sign(v, e) == kept) answer.push_back(e);
    }
  }

  [[nodiscard]] bool sign(vertex_id v, edge_id e) const {
    return static_cast<bool>(positive_(v, e));
  }
  [[nodiscard]] std::size_t positives(vertex_id v, edge_span edges) const {
    return static_cast<std::size_t>(
        std::ranges::count_if(edges, [&](edge_id e) { return sign(v, e); }));
  }

  detail::interruptible<Positive> positive_;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
