// Turns prices in floating point into a certificate, and sums its bound in integers. Rounding can
// only weaken the bound, because any prices of 0 or more prove a true one.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include <lodis/certificate/outcome.hpp>
#include <lodis/model/model.hpp>

namespace lodis::detail {

/// A power of two that keeps the scaled weights' sum near 2^45. The bits above are left for the
/// weights that force edges into a subproblem's answer.
inline weight price_denominator(const model& problem) {
  const auto total =
      static_cast<std::uint64_t>(std::reduce(problem.gain.begin(), problem.gain.end()));
  return weight{1} << static_cast<unsigned>(std::clamp(std::countl_zero(total) - 19, 0, 30));
}

class proof_builder {
 public:
  proof_builder(const model& problem, weight denominator)
      : proof_{.owner = problem.rejected_by, .denominator = denominator}, uncovered_(problem.gain) {
    for (weight& amount : uncovered_) amount *= denominator;
  }

  /// `price` is in the weights' own units.
  void add(const constraint& row, double price) {
    price *= static_cast<double>(proof_.denominator);
    // A price too small to round is moved into the coefficients, which are rounded down instead.
    unsigned shift = 0;
    const weight largest = row.is_count() ? 1 : std::ranges::max(row.coefficients);
    for (;
         price < fine_price && 2 * price < static_cast<double>(largest >> shift) && !row.is_count();
         price *= 2)
      ++shift;
    add_whole(row, std::llround(std::min(price, static_cast<double>(max_total_weight))), shift);
  }

  /// `price` is in units of 1 / denominator.
  void add_whole(const constraint& row, weight price, unsigned shift = 0) {
    check_deadline();
    if (price <= 0) return;
    inequality added{
        .why = row.vertex == none ? inequality::reason::clique : inequality::reason::local,
        .vertex = row.vertex,
        .limit = row.limit >> shift,
        .price = price};
    for (std::size_t i = 0; i < row.members.size(); ++i) {
      const weight coefficient = row.coefficient(i) >> shift;
      if (coefficient == 0) continue;
      proof_.terms.push_back({row.members[i], coefficient});
      ++added.size;
      weight& uncovered = uncovered_[row.members[i]];
      uncovered -= std::min(uncovered, saturated_product(price, coefficient));
    }
    add_to_total(saturated_product(price, added.limit));
    proof_.inequalities.push_back(added);
  }

  /// Proves nothing if the sum leaves 64 bits.
  proved_bound finish() && {
    for (const weight amount : uncovered_) add_to_total(amount);
    if (total_ == max_weight) return {};
    return {total_ / proof_.denominator, std::move(proof_)};
  }

 private:
  static constexpr double fine_price = 1 << 24;

  void add_to_total(weight amount) { total_ += std::min(amount, max_weight - total_); }

  certificate proof_;
  std::vector<weight> uncovered_;
  weight total_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
