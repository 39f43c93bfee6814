// Exact arithmetic: a result is right, or std::overflow_error is thrown.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <compare>
#include <concepts>
#include <cstddef>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

#include <lodis/base/error.hpp>
#include <lodis/base/types.hpp>
#include <lodis/base/wide.hpp>

namespace lodis {
namespace detail {

inline constexpr weight max_weight = std::numeric_limits<weight>::max();
/// The most that the positive weights may sum to, which leaves room for prices and potentials.
inline constexpr weight max_total_weight = weight{1} << 61U;

/// Requires a, b >= 0.
template <std::derived_from<std::overflow_error> Error = too_large>
constexpr weight checked_sum(weight a, weight b) {
  if (a > max_weight - b) fail<Error>(a, " + ", b, " overflows 64 bits");
  return a + b;
}

/// Requires a, b >= 0.
template <std::derived_from<std::overflow_error> Error = too_large>
constexpr weight checked_product(weight a, weight b) {
  constexpr weight safe_factor = weight{1} << 31U;
  if ((a >= safe_factor || b >= safe_factor) && b != 0 && a > max_weight / b) {
    fail<Error>(a, " * ", b, " overflows 64 bits");
  }
  return a * b;
}

}  // namespace detail

/// A non-negative rational in lowest terms: an α, a k or an approximation ratio.
class fraction {
 public:
  /// Throws invalid_input unless numerator >= 0 and denominator > 0.
  template <std::integral N, std::integral D = int>
  constexpr fraction(N numerator, D denominator = 1)
      : numerator_(static_cast<weight>(numerator)), denominator_(static_cast<weight>(denominator)) {
    if (numerator_ < 0 || denominator_ <= 0) {
      detail::fail(numerator, "/", denominator, " is not a non-negative fraction");
    }
    if (denominator_ == 1) return;
    const weight common = std::gcd(numerator_, denominator_);
    numerator_ /= common;
    denominator_ /= common;
  }

  [[nodiscard]] constexpr weight numerator() const { return numerator_; }
  [[nodiscard]] constexpr weight denominator() const { return denominator_; }
  [[nodiscard]] constexpr weight floor() const { return numerator_ / denominator_; }
  constexpr explicit operator double() const {
    return static_cast<double>(numerator_) / static_cast<double>(denominator_);
  }

  friend constexpr fraction operator+(fraction a, fraction b) {
    const weight common = std::gcd(a.denominator_, b.denominator_);
    return {
        detail::checked_sum<std::overflow_error>(product(a.numerator_, b.denominator_ / common),
                                                 product(b.numerator_, a.denominator_ / common)),
        product(a.denominator_, b.denominator_ / common)};
  }
  friend constexpr fraction operator*(fraction a, fraction b) {
    return {product(a.numerator_, b.numerator_), product(a.denominator_, b.denominator_)};
  }
  friend constexpr bool operator==(fraction, fraction) = default;
  friend constexpr std::strong_ordering operator<=>(fraction a, fraction b) {
    return detail::wide_product(a.numerator_, b.denominator_) <=>
           detail::wide_product(b.numerator_, a.denominator_);
  }

 private:
  /// Users' rules compute with fractions too, so this overflow is not the library's own.
  static constexpr weight product(weight a, weight b) {
    return detail::checked_product<std::overflow_error>(a, b);
  }

  weight numerator_;
  weight denominator_;
};

namespace detail {

/// Or the largest weight, if that is less. Requires a, b >= 0.
constexpr weight saturated_product(weight a, weight b) {
  const wide product = wide_product(a, b);
  return product > wide{0, max_weight} ? max_weight : static_cast<weight>(product.low);
}

/// `factor * count` rounded down, or the largest weight if that is less.
constexpr std::size_t floor_product(fraction factor, std::size_t count) {
  return static_cast<std::size_t>(
      product_over(factor.numerator(), static_cast<weight>(count), factor.denominator()));
}

}  // namespace detail

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
