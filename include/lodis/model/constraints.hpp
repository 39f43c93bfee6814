// Linear constraints on the edges: Σ coefficient(e) x(e) <= limit, where x(e) is 1 if e is chosen.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/base/types.hpp>

namespace lodis::detail {

/// A view. One without coefficients is a *count*; one with them is a *budget*.
struct constraint {
  edge_span members{};
  weight_span coefficients{};  ///< positive; none means 1 each
  weight limit = 1;
  vertex_id vertex = none;          ///< whose rule implies it; `none` for a clique
  std::uint32_t subproblem = none;  ///< which of that vertex's rules, if it is a subproblem

  [[nodiscard]] bool is_count() const { return coefficients.empty(); }
  [[nodiscard]] bool is_clique() const { return is_count() && limit == 1; }
  [[nodiscard]] bool is_pair() const { return is_clique() && members.size() == 2; }
  [[nodiscard]] weight coefficient(std::size_t i) const { return is_count() ? 1 : coefficients[i]; }

  /// Can the members exceed the limit at all?
  [[nodiscard]] bool can_bind() const {
    if (is_count()) return std::ssize(members) > limit;
    weight room = limit;
    return std::ranges::any_of(coefficients, [&](weight a) { return (room -= a) < 0; });
  }
};

class constraint_list {
 public:
  [[nodiscard]] std::uint32_t size() const { return members_.size(); }
  [[nodiscard]] std::size_t nonzeros() const { return members_.items.size(); }
  [[nodiscard]] bool has_budgets() const { return !coefficients_.empty(); }

  [[nodiscard, gnu::always_inline]] constraint operator[](std::size_t r) const {
    const head& at = heads_[r];
    const std::size_t first = r == 0 ? 0 : heads_[r - 1].coefficients_end;
    return {members_[r],
            {coefficients_.data() + first, at.coefficients_end - first},
            at.limit,
            at.vertex,
            at.subproblem};
  }

  /// Copies it. It must not be a view of this list.
  void push_back(const constraint& row) {
    check_deadline();
    members_.push_back(row.members);
    coefficients_.insert(coefficients_.end(), row.coefficients.begin(), row.coefficients.end());
    heads_.push_back({row.limit, coefficients_.size(), row.vertex, row.subproblem});
  }

 private:
  struct head {
    weight limit;
    std::size_t coefficients_end;
    vertex_id vertex;
    std::uint32_t subproblem;
  };

  jagged members_;
  std::vector<weight> coefficients_;
  std::vector<head> heads_;
};

}  // namespace lodis::detail
