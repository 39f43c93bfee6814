// Numbers and linear forms as VIPR writes them.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include <lodis/base/int128.hpp>
#include <lodis/certificate/certificate.hpp>
#include <lodis/model/rows.hpp>

namespace lodis::detail {

using linear_form = std::vector<inequality::term>;

inline linear_form negated(linear_form form) {
  for (inequality::term& term : form) term.coefficient = -term.coefficient;
  return form;
}

inline linear_form count_of(column_span columns) {
  return mapped(columns, [](column_id j) { return inequality::term{j, 1}; });
}

inline linear_form form_of(weight_span coefficients) {
  linear_form form;
  for (column_id j = 0; j < coefficients.size(); ++j) {
    if (coefficients[j] != 0) form.push_back({j, coefficients[j]});
  }
  return form;
}

inline std::string decimal_text(int128 number) {
  std::string last_digits;
  int128 rest = magnitude(number);
  for (; !rest.fits_a_weight(); rest = floor_quotient(rest, 10))
    last_digits.insert(0, std::to_string((rest - floor_quotient(rest, 10) * 10).narrowed()));
  return (number < 0 ? "-" : "") + std::to_string(rest.narrowed()) + last_digits;
}

/// In lowest terms.
inline std::string fraction_text(int128 numerator, weight denominator) {
  const int128 rest = numerator - floor_quotient(numerator, denominator) * denominator;
  const weight common = std::gcd(rest.narrowed(), denominator);
  const std::string above = decimal_text(floor_quotient(numerator, common));
  return common == denominator ? above : above + "/" + std::to_string(denominator / common);
}

/// Numbers by index, of which few are not 0.
class sparse_sum {
 public:
  using entries = std::vector<std::pair<std::uint32_t, int128>>;

  void add(std::uint32_t index, int128 amount) {
    if (index >= values_.size()) values_.resize(2 * std::size_t{index} + 1);
    if (values_[index] == 0) touched_.push_back(index);
    values_[index] += amount;
  }
  void add(const linear_form& form, int128 times) {
    for (const auto [j, a] : form) add(j, times * a);
  }
  /// Those that are not 0, ascending. It is empty afterwards.
  entries take() {
    std::ranges::sort(touched_);
    entries found;
    for (const std::uint32_t index : std::exchange(touched_, {})) {
      if (values_[index] != 0) found.emplace_back(index, std::exchange(values_[index], 0));
    }
    return found;
  }

 private:
  std::vector<int128> values_;
  std::vector<std::uint32_t> touched_;
};

/// Their count, and then each index with its number over the denominator.
inline std::string list_text(const sparse_sum::entries& entries, weight denominator = 1) {
  std::string text = std::to_string(entries.size());
  for (const auto& [index, number] : entries)
    text += ' ' + std::to_string(index) + ' ' + fraction_text(number, denominator);
  return text;
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
