// Gaussian elimination modulo a prime, a vector at a time and without division.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include <lodis/base/deadline.hpp>
#include <lodis/concepts/graph.hpp>

namespace lodis::detail {

inline bool is_small_prime(std::int64_t number) {
  bool prime = number >= 2 && number < std::int64_t{1} << 31U;
  for (std::int64_t d = 2; prime && d * d <= number; ++d) prime = number % d != 0;
  return prime;
}

/// Independent vectors, each reduced by those before it.
class echelon {
 public:
  explicit echelon(std::int64_t prime) : prime_(prime) {}

  /// This thread's own, emptied.
  static echelon& shared(std::int64_t prime) {
    thread_local echelon basis(prime);
    basis.prime_ = prime;
    basis.keep_first(0);
    return basis;
  }

  [[nodiscard]] std::size_t size() const { return pivots_.size(); }
  void keep_first(std::size_t count) { pivots_.resize(count); }

  /// Keeps the vector if it is independent of those kept. Missing coordinates are 0.
  template <integer_range Vector>
  bool insert(Vector&& coordinates) {
    if (size() == 0) dimension_ = 0;
    dimension_ = std::max(dimension_, static_cast<std::size_t>(std::ranges::distance(coordinates)));
    if (size() == dimension_) return false;
    if (rows_.size() == size()) rows_.emplace_back();
    std::vector<std::int64_t>& reduced = rows_[size()];
    reduced.clear();
    for (const auto x : coordinates) {
      using number = std::conditional_t<std::is_signed_v<decltype(x)>, std::int64_t, std::uint64_t>;
      const auto rest =
          static_cast<std::int64_t>(static_cast<number>(x) % static_cast<number>(prime_));
      reduced.push_back(rest < 0 ? rest + prime_ : rest);
    }
    for (std::size_t i = 0; i < size(); ++i) eliminate(reduced, rows_[i], pivots_[i]);
    const auto pivot = std::ranges::find_if(reduced, [](std::int64_t x) { return x != 0; });
    if (pivot == reduced.end()) return false;
    pivots_.push_back(static_cast<std::size_t>(pivot - reduced.begin()));
    return true;
  }

 private:
  void eliminate(std::vector<std::int64_t>& reduced, const std::vector<std::int64_t>& by,
                 std::size_t pivot) const {
    if (pivot >= reduced.size() || reduced[pivot] == 0) return;
    heed_deadline();
    reduced.resize(std::max(reduced.size(), by.size()));
    const std::int64_t factor = prime_ - reduced[pivot];
    for (std::size_t j = 0; j < reduced.size(); ++j) {
      reduced[j] = (reduced[j] * by[pivot] + (j < by.size() ? by[j] * factor : 0)) % prime_;
    }
  }

  std::int64_t prime_;
  std::size_t dimension_ = 0;  // of the longest vector met
  std::vector<std::vector<std::int64_t>> rows_;
  std::vector<std::size_t> pivots_;
};

}  // namespace lodis::detail
