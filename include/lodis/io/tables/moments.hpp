// Where a row gives its start and its end: each in one column, or as a day and a time of day.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <lodis/io/tables/columns.hpp>

namespace lodis::detail {

class moment_columns {
 public:
  /// Marks in `columns` those that it takes.
  moment_columns(const table& in, column_map& columns) : in_(in), columns_(columns) {
    const std::size_t start = columns[role::time];
    std::size_t end = columns[role::end];
    columns.use(end);
    const auto is_one_moment = [&](std::size_t day, std::size_t time) {
      return end != none && !says(end, vocabulary::ends) && holds_days(day) &&
             holds_clocks(time, day);
    };
    if (is_one_moment(start, end) || is_one_moment(end, start)) {
      moments_[0] = is_one_moment(start, end) ? moment{start, end} : moment{end, start};
      end = none;
    } else {
      moments_[0] = completed(start, false);
    }
    const std::size_t time = moments_[0].time;
    has_ranges_ = end == none && in.holds(time, is_range);
    // Of two clock times side by side, the second is the end, whatever the language.
    if (end == none && !columns.is_chosen() && in.holds(time, is_clock) &&
        in.holds(time + 1, is_clock) && !says(time + 1, "duration length"))
      columns.use(end = time + 1);
    if (end != none) moments_[1] = completed(end, true);
    if (has_ranges_) moments_[1] = moments_[0];
  }

  [[nodiscard]] std::size_t count() const { return moments_[1].time == none ? 1 : 2; }

  /// Of the start (0) or the end (1). It lasts as long as this object and the source.
  std::string_view text(const table_row& fields, std::size_t which) {
    const auto [day_column, time_column] = moments_.at(which);
    std::string_view time = in_.field(fields, time_column);
    std::string_view day = day_column == none ? "" : in_.field(fields, day_column);
    if (has_ranges_) {
      const std::optional<std::array<std::string_view, 3>> parts = range_in(time);
      if (!parts) in_.here().fail(quote(time), " is no range of times like the others");
      day = day.empty() ? (*parts)[0] : day;
      time = parts->at(which + 1);
    }
    if (day.empty()) return time;
    const std::string clock = concat(time, is_hour(time) ? ":00" : "");
    const std::optional<std::int64_t> seconds =
        time_parser::is_clock(clock) ? time_parser::parse(clock, true) : std::nullopt;
    if (!seconds) in_.here().fail(quote(time), " is no time of day like the others");
    const std::optional<std::int64_t> number = day.size() < 10 ? parse_integer(day) : std::nullopt;
    return joined_.emplace_back(number ? concat(*number * 86400 + *seconds)
                                       : concat(date_part(day), " ", clock));
  }

 private:
  struct moment {
    std::size_t day = none;
    std::size_t time = none;
  };

  static bool is_hour(std::string_view text) {
    return text.size() <= 2 && is_digit(text.front()) && parse_integer(text).value_or(25) <= 24;
  }
  static bool is_clock(std::string_view text) {
    return time_parser::is_clock(text) && is_time(text);
  }
  /// The day, start and end of "2025-03-03 09:00-09:30" or "9am to 10am". An end that is no later
  /// is a time zone.
  static std::optional<std::array<std::string_view, 3>> range_in(std::string_view text) {
    for (const std::string_view dash : {"\u2013", " to ", "-"}) {
      const std::size_t at = text.rfind(dash);
      if (at == std::string_view::npos) continue;
      const std::string_view end = trimmed(text.substr(at + dash.size()));
      const std::string_view rest = trimmed(text.substr(0, at));
      const std::size_t space = is_clock(rest) ? 0 : rest.rfind(' ', rest.find(':'));
      const std::string_view start = trimmed(rest.substr(std::min(space, rest.size())));
      if (is_clock(start) && is_clock(end) && std::ranges::count(start, ':') < 2 &&
          (space == 0 || time_parser::parse(start, true) < time_parser::parse(end, true)))
        return std::array{rest.substr(0, space), start, end};
    }
    return std::nullopt;
  }
  static bool is_range(std::string_view text) { return range_in(text).has_value(); }
  static bool is_undated_range(std::string_view text) {
    const auto parts = range_in(text);
    return parts && parts->front().empty();
  }
  /// A spreadsheet may add midnight to a date.
  static std::string_view date_part(std::string_view text) {
    return text.substr(0, text.ends_with(" 00:00:00") ? text.size() - 9 : text.size());
  }
  static bool is_date(std::string_view text) {
    return date_part(text).find(':') == std::string_view::npos && !is_clock(text) &&
           is_time(text) && !parse_decimal(text, '.');
  }

