// From a column of text to times.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/io/text/number_column.hpp>
#include <lodis/io/text/times.hpp>

namespace lodis::detail {

/// A column of numbers or of dates, whose spelling is settled over all of it.
class time_column {
 public:
  void add(std::string_view text, const place& where) { cells_.emplace_back(text, where); }
  [[nodiscard]] const place& place_of(std::size_t i) const { return cells_[i].second; }

  [[nodiscard]] std::vector<std::int64_t> seconds(const io::read_options& options) const {
    const bool dated = !cells_.empty() && is_time(cells_.front().first) &&
                       !parse_decimal(cells_.front().first, '.');
    return dated ? dates(options) : numbers(options);
  }

 private:
  [[nodiscard]] std::vector<std::int64_t> numbers(const io::read_options& options) const {
    number_column column;
    for (const auto& [text, where] : cells_) column.add(text, where);
    std::vector<std::int64_t> times;
    bool fractions = false;
    for (const decimal& number : column.numbers(options)) {
      const std::optional<std::int64_t> whole = number.floor();
      if (!whole) place_of(times.size()).fail("the time does not fit 64 bits");
      if (number.exponent < 0 && !std::exchange(fractions, true))
        place_of(times.size()).note("times are rounded down to whole numbers");
      times.push_back(*whole);
    }
    return times;
  }

  [[nodiscard]] std::vector<std::int64_t> dates(const io::read_options& options) const {
    const bool day_first =
        options.date_order.empty() ? is_day_first() : options.date_order == "dmy";
    std::vector<std::int64_t> times;
    for (const auto& [text, where] : cells_) {
      const std::optional<std::int64_t> time = time_parser::parse(text, day_first);
      if (!time) where.fail(quote(text), " is not a date or time like the others");
      times.push_back(*time);
    }
    return times;
  }

  [[nodiscard]] bool is_day_first() const {
    const std::pair<std::string_view, place>* doubtful = nullptr;
    for (const auto& cell : cells_) {
      const auto day_first = time_parser::parse(cell.first, true);
      const auto month_first = time_parser::parse(cell.first, false);
      if (day_first.has_value() != month_first.has_value()) return day_first.has_value();
      if (day_first != month_first && doubtful == nullptr) doubtful = &cell;
    }
    if (doubtful == nullptr) return true;
    doubtful->second.fail(
        quote(doubtful->first),
        " may have the day or the month first; pass --date-order dmy or --date-order mdy");
  }

  std::vector<std::pair<std::string_view, place>> cells_;
};

}  // namespace lodis::detail
