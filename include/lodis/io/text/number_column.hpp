// From a column of text to exact numbers.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/io/source.hpp>
#include <lodis/io/text/decimal.hpp>

namespace lodis::detail {

/// A column of numbers. Its decimal mark follows from all of them together.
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

 private:
  struct cell {
    std::string_view text;
    std::size_t line;
  };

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
