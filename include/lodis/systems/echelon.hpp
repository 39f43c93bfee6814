// Gaussian elimination modulo a prime, a vector at a time and without division.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include <lodis/base/deadline.hpp>
#include <lodis/base/per_thread.hpp>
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
  /// With `tracks`, it also notes of which vectors each reduced one is made.
  explicit echelon(std::int64_t prime = 2, bool tracks = false) : prime_(prime), tracks_(tracks) {}

  /// This thread's own, emptied.
  static echelon& shared(std::int64_t prime) {
    auto& basis = per_thread<echelon>();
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
    if (size() == dimension_ && !tracks_) return false;
    if (rows_.size() == size()) {
      rows_.emplace_back();
      recipes_.emplace_back();
    }
    std::vector<std::int64_t>& reduced = rows_[size()];
    reduced.clear();
    for (const auto x : coordinates) {
      using number = std::conditional_t<std::is_signed_v<decltype(x)>, std::int64_t, std::uint64_t>;
      const auto rest =
          static_cast<std::int64_t>(static_cast<number>(x) % static_cast<number>(prime_));
      reduced.push_back(rest < 0 ? rest + prime_ : rest);
    }
    std::vector<std::int64_t>& recipe = recipes_[size()];
    recipe.assign(tracks_ ? size() + 1 : 0, 0);
    if (tracks_) recipe.back() = 1;
    for (std::size_t i = 0; i < size(); ++i) {
      if (pivots_[i] >= reduced.size() || reduced[pivots_[i]] == 0) continue;
      const std::int64_t factor = prime_ - reduced[pivots_[i]];
      combine(reduced, rows_[i][pivots_[i]], rows_[i], factor);
      combine(recipe, rows_[i][pivots_[i]], recipes_[i], factor);
    }
    const auto pivot = std::ranges::find_if(reduced, [](std::int64_t x) { return x != 0; });
    if (pivot == reduced.end()) return false;
    pivots_.push_back(static_cast<std::size_t>(pivot - reduced.begin()));
    return true;
  }

  /// Requires tracking. Does the last vector that was not kept depend on the i-th that was?
  [[nodiscard]] bool depends_on(std::size_t i) const { return recipes_[size()][i] != 0; }

 private:
  void combine(std::vector<std::int64_t>& x, std::int64_t a, const std::vector<std::int64_t>& y,
               std::int64_t b) const {
    check_deadline();
    x.resize(std::max(x.size(), y.size()));
    for (std::size_t j = 0; j < x.size(); ++j)
      x[j] = (x[j] * a + (j < y.size() ? y[j] * b : 0)) % prime_;
  }

  std::int64_t prime_;
  bool tracks_;
  std::size_t dimension_ = 0;  // of the longest vector met
  std::vector<std::vector<std::int64_t>> rows_;
  std::vector<std::vector<std::int64_t>> recipes_;
  std::vector<std::size_t> pivots_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
