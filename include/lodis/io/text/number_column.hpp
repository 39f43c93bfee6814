// From a column of text to weights.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/certificate/weights.hpp>
#include <lodis/io/numbers.hpp>
#include <lodis/io/source.hpp>
#include <lodis/io/text/decimal.hpp>

namespace lodis::detail {

/// A column of numbers. Its decimal mark, and its scale, follow from all of them together.
class number_column {
 public:
  /// The text must outlast the column.
  void add(std::string_view text, const place& where) {
    file_ = where.file;
    cells_.push_back({text, where.line});
  }

  [[nodiscard]] std::vector<decimal> numbers(const io::read_options& options) const {
    const char mark = decimal_mark(options);
    std::vector<decimal> parsed;
    parsed.reserve(cells_.size());
    for (const cell& c : cells_) {
      const std::optional<decimal> number = parse_decimal(c.text, mark);
      if (!number) place{file_, c.line}.fail(quote(c.text), " is not a number");
      parsed.push_back(*number);
    }
    return parsed;
  }

  [[nodiscard]] place place_of(std::size_t i) const { return {file_, cells_[i].line}; }

  [[nodiscard]] std::string_view text_of(std::size_t i) const { return cells_[i].text; }

  /// With as many decimals as the numbers have, or else as fit.
  [[nodiscard]] io::scaled_weights weights(const io::read_options& options) const {
    return to_weights(numbers(options));
  }

  /// The same, except that sentinels which would cost the other weights their leading digits
  /// become 0, and are listed in `excluded`.
  [[nodiscard]] io::scaled_weights weights(const io::read_options& options, bool are_costs,
                                           std::vector<std::uint32_t>& excluded) const {
    constexpr double six_digits = 1e5;
    std::vector<decimal> parsed = numbers(options);
    const auto [decimals, is_exact] = decimals_that_fit(parsed);
    if (is_exact) return to_weights(parsed);
    const sentinels found(mapped(parsed, [](const decimal& d) { return d.approximate(); }),
                          are_costs);
    if (decimals >= 0 && found.largest_other * std::pow(10.0, decimals) >= six_digits)
      return to_weights(parsed);
    occurrences huge;
    for (const std::uint32_t i : excluded = found.positions) {
      huge.add(text_of(i), place_of(i));
      parsed[i] = {};
    }
    huge.note(" dwarfs the other weights, so it is taken to forbid its edge");
    return to_weights(parsed);
  }

 private:
  struct cell {
    std::string_view text;
    std::size_t line;
  };

  /// How many fit, when each is multiplied by 10^decimals.
  static std::size_t count_fitting(const std::vector<decimal>& parsed, int decimals) {
    weight room = max_total_weight;
    for (std::size_t i = 0; i < parsed.size(); ++i) {
      const std::optional<weight> value = parsed[i].scaled(decimals);
      if (!value || *value > room) return i;
      room -= std::max<weight>(*value, 0);
    }
    return parsed.size();
  }

  /// The most, or -1 if not even the whole parts fit; and whether every digit is kept.
  static std::pair<int, bool> decimals_that_fit(const std::vector<decimal>& parsed) {
    int wanted = 0;
    for (const decimal& number : parsed) wanted = std::max(wanted, -number.exponent);
    int fitting = -1;
    for (int too_many = wanted + 1, tried = wanted; fitting + 1 < too_many;
         tried = (fitting + too_many) / 2)
      (count_fitting(parsed, tried) == parsed.size() ? fitting : too_many) = tried;
    return {fitting, fitting == wanted && std::ranges::all_of(parsed, &decimal::exact)};
  }

  [[nodiscard]] io::scaled_weights to_weights(const std::vector<decimal>& parsed) const {
    const std::pair fit = decimals_that_fit(parsed);
    if (fit.first < 0)
      place_of(count_fitting(parsed, 0))
          .fail("overflow: the weights up to here sum to more than 2^61");
    if (!fit.second) {
      place{file_}.note(
          "the weights cannot be scaled to 64-bit integers exactly, so they are rounded to ",
          fit.first, " decimals; value and bound are those of the rounded weights");
    }
    return {mapped(parsed, [&](const decimal& d) { return d.scaled(fit.first).value_or(0); }),
            fit.first, fit.second};
  }

  [[nodiscard]] char decimal_mark(const io::read_options& options) const {
    if (!options.decimal_mark.empty()) return options.decimal_mark == "comma" ? ',' : '.';
    const auto has_comma = [](const cell& c) { return c.text.find(',') != std::string_view::npos; };
    const auto comma = std::ranges::find_if(cells_, has_comma);
    if (comma == cells_.end()) return '.';
    for (const cell& c : cells_) {
      const bool as_point =
          parse_decimal(c.text, '.') && !c.text.starts_with("0,") && !c.text.starts_with("-0,");
      if (as_point != parse_decimal(c.text, ',').has_value()) return as_point ? '.' : ',';
    }
    if (!is_number(comma->text)) return '.';
    place{file_, comma->line}.fail(
        "the comma in ", quote(comma->text),
        " may mark decimals or thousands; pass --decimal-mark comma or --decimal-mark point");
  }

  io::source* file_ = nullptr;
  std::vector<cell> cells_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
