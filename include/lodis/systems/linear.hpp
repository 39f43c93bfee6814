// The rule "linearly independent", over a prime field.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/concepts/graph.hpp>
#include <lodis/systems/echelon.hpp>
#include <lodis/systems/heaviest/greedy.hpp>

namespace lodis {

/// At v, edge e stands for `vector(v, e)`, a range of integers modulo `prime`. v accepts the
/// linearly independent sets. α = k = 1.
template <detail::attribute Vector>
  requires detail::integer_range<detail::attribute_t<Vector>>
class linear_matroid : public detail::exact_matroid {
  class basis;

 public:
  using proven = detail::library_rule<linear_matroid>;

  /// Throws invalid_input unless `prime` is a prime below 2^31.
  linear_matroid(std::int64_t prime, Vector vector) : prime_(prime), vector_(std::move(vector)) {
    if (!detail::is_small_prime(prime)) detail::fail(prime, " is not a prime below 2^31");
  }

  bool operator()(vertex_id v, edge_span set) const {
    detail::echelon& kept = detail::echelon::shared(prime_);
    return std::ranges::all_of(set, [&](edge_id e) { return kept.insert(vector_(v, e)); });
  }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    detail::echelon& kept = detail::echelon::shared(prime_);
    for (const edge_id e : offered) {
      if (kept.insert(vector_(v, e))) answer.push_back(e);
    }
  }

  weight heaviest(vertex_id v, edge_span offered, weight_span weights,
                  std::vector<edge_id>& answer) const {
    return detail::heaviest_in_matroid(*this, v, offered, weights, answer);
  }

  [[nodiscard]] basis state(vertex_id v) const { return {*this, v}; }

 private:
  /// A removal drops the rows from that edge's on, and the next question eliminates them again.
  class basis {
   public:
    basis(const linear_matroid& rule, vertex_id v)
        : rule_(&rule), v_(v), rows_(rule.prime_, true) {}

    bool fits(edge_id e) {
      for (std::size_t i = rows_.size(); i < held_.size(); ++i)
        rows_.insert(rule_->vector_(v_, held_[i]));
      const bool independent = rows_.insert(rule_->vector_(v_, e));
      rows_.keep_first(held_.size());
      return independent;
    }
    void add(edge_id e) { held_.push_back(e); }
    void remove(edge_id e) {
      const auto found = held_.erase(std::ranges::find(held_, e));
      rows_.keep_first(std::min(rows_.size(), static_cast<std::size_t>(found - held_.begin())));
    }

    void circuit(edge_id e, std::vector<edge_id>& found) {
      fits(e);
      for (std::size_t i = 0; i < held_.size(); ++i) {
        if (rows_.depends_on(i)) found.push_back(held_[i]);
      }
    }

   private:
    const linear_matroid* rule_;
    vertex_id v_;
    std::vector<edge_id> held_;
    detail::echelon rows_;
  };

  std::int64_t prime_;
  detail::interruptible<Vector> vector_;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
