// Presolve: drops each count constraint that another implies, which has all its edges and no higher
// limit.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include <lodis/model/model.hpp>

namespace lodis::detail {

/// The count constraints kept so far, by edge.
class kept_counts {
 public:
  explicit kept_counts(const model& problem)
      : first_(problem.edge_count() + std::size_t{1}),
        items_(problem.constraints.nonzeros()),
        count_(problem.edge_count()) {
    for (std::uint32_t r = 0; r < problem.constraints.size(); ++r) {
      check_deadline();
      for (const edge_id e : problem.constraints[r].members) ++first_[e + 1];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
  }

  /// Keeps it unless a kept one implies it. Looks at a bounded number, to stay linear.
  bool try_keep(const constraint& row) {
    std::uint64_t signature = 0;  // a Bloom filter of the members
    for (const edge_id e : row.members) signature |= std::uint64_t{1} << (e * 0x9E3779B9U >> 26U);
    const auto candidates =
        of(*std::ranges::min_element(row.members, {}, [&](edge_id e) { return count_[e]; }));
    for (const std::uint32_t k : candidates.first(std::min(candidates.size(), most_candidates))) {
      if ((signature & ~kept_[k].signature) != 0 || kept_[k].limit > row.limit) continue;
      if (std::ranges::all_of(row.members,
                              [&](edge_id e) { return std::ranges::binary_search(of(e), k); }))
        return false;
    }
    for (const edge_id e : row.members)
      items_[first_[e] + count_[e]++] = static_cast<std::uint32_t>(kept_.size());
    kept_.push_back({signature, row.limit});
    return true;
  }

 private:
  static constexpr std::size_t most_candidates = 256;

  struct summary {
    std::uint64_t signature;
    weight limit;
  };

  [[nodiscard]] std::span<const std::uint32_t> of(edge_id e) const {
    return std::span(items_).subspan(first_[e], count_[e]);
  }

  std::vector<summary> kept_;
  std::vector<std::uint32_t> first_;
  std::vector<std::uint32_t> items_;
  std::vector<std::uint32_t> count_;
};

inline void drop_implied_constraints(model& problem) {
  const constraint_list& all = problem.constraints;
  std::vector<weight> sizes(all.size());
  bool a_vertex_has_several = false;  // those of different vertices seldom imply each other
  for (std::uint32_t r = 0; r < all.size(); ++r) {
    sizes[r] = std::ssize(all[r].members);
    a_vertex_has_several = a_vertex_has_several || (r > 0 && all[r].vertex == all[r - 1].vertex);
  }
  if (!a_vertex_has_several) return;

  std::vector<std::uint8_t> needed(all.size());
  kept_counts kept(problem);
  for (const std::uint32_t r : by_descending(sizes)) {
    check_deadline();
    needed[r] = !all[r].is_count() || kept.try_keep(all[r]) ? 1 : 0;
  }
  constraint_list fewer;
  for (const std::uint32_t r : flagged(needed)) fewer.push_back(all[r]);
  problem.constraints = std::move(fewer);
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