  [[nodiscard]] bool says(std::size_t column, std::string_view words) const {
    return column < in_.header().size() && in_.headings()[column].has(words);
  }
  [[nodiscard]] bool holds_days(std::size_t column) const {
    return in_.holds(column, is_date) ||
           (says(column, vocabulary::days) && in_.holds(column, is_number));
  }

  /// Bare hours count too, if the days differ where the hours are alike, or are dates.
  [[nodiscard]] bool holds_clocks(std::size_t column, std::size_t days) const {
    if (in_.holds(column,
                  [](std::string_view text) { return is_clock(text) || is_undated_range(text); }))
      return true;
    if (!in_.holds(column, is_number) || says(column, vocabulary::days) ||
        !(says(column, vocabulary::clocks) || says(column, vocabulary::starts) ||
          says(column, vocabulary::ends) || says(column, "t")))
      return false;
    if (columns_.is_chosen() && column != columns_[role::end] && days != columns_[role::end])
      return false;
    std::unordered_map<std::string_view, std::string_view> day_of;
    const bool recurs = std::ranges::any_of(in_.sample(), [&](const table_row& r) {
      return day_of.try_emplace(cell_of(r, column), cell_of(r, days)).first->second !=
             cell_of(r, days);
    });
    if (in_.holds(column, is_hour))
      return recurs || in_.holds(days, is_date) || moments_[0].day == days ||
             in_.sample().size() < 100;
    if (recurs && !says(column, vocabulary::starts) && !says(column, vocabulary::ends)) {
      in_.start().fail("the times in ", in_.name_of(column), " recur on other dates in ",
                       in_.name_of(days),
                       "; write them like 09:30, or choose one column with --columns");
    }
    return false;
  }

  /// Finds the other half of a day or a time of day. An end without a day has the start's.
  moment completed(std::size_t column, bool is_end) {
    const std::string_view own = is_end ? vocabulary::ends : vocabulary::starts;
    const std::string_view other = is_end ? vocabulary::starts : vocabulary::ends;
    std::vector<std::uint32_t> candidates = identity(std::max(in_.width(), in_.header().size()));
    std::erase_if(candidates, [&](std::size_t c) {
      const bool is_taken = c == columns_[role::u] || c == columns_[role::v] ||
                            c == columns_[role::time] || c == columns_[role::end] ||
                            c == moments_[0].time;
      return is_taken || says(c, other) || says(c, "duration length");
    });
    const auto distance = [&](std::size_t c) {
      return std::pair(!says(c, own), std::max(c, column) - std::min(c, column));
    };
    std::ranges::sort(candidates, {}, [&](std::size_t c) { return std::pair(distance(c), c); });
    const bool is_day = holds_days(column);
    for (const std::uint32_t c : candidates) {
      if (is_day && columns_.is_chosen()) break;  // whole days were asked for
      if (!(is_day ? holds_clocks(c, column) : holds_days(c) && holds_clocks(column, c))) continue;
      columns_.use(c);
      return is_day ? moment{column, c} : moment{c, column};
    }
    const std::size_t shared = moments_[0].day;
    return {is_end && !is_day && shared != none && holds_clocks(column, shared) ? shared : none,
            column};
  }

  const table& in_;
  column_map& columns_;
  std::array<moment, 2> moments_;
  bool has_ranges_ = false;
  std::deque<std::string> joined_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
