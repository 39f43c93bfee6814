// Collects whole prices on the rules' inequalities into a certificate, and sums its bound.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/engine/outcome.hpp>
#include <lodis/model/model.hpp>

namespace lodis::detail {

class proof_builder {
 public:
  explicit proof_builder(const model& problem)
      : proof_{.owner = problem.rejected_by}, unpaid_(problem.gain()) {}

  /// Prices the inequality of v's rule that these edges' coefficients sum to at most `limit`.
  void add(vertex_id v, edge_span edges, weight_span coefficients, weight limit, weight price) {
    check_deadline();
    if (price <= 0) return;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      proof_.terms.push_back({edges[i], coefficients[i]});
      unpaid_[edges[i]] -= std::min(unpaid_[edges[i]], saturated_product(price, coefficients[i]));
    }
    total_ += int128::product(price, limit);
    proof_.inequalities.push_back({.vertex = v,
                                   .size = static_cast<std::uint32_t>(edges.size()),
                                   .limit = limit,
                                   .price = price});
  }

  /// The bound is the largest weight if the sum leaves 64 bits.
  proved_bound finish() && {
    for (const weight amount : unpaid_) total_ += amount;
    return {std::min<int128>(total_, max_weight).narrowed(), std::move(proof_)};
  }

 private:
  certificate proof_;
  std::vector<weight> unpaid_;
  int128 total_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
