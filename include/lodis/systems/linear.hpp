// The rule "linearly independent", over a prime field.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include <lodis/concepts/graph.hpp>
#include <lodis/systems/oracle.hpp>

namespace lodis {
namespace detail {

inline bool is_small_prime(std::int64_t number) {
  bool prime = number >= 2 && number < std::int64_t{1} << 31U;
  for (std::int64_t d = 2; prime && d * d <= number; ++d) prime = number % d != 0;
  return prime;
}

/// Gaussian elimination modulo a prime, a vector at a time and without division.
class echelon {
 public:
  /// This thread's own, emptied.
  static echelon& shared(std::int64_t prime) {
    thread_local echelon basis;
    basis.prime_ = prime;
    basis.pivots_.clear();
    return basis;
  }

  /// Keeps the vector if it is independent of those kept. Missing coordinates are 0.
  template <integer_range Vector>
  bool insert(Vector&& coordinates) {
    if (rows_.size() == pivots_.size()) rows_.emplace_back();
    std::vector<std::int64_t>& reduced = rows_[pivots_.size()];
    reduced.clear();
    for (const auto x : coordinates) {
      using wide = std::conditional_t<std::is_signed_v<decltype(x)>, std::int64_t, std::uint64_t>;
      const auto rest = static_cast<std::int64_t>(static_cast<wide>(x) % static_cast<wide>(prime_));
      reduced.push_back((rest + prime_) % prime_);
    }
    for (std::size_t i = 0; i < pivots_.size(); ++i) eliminate(reduced, rows_[i], pivots_[i]);
    const auto pivot = std::ranges::find_if(reduced, [](std::int64_t x) { return x != 0; });
    if (pivot == reduced.end()) return false;
    pivots_.push_back(static_cast<std::size_t>(pivot - reduced.begin()));
    return true;
  }

 private:
  void eliminate(std::vector<std::int64_t>& reduced, const std::vector<std::int64_t>& by,
                 std::size_t pivot) const {
    if (pivot >= reduced.size() || reduced[pivot] == 0) return;
    reduced.resize(std::max(reduced.size(), by.size()));
    const std::int64_t factor = prime_ - reduced[pivot];
    for (std::size_t j = 0; j < reduced.size(); ++j) {
      reduced[j] = (reduced[j] * by[pivot] + (j < by.size() ? by[j] * factor : 0)) % prime_;
    }
  }

  std::int64_t prime_ = 2;
  std::vector<std::vector<std::int64_t>> rows_;
  std::vector<std::size_t> pivots_;
};

}  // namespace detail

/// At v, edge e stands for `vector(v, e)`, a range of integers modulo `prime`. v accepts the
/// linearly independent sets. α = k = 1.
template <detail::attribute Vector>
  requires detail::integer_range<detail::attribute_t<Vector>>
class linear_matroid : public detail::exact_matroid {
 public:
  using proven = linear_matroid;

  /// Throws invalid_input unless `prime` is a prime below 2^31.
  linear_matroid(std::int64_t prime, Vector vector) : prime_(prime), vector_(std::move(vector)) {
    if (!detail::is_small_prime(prime)) detail::fail(prime, " is not a prime below 2^31");
  }

  bool operator()(vertex_id v, edge_span set) const {
    detail::echelon& basis = detail::echelon::shared(prime_);
    return std::ranges::all_of(set, [&](edge_id e) { return basis.insert(vector_(v, e)); });
  }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    detail::echelon& basis = detail::echelon::shared(prime_);
    for (const edge_id e : offered) {
      if (basis.insert(vector_(v, e))) answer.push_back(e);
    }
  }

 private:
  std::int64_t prime_;
  Vector vector_;
};

}  // namespace lodis
