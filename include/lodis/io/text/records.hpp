// Lines of numbers and keywords, for the formats that have a specification.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include <lodis/io/source.hpp>
#include <lodis/io/text/decimal.hpp>

namespace lodis::detail {

/// Spaces, tabs, semicolons and quotes all separate words. So do commas, unless the header has
/// none: then they are decimal marks. A word that begins with #, % or // starts a comment.
class records {
 public:
  records(io::source& file, const io::read_options& options) : here_{&file}, unread_(file.text) {
    while (here_.line < options.skip_lines && next_raw()) {
    }
  }

  [[nodiscard]] const place& here() const { return here_; }
  /// The whole of the present line.
  [[nodiscard]] std::string_view line() const { return line_; }

  /// Moves to the next line, whatever it holds. False at the end.
  bool next_raw() {
    if (unread_.empty()) return false;
    ++here_.line;
    line_ = rest_ = take_until(unread_, '\n');
    return true;
  }

  /// Moves to the next line that has a word.
  bool next() {
    while (next_raw()) {
      if (has_word()) return true;
    }
    return false;
  }

  /// Moves to the next line that is no comment, though it may be blank.
  bool next_or_blank() {
    while (next_raw()) {
      if (has_word() || rest_.empty()) return true;
    }
    return false;
  }

  /// Moves to a header of numbers, past any title.
  void find_numeric_header() {
    constexpr int most_title_lines = 10;
    for (int titles = 0; titles <= most_title_lines && next(); ++titles) {
      if (is_number(peek())) return start_body();
      here_.note("skipped the title ", quote(line_));
    }
    here_.fail("found no header line of numbers");
  }

  /// The present line is the header.
  void start_body() {
    commas_separate_ =
        line_.substr(0, line_.find_first_of("#%")).find(',') != std::string_view::npos;
  }

  bool has_word() {
    while (!rest_.empty() && is_separator(rest_.front())) rest_.remove_prefix(1);
    return !rest_.empty() && rest_.front() != '#' && rest_.front() != '%' &&
           !rest_.starts_with("//");
  }

  std::string_view peek() {
    if (!has_word()) return {};
    std::size_t size = 1;
    while (size < rest_.size() && !is_separator(rest_[size])) ++size;
    return rest_.substr(0, size);
  }

  std::string_view word(std::string_view what) {
    const std::string_view found = peek();
    if (found.empty()) here_.fail("the line ends where ", what, " is expected");
    rest_.remove_prefix(found.size());
    return found;
  }

  std::string_view number(std::string_view what) {
    const std::string_view found = word(what);
    if (!is_number(found)) here_.fail(quote(found), " stands where ", what, " is expected");
    return found;
  }

  std::int64_t integer(std::string_view what, std::int64_t least, std::int64_t most) {
    const std::string_view found = word(what);
    std::optional<std::int64_t> value = parse_integer(found);
    if (!value) {
      const std::optional<decimal> spelled = parse_decimal(found, '.');
      if (spelled && spelled->exponent >= 0 && found.find(',') == std::string_view::npos)
        value = spelled->scaled(0);
    }
    if (!value) here_.fail(quote(found), " stands where ", what, " is expected");
    if (*value < least || *value > most)
      here_.fail(what, " must be from ", least, " to ", most, ", not ", *value);
    return *value;
  }

  std::int64_t count(std::string_view what) { return integer(what, 0, max_count); }

  void skip_rest() { rest_ = {}; }

  void end_line() {
    if (has_word()) here_.fail("unexpected ", quote(peek()), " at the end of the line");
  }

  /// Moves to item `index` of the `promised` that the header announced.
  void next_of(std::int64_t index, std::int64_t promised, std::string_view items) {
    if (!next())
      here_.fail("the file ends after ", index, " of the ", promised, " ", items,
                 " that its header promises");
  }

  void end_file(std::int64_t promised, std::string_view items) {
    if (next()) here_.fail("more than the ", promised, " ", items, " that the header promises");
  }

 private:
  [[nodiscard]] bool is_separator(char c) const {
    return c <= ';' && !is_digit(c) &&
           (is_blank(c) || c == ';' || c == '"' || (c == ',' && commas_separate_));
  }

  place here_;
  std::string_view unread_;
  std::string_view line_;
  std::string_view rest_;
  bool commas_separate_ = true;
};

}  // namespace lodis::detail
