// Signed integers of 128 bits, for sums of prices times coefficients. A result is exact, or
// std::overflow_error is thrown.
#pragma once

#include <concepts>
#include <cstdint>
#include <stdexcept>
#include <utility>

#include <lodis/base/error.hpp>
#include <lodis/base/types.hpp>
#include <lodis/base/wide.hpp>

namespace lodis::detail {

class int128 {
 public:
  constexpr int128() = default;
  template <std::integral Number>
  constexpr int128(Number value)
      : high_(std::cmp_less(value, 0) ? -1 : 0), low_(static_cast<std::uint64_t>(value)) {}

  static constexpr int128 product(weight a, weight b) {
    const auto x = static_cast<std::uint64_t>(a);
    const auto y = static_cast<std::uint64_t>(b);
    const wide bits = wide_product(x, y);
    return {bits.high - (a < 0 ? y : 0) - (b < 0 ? x : 0), bits.low};
  }

  [[nodiscard]] constexpr bool fits_a_weight() const { return *this == int128(low_weight()); }

  [[nodiscard]] constexpr weight narrowed() const {
    if (!fits_a_weight()) fail<too_large>("a sum overflows 64 bits");
    return low_weight();
  }

  explicit constexpr operator double() const {
    if (fits_a_weight()) return static_cast<double>(low_weight());
    return static_cast<double>(high_) * 0x1p64 + static_cast<double>(low_);
  }

  friend constexpr auto operator<=>(int128, int128) = default;

  friend constexpr int128 operator+(int128 a, int128 b) {
    const std::uint64_t low = a.low_ + b.low_;
    const int128 sum(a.high_bits() + b.high_bits() + (low < a.low_ ? 1 : 0), low);
    if (((a.high_ ^ sum.high_) & (b.high_ ^ sum.high_)) < 0) overflow();
    return sum;
  }

  friend constexpr int128 operator-(int128 a, int128 b) {
    const int128 rest(a.high_bits() - b.high_bits() - (a.low_ < b.low_ ? 1 : 0), a.low_ - b.low_);
    if (((a.high_ ^ b.high_) & (a.high_ ^ rest.high_)) < 0) overflow();
    return rest;
  }

  constexpr int128 operator-() const { return int128() - *this; }
  constexpr int128& operator+=(int128 other) { return *this = *this + other; }
  constexpr int128& operator-=(int128 other) { return *this = *this - other; }

  friend constexpr int128 operator*(int128 a, weight b) {
    // a = upper * 2^64 + lower, with both signed
    const weight lower = a.low_weight();
    if (a.fits_a_weight()) return product(lower, b);
    const int128 upper = product((a - lower).high_, b);
    if (!upper.fits_a_weight()) overflow();
    return int128(upper.low_, 0) + product(lower, b);
  }

  /// Rounds down, also below 0. Requires divisor > 0.
  friend constexpr int128 floor_quotient(int128 a, weight divisor) {
    if (a.fits_a_weight()) return a.low_weight() / divisor - (a.low_weight() % divisor < 0 ? 1 : 0);
    const weight high = a.high_ / divisor - (a.high_ % divisor < 0 ? 1 : 0);
    const auto by = static_cast<std::uint64_t>(divisor);
    std::uint64_t rest = a.high_bits() - static_cast<std::uint64_t>(high) * by;
    std::uint64_t low = 0;
    for (unsigned bit = 64; bit-- > 0;) {
      rest = 2 * rest + (a.low_ >> bit & 1U);
      low = 2 * low + (rest >= by ? 1 : 0);
      rest -= rest >= by ? by : 0;
    }
    return {static_cast<std::uint64_t>(high), low};
  }

 private:
  constexpr int128(std::uint64_t high, std::uint64_t low)
      : high_(static_cast<std::int64_t>(high)), low_(low) {}

  [[noreturn]] static void overflow() { fail<too_large>("a sum overflows 128 bits"); }
  [[nodiscard]] constexpr std::uint64_t high_bits() const {
    return static_cast<std::uint64_t>(high_);
  }
  [[nodiscard]] constexpr weight low_weight() const { return static_cast<weight>(low_); }

  std::int64_t high_ = 0;
  std::uint64_t low_ = 0;
};

constexpr int128 magnitude(int128 a) { return a < 0 ? -a : a; }

/// The bound on an empty set of solutions. It is below every value, and leaves room for sums.
inline constexpr int128 minus_infinity = int128::product(-(weight{1} << 45U), weight{1} << 45U);

/// A value or a bound in the terms of another model. `minus_infinity` stays as it is.
constexpr int128 shifted(int128 value, int128 by) {
  return value > minus_infinity ? value + by : value;
}

/// The largest multiple of `divisor` that is at most `scaled / denominator`.
constexpr int128 rounded_bound(int128 scaled, weight denominator, weight divisor) {
  const int128 whole = floor_quotient(scaled, denominator);
  return divisor == 1 ? whole : floor_quotient(whole, divisor) * divisor;
}

}  // namespace lodis::detail
