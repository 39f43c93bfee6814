// Contact lists: two vertices and a time, or a first and a last time, on each row.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/io/doubts.hpp>
#include <lodis/io/look_alikes.hpp>
#include <lodis/io/names.hpp>
#include <lodis/problems/contact.hpp>

namespace lodis::io {

struct contact_list {
  std::vector<contact> contacts{};
  name_list names{};
};

}  // namespace lodis::io

namespace lodis::detail {

/// A column of numbers or of dates, whose spelling is settled over all of it.
class time_column {
 public:
  void add(std::string_view text, const place& where) { cells_.emplace_back(text, where); }
  [[nodiscard]] const place& place_of(std::size_t i) const { return cells_[i].second; }

  [[nodiscard]] std::vector<std::int64_t> seconds(const io::read_options& options) const {
    const bool dated = !cells_.empty() && is_date_or_time(cells_.front().first) &&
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

constexpr std::int64_t floor_divide(std::int64_t a, std::int64_t b) {
  return a / b - (a % b < 0 ? 1 : 0);
}

}  // namespace lodis::detail

namespace lodis::io {

/// A time t becomes the label floor(t / resolution); dates count in seconds. A row with an end
/// has every label from its start's to its end's, both included. A contact of a vertex with
/// itself is dropped. Throws read_error; adds to `file.notes`.
inline contact_list read_contacts(source& file, const read_options& options = {}) {
  using detail::role;
  if (options.resolution < 1) detail::place{&file}.fail("--resolution must be at least 1");
  constexpr std::array needed{role::u, role::v, role::time};
  detail::table in(file, options);
  const detail::column_map columns(needed, in.header(), options.columns, in.start());
  if (options.columns.empty() && in.header().empty()) {
    if (detail::looks_time_first(in))
      in.start().fail(
          "the first column seems to hold the times; pass --columns t,u,v, or --columns u,v,t if "
          "it does not");
    if (in.width() > 3)
      in.start().note("reading the first 3 of ", in.width(),
                      " columns as u,v,t; for intervals pass --columns u,v,start,end");
  }

  contact_list found;
  detail::name_index index(found.names, file.text.size() / 2 + 1024);
  detail::time_column times;
  const std::size_t date = detail::column_headed(in.header(), "date day", columns[role::time]);
  if (!columns.has(role::end) &&
      detail::column_headed(in.header(), "duration length", none) != none) {
    in.start().note(
        "durations are not read, so each contact is one moment; for intervals, give an 'end' "
        "column");
  }
  std::deque<std::string> joined;
  const auto add_time = [&](const detail::table_row& fields, role which) {
    std::string_view text = in.field(fields, columns[which]);
    if (date != columns[role::time] && text.find(':') <= 2)
      text = joined.emplace_back(detail::concat(in.field(fields, date), " ", text));
    times.add(text, in.here());
  };
  const std::size_t times_a_row = columns.has(role::end) ? 2 : 1;
  for (detail::table_row fields; in.next(fields);) {
    const std::string_view v = in.field(fields, columns[role::v]);
    in.doubt_comments(v);
    found.contacts.push_back(
        {.u = index.intern(in.field(fields, columns[role::u])), .v = index.intern(v)});
    add_time(fields, role::time);
    if (times_a_row == 2) add_time(fields, role::end);
  }

  const std::vector<std::int64_t> seconds = times.seconds(options);
  for (std::size_t i = 0; i < found.contacts.size(); ++i) {
    const std::int64_t first = seconds[i * times_a_row];
    const std::int64_t last = seconds[i * times_a_row + times_a_row - 1];
    if (last < first) times.place_of(i * times_a_row).fail("the interval ends before it starts");
    found.contacts[i].first = detail::floor_divide(first, options.resolution);
    found.contacts[i].last = detail::floor_divide(last, options.resolution);
  }
  detail::note_look_alikes(found.names, file);
  const std::size_t loops =
      std::erase_if(found.contacts, [](const contact& c) { return c.u == c.v; });
  if (loops > 0) detail::place{&file}.note("dropped ", loops, " contacts of a vertex with itself");
  return found;
}

}  // namespace lodis::io
