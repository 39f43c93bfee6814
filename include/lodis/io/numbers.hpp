// Numbers as people write them, read exactly: never through floating point.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include <lodis/certificate/weights.hpp>
#include <lodis/io/source.hpp>

namespace lodis::io {

/// Weights as integers: each is its number times 10^decimals.
struct scaled_weights {
  std::vector<weight> values{};
  int decimals = 0;
  bool exact = true;  ///< false if digits had to be rounded off; a note says so
};

/// Drops decimals until no weight times their number exceeds 2^bits, if it can. True if that
/// changed any.
inline bool coarsen(scaled_weights& weights, unsigned bits) {
  const weight most = (weight{1} << bits) / std::max<weight>(std::ssize(weights.values), 1);
  weight divisor = 1;
  for (const weight w : weights.values) {
    for (; weights.decimals > 0 && std::abs(w / divisor) > most; --weights.decimals) divisor *= 10;
  }
  bool is_changed = false;
  for (weight& w : weights.values) {
    is_changed = is_changed || w % divisor != 0;
    w = w / divisor + 2 * (w % divisor) / divisor;
  }
  weights.exact = weights.exact && !is_changed;
  return is_changed;
}

/// `value` / 10^decimals, written out in full.
inline std::string unscaled(weight value, int decimals) {
  std::string digits = std::to_string(value);
  const std::size_t sign = value < 0 ? 1 : 0;
  const auto places = static_cast<std::size_t>(decimals);
  if (digits.size() - sign <= places) digits.insert(sign, places + 1 + sign - digits.size(), '0');
  digits.insert(digits.size() - places, ".");
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.ends_with('.')) digits.pop_back();
  return digits;
}

}  // namespace lodis::io

namespace lodis::detail {

inline std::optional<std::int64_t> parse_integer(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::int64_t value = 0;
  const char* const last = text.data() + text.size();
  const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, value);
  return error == std::errc() && end == last ? std::optional(value) : std::nullopt;
}

/// mantissa × 10^exponent.
struct decimal {
  std::int64_t mantissa = 0;
  int exponent = 0;
  bool exact = true;

  /// Times 10^decimals, rounded to the nearest. Nothing if that is past 64 bits.
  [[nodiscard]] std::optional<std::int64_t> scaled(int decimals) const {
    std::int64_t value = mantissa;
    int shift = exponent + decimals;
    for (; shift > 0 && value != 0; --shift) {
      if (value > max_weight / 10 || value < -(max_weight / 10)) return std::nullopt;
      value *= 10;
    }
    for (; shift < 0 && value != 0; ++shift)
      value = value / 10 + (shift == -1 ? value % 10 / 5 : 0);
    return value;
  }

  [[nodiscard]] std::optional<std::int64_t> floor() const {
    if (exponent >= 0) return scaled(0);
    std::int64_t value = mantissa;
    for (int i = exponent; i < 0 && value != 0; ++i) value /= 10;
    return mantissa < 0 ? value - 1 : value;  // a negative exponent means a fraction is left
  }
};

/// Removes the marks from "1,234,567" or "1 234", but only if they group by threes.
inline std::optional<std::string> ungrouped(std::string_view whole, char decimal_mark) {
  const std::size_t first = whole.find_first_of(decimal_mark == '.' ? ", '" : ". '");
  if (first == std::string_view::npos) return std::string(whole);
  if (first == 0 || first > 3 || (whole.size() - first) % 4 != 0) return std::nullopt;
  std::string digits(whole.substr(0, first));
  for (std::size_t at = first; at < whole.size(); at += 4) {
    if (whole[at] != whole[first]) return std::nullopt;
    digits += whole.substr(at + 1, 3);
  }
  return digits;
}

inline std::optional<decimal> parse_decimal(std::string_view text, char mark) {
  constexpr std::int64_t max_exponent = 400;
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  decimal number;
  if (const std::size_t e = text.find_first_of("eEdD"); e != std::string_view::npos) {
    const auto exponent = parse_integer(text.substr(e + 1));
    if (!exponent || *exponent > max_exponent || *exponent < -max_exponent) return std::nullopt;
    number.exponent = static_cast<int>(*exponent);
    text = text.substr(0, e);
  }
  std::optional<std::string> digits = ungrouped(take_until(text, mark), mark);
  if (!digits || (digits->empty() && text.empty()) || digits->size() + text.size() > max_exponent)
    return std::nullopt;
  *digits += text;
  number.exponent -= static_cast<int>(text.size());
  bool full = false;
  for (const char c : *digits) {
    if (!is_digit(c)) return std::nullopt;
    full = full || number.mantissa > (max_weight - (c - '0')) / 10;
    if (full) {
      ++number.exponent;
      number.exact = number.exact && c == '0';
    } else {
      number.mantissa = 10 * number.mantissa + (c - '0');
    }
  }
  for (; number.mantissa % 10 == 0 && number.exponent < 0; ++number.exponent) number.mantissa /= 10;
  if (negative) number.mantissa = -number.mantissa;
  return number;
}

inline bool is_number(std::string_view text) {
  return parse_decimal(text, '.') || parse_decimal(text, ',');
}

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

  /// With as many decimals as the numbers have, or else as fit.
  [[nodiscard]] io::scaled_weights weights(const io::read_options& options) const {
    const std::vector<decimal> parsed = numbers(options);
    io::scaled_weights scaled{.values = std::vector<weight>(parsed.size())};
    for (const decimal& number : parsed) {
      scaled.decimals = std::max(scaled.decimals, -number.exponent);
      scaled.exact = scaled.exact && number.exact;
    }
    for (std::size_t fitting = scale(parsed, scaled); fitting < parsed.size();
         fitting = scale(parsed, scaled)) {
      if (scaled.decimals-- == 0)
        place_of(fitting).fail("overflow: the weights up to here sum to more than 2^61");
      scaled.exact = false;
    }
    if (!scaled.exact) {
      place{file_}.note(
          "the weights cannot be scaled to 64-bit integers exactly, so they are rounded to ",
          scaled.decimals, " decimals; value and bound are those of the rounded weights");
    }
    return scaled;
  }

 private:
  struct cell {
    std::string_view text;
    std::size_t line;
  };

  /// Returns how many fit.
  static std::size_t scale(const std::vector<decimal>& parsed, io::scaled_weights& scaled) {
    weight room = max_total_weight;
    for (std::size_t i = 0; i < parsed.size(); ++i) {
      const std::optional<weight> value = parsed[i].scaled(scaled.decimals);
      if (!value || *value > room) return i;
      scaled.values[i] = *value;
      room -= std::max<weight>(*value, 0);
    }
    return parsed.size();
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
