// Products of two 64-bit numbers, exactly.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <compare>
#include <concepts>
#include <cstdint>
#include <limits>

#include <lodis/base/types.hpp>

namespace lodis::detail {

struct wide {
  std::uint64_t high;
  std::uint64_t low;

  friend constexpr auto operator<=>(wide, wide) = default;
};

/// Long multiplication on halves of 32 bits, for compilers with no 128-bit type.
constexpr wide product_by_halves(std::uint64_t a, std::uint64_t b) {
  constexpr std::uint64_t half = 0xFFFFFFFFU;
  const std::uint64_t first = (a >> 32U) * (b & half) + ((a & half) * (b & half) >> 32U);
  const std::uint64_t second = (a & half) * (b >> 32U) + (first & half);
  return {(a >> 32U) * (b >> 32U) + (first >> 32U) + (second >> 32U), a * b};
}

/// Requires a, b >= 0.
template <std::integral A, std::integral B>
constexpr wide wide_product(A a, B b) {
#ifdef __SIZEOF_INT128__
  const auto product =
      static_cast<__uint128_t>(static_cast<std::uint64_t>(a)) * static_cast<std::uint64_t>(b);
  return {static_cast<std::uint64_t>(product >> 64U), static_cast<std::uint64_t>(product)};
#else
  return product_by_halves(static_cast<std::uint64_t>(a), static_cast<std::uint64_t>(b));
#endif
}

/// a * b / divisor rounded down, or the largest weight if that is less. Requires a, b >= 0 and
/// divisor > 0.
constexpr weight product_over(weight a, weight b, weight divisor) {
  constexpr std::uint64_t largest = std::numeric_limits<weight>::max();
  const auto by = static_cast<std::uint64_t>(divisor);
  auto [rest, low] = wide_product(a, b);
  if (rest >= by) return largest;
  if (rest == 0) return static_cast<weight>(std::min(low / by, largest));
  std::uint64_t quotient = 0;
  for (unsigned bit = 64; bit-- > 0;) {
    rest = 2 * rest + (low >> bit & 1U);
    quotient = 2 * quotient + (rest >= by ? 1 : 0);
    rest %= by;
  }
  return static_cast<weight>(std::min(quotient, largest));
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
