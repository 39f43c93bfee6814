// Exact sums of numbers that are too far apart for any integer type.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <lodis/base/types.hpp>

namespace lodis::detail {

/// count × unit × 10^exponent.
struct decimal_term {
  weight count = 0;
  weight unit = 1;
  int exponent = 0;
};

/// Makes each place a digit, the lowest first. Returns what is carried out of the last.
inline int carry_through(std::vector<int>& places) {
  int carry = 0;
  for (int& digit : places) {
    const int total = digit + carry;
    digit = (total % 10 + 10) % 10;
    carry = (total - digit) / 10;
  }
  return carry;
}

/// Written out in full, with no needless zero.
inline std::string sum_text(std::span<const decimal_term> terms) {
  constexpr int most_product_digits = 40;
  int lowest = 0;
  int highest = 0;
  for (const decimal_term& term : terms) {
    lowest = std::min(lowest, term.exponent);
    highest = std::max(highest, term.exponent);
  }
  const int width = highest - lowest + most_product_digits + static_cast<int>(terms.size());
  std::vector<int> places(static_cast<std::size_t>(width));
  for (const decimal_term& term : terms) {
    auto at = static_cast<std::size_t>(term.exponent - lowest);
    for (weight count = term.count; count != 0; count /= 10, ++at) {
      std::size_t own = at;
      for (weight unit = term.unit; unit != 0; unit /= 10)
        places[own++] += static_cast<int>(count % 10 * (unit % 10));
    }
  }
  const bool is_negative = carry_through(places) < 0;
  if (is_negative) {
    for (int& digit : places) digit = -digit;
    carry_through(places);
  }
  std::string text;
  for (int i = width; i-- > 0;) {
    const int digit = places[static_cast<std::size_t>(i)];
    if (digit != 0 || !text.empty() || i <= -lowest) text += static_cast<char>('0' + digit);
    if (i == -lowest) text += '.';
  }
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return is_negative ? '-' + text : text;
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
