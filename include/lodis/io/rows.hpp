// Splits text into rows of fields: CSV with any delimiter, or words between blanks.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lodis/io/times.hpp>

namespace lodis::detail {

using table_row = std::vector<std::string_view>;

/// What a spreadsheet shows in place of a result.
inline bool is_error_value(std::string_view field) {
  return is_one_of(field, "#N/A #DIV/0! #REF! #VALUE! #NAME? #NUM! #NULL!");
}

/// Skips blank rows and comments, trims fields, and drops empty ones at the end of a row. A copy
/// reads on from the same place. Fields last as long as the source and any one copy.
class row_reader {
 public:
  /// A delimiter of ' ' stands for any run of blanks.
  row_reader(io::source& file, char delimiter)
      : here_{&file}, unread_(file.text), delimiter_(delimiter) {}

  /// Where the last row began.
  [[nodiscard]] const place& here() const { return here_; }
  [[nodiscard]] char delimiter() const { return delimiter_; }
  /// The first comment with a word joined to its mark, which might be a name such as #tag.
  [[nodiscard]] std::size_t first_tag_line() const { return first_tag_line_; }

  void skip_line() {
    take_until(unread_, '\n');
    ++lines_read_;
  }

  /// The usual case, quickly: fills `pairs` from the rows ahead, as long as each is two whole
  /// numbers in their plain spelling. Returns how many it read.
  std::size_t next_number_pairs(std::span<std::array<std::int64_t, 2>> pairs) {
    constexpr std::size_t longest_row = 24;
    std::size_t count = 0;
    for (; count < pairs.size() && unread_.size() > longest_row; ++count) {
      const char* at = unread_.data();
      const auto number_then = [&](std::int64_t& number, char end) {
        const char* const first = at;
        for (number = 0; is_digit(*at) && at - first < 10; ++at) number = 10 * number + (*at - '0');
        const bool plain = at - first == 1 || (at != first && *first != '0');
        return *at++ == end && plain;
      };
      if (!number_then(pairs[count][0], delimiter_) || !number_then(pairs[count][1], '\n')) break;
      unread_.remove_prefix(static_cast<std::size_t>(at - unread_.data()));
    }
    lines_read_ += count;
    return count;
  }

  bool next(table_row& fields) {
    fields.clear();
    while (fields.empty() && !unread_.empty()) {
      here_.line = lines_read_ + 1;
      if (skip_comment()) continue;
      while (read_field(fields)) {
      }
      ++lines_read_;
      while (!fields.empty() && fields.back().empty()) fields.pop_back();
    }
    return !fields.empty();
  }

 private:
  void skip_blanks() {
    while (!unread_.empty() && is_blank(unread_.front()) &&
           (unread_.front() != '\t' || delimiter_ != '\t'))
      unread_.remove_prefix(1);
  }

  bool skip_comment() {
    if (is_digit(unread_.front())) return false;
    const std::string_view text =
        unread_.substr(std::min(unread_.find_first_not_of(" \t"), unread_.size()));
    if (!text.starts_with('#') && !text.starts_with('%') && !text.starts_with("//") &&
        !text.starts_with("\"# "))
      return false;
    if (is_error_value(text.substr(0, text.find_first_of(" \t\n,;|")))) return false;
    if (first_tag_line_ == 0 && text.size() > 1 && (is_letter(text[1]) || is_digit(text[1])))
      first_tag_line_ = here_.line;
    skip_line();
    return true;
  }

  /// A comment after the data has its mark between blanks.
  [[nodiscard]] bool comment_at(std::size_t at) const {
    const std::string_view text = unread_.substr(at);
    const std::size_t mark = text.starts_with("//") ? 2 : 1;
    return !text.empty() && (text.front() == '#' || text.front() == '%' || mark == 2) &&
           text.size() > mark && text[mark] == ' ';
  }

  /// False once the row has ended.
  bool read_field(table_row& fields) {
    skip_blanks();
    if (unread_.starts_with('"')) {
      fields.push_back(quoted_field());
      skip_blanks();
      const bool ends = unread_.empty() || unread_.front() == '\n' || unread_.front() == delimiter_;
      if (!ends && delimiter_ != ' ' && !comment_at(0))
        here_.fail("text follows the closing quote of ", quote(fields.back()));
    } else if (delimiter_ != ' ' || !comment_at(0)) {
      fields.push_back(delimiter_ == ' ' ? word() : plain_field());
    }
    if (unread_.empty()) return false;
    if (unread_.front() == '\n' || comment_at(0)) {
      take_until(unread_, '\n');
      return false;
    }
    if (delimiter_ != ' ') unread_.remove_prefix(1);
    return true;
  }

  std::string_view take(std::size_t size) {
    const std::string_view field = unread_.substr(0, size);
    unread_.remove_prefix(size);
    return field;
  }

  [[nodiscard]] std::size_t word_end(std::size_t at) const {
    while (at < unread_.size() && !is_blank(unread_[at]) && unread_[at] != '\n') ++at;
    return at;
  }

  /// A date and the clock time after it are one field.
  std::string_view word() {
    std::size_t size = 0;
    while (size < unread_.size() && is_digit(unread_[size])) ++size;
    const std::size_t digits = size;
    size = word_end(size);
    while (size > digits && digits > 0 && size + 1 < unread_.size() && unread_[size] == ' ') {
      const std::size_t longer = word_end(size + 1);
      if (longer == size + 1 || unread_.substr(0, longer).find(':') == std::string_view::npos ||
          !is_date_or_time(unread_.substr(0, longer)))
        break;
      size = longer;
    }
    return take(size);
  }

  std::string_view plain_field() {
    std::size_t size = 0;
    for (; size < unread_.size() && unread_[size] != delimiter_ && unread_[size] != '\n'; ++size) {
      if (size > 1 && unread_[size - 1] == ' ' && unread_[size] == '#' && comment_at(size)) break;
    }
    return trimmed(take(size));
  }

  std::string_view quoted_field() {
    std::size_t end = unread_.find('"', 1);
    bool escaped = false;
    for (; end != std::string_view::npos && unread_.substr(end).starts_with("\"\""); escaped = true)
      end = unread_.find('"', end + 2);
    if (end == std::string_view::npos) here_.fail("a quote opens here and never closes");
    const std::string_view inside = take(end + 1).substr(1, end - 1);
    lines_read_ += static_cast<std::size_t>(std::ranges::count(inside, '\n'));
    if (!escaped) return trimmed(inside);
    std::string& field = unescaped_->emplace_back();
    for (std::size_t i = 0; i < inside.size(); i += inside[i] == '"' ? 2U : 1U) field += inside[i];
    return trimmed(field);
  }

  place here_;
  std::string_view unread_;
  char delimiter_;
  std::size_t lines_read_ = 0;
  std::size_t first_tag_line_ = 0;
  std::shared_ptr<std::deque<std::string>> unescaped_ = std::make_shared<std::deque<std::string>>();
};

}  // namespace lodis::detail
