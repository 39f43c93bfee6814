// A table as people save it: perhaps a title, perhaps a header, then rows.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/io/tables/attributes.hpp>
#include <lodis/io/tables/first_rows.hpp>

namespace lodis::detail {

/// The first line of a KONECT file gives its kind: "sym", "asym" or "bip". Else empty.
inline std::string_view konect_kind(std::string_view text) {
  std::string_view line = take_until(text, '\n');
  if (take_until(line, ' ') != "%") return {};
  const std::string_view kind = take_until(line, ' ');
  return is_one_of(kind, "sym asym bip") ? kind : "";
}

class table {
 public:
  /// With `ragged`, rows differ in length by design, and there is a header only where it shows.
  table(row_reader rows, const io::read_options& options, bool ragged = false)
      : rows_(std::move(rows)), start_{rows_.here().file}, ragged_(ragged) {
    take_sample();
    if (options.header != "no" && (ragged || !has_dictionaries()))
      skip_preamble(options.header == "yes");
    if (header_.empty()) start_.line = upcoming().here().line;
    if (sample_.empty()) place{start_.file}.note("found no rows of data");
    if (!ragged) infer_header(options.header.empty());
    if (options.header.empty() && header_.empty())
      first_rows(sample_, ragged_).doubt_first(start_, sample_.size() < sample_size);
    headings_ = mapped(header_, [](std::string_view text) { return heading(text); });
  }

  [[nodiscard]] const table_row& header() const { return header_; }
  /// One for each field of the header.
  [[nodiscard]] const std::vector<heading>& headings() const { return headings_; }
  /// False also where the header comes from a comment or from the format.
  [[nodiscard]] bool has_header_row() const { return has_header_row_; }
  /// The header's place, or else the first row's.
  [[nodiscard]] const place& start() const { return start_; }
  [[nodiscard]] const place& here() const { return rows_.here(); }
  /// The first rows of data.
  [[nodiscard]] const std::vector<table_row>& sample() const { return sample_; }
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t written() const { return rows_.written(); }
  [[nodiscard]] bool has_attributes() const { return attributes_ != nullptr; }

  /// Is there a sampled cell in this column that is not blank, and do all such pass the test?
  template <std::predicate<std::string_view> Test>
  [[nodiscard]] bool holds(std::size_t column, Test test) const {
    const auto is_filled = [&](const table_row& r) { return !cell_of(r, column).empty(); };
    return std::ranges::any_of(sample_, is_filled) &&
           std::ranges::all_of(
               sample_, [&](const table_row& r) { return !is_filled(r) || test(r[column]); });
  }

  /// For a message: its heading, or else its number.
  [[nodiscard]] std::string name_of(std::size_t column) const {
    return cell_of(header_, column).empty() ? concat(column + 1) : quote(header_[column]);
  }

  bool next(table_row& fields) {
    const bool found = rows_.next(fields);
    if (attributes_) found ? attributes_->expand(fields, here()) : attributes_->note_late_keys();
    if (!found) rows_.note_doubts(start_);
    return found;
  }
  std::size_t next_number_pairs(std::span<std::array<std::int64_t, 2>> pairs) {
    return rows_.next_number_pairs(pairs);
  }

  [[nodiscard]] std::string_view field(const table_row& fields, std::size_t column) const {
    if (column >= fields.size() || fields[column].empty()) {
      here().fail("column ", column + 1,
                  " is missing or empty; the line is cut off, or see --columns and --delimiter");
    }
    if (fields[column].front() == '#' && is_error_value(fields[column]))
      here().fail(quote(fields[column]), " is a spreadsheet's error value");
    return fields[column];
  }

  /// The same, but it may be blank if its delimiter is there.
  [[nodiscard]] std::string_view field_or_blank(const table_row& fields, std::size_t column) const {
    const bool is_written = column < rows_.written() && rows_.delimiter() != ' ' && !attributes_;
    const std::string_view text = cell_of(fields, column);
    return (is_written && text.empty()) || text == "#N/A" ? text : field(fields, column);
  }

  /// Call with each vertex name. If names begin with #, lines that do are probably no comments.
  void doubt_comments(std::string_view name) const {
    if (name.front() != '#' || rows_.first_tag_line() == 0) return;
    place{here().file, rows_.first_tag_line()}.fail(
        "this line reads as a comment, but ", quote(name),
        " is a name; pass --comments no, or --comments yes if it is one");
  }

 private:
  static constexpr std::size_t sample_size = 2000;

  void take_sample() {
    sample_ = sample_rows(rows_, sample_size);
    width_ = usual_width(sample_);
  }

  /// Has read the next row.
  [[nodiscard]] row_reader upcoming() const {
    row_reader ahead = rows_;
    table_row fields;
    ahead.next(fields);
    return ahead;
  }

  [[nodiscard]] bool has_dictionaries() const {
    return !sample_.empty() && std::ranges::all_of(sample_, [](const table_row& r) {
      return attribute_columns::is_dictionary(r.back());
    });
  }

  /// From the keys of dictionaries, from KONECT's format, or from a comment such as "# u v cost".
  void infer_header(bool from_comments) {
    if (header_.empty() && has_dictionaries()) {
      attributes_ = std::make_unique<attribute_columns>(sample_);
      header_ = attributes_->header();
      attribute_columns trial = *attributes_;
      for (table_row& fields : sample_) {
        if (fields.size() == 3) trial.expand(fields, start_);
      }
      width_ = header_.size();
    }
    if (!header_.empty() || !from_comments || width_ < 2) return;
    if (!konect_kind(start_.file->text).empty() && width_ <= 4) {
      header_ = {"u", "v", "weight", "time"};
      return header_.resize(width_);
    }
    const std::string_view comment = upcoming().comment_above();
    remark_ = std::make_unique<io::source>(
        io::source{.text = std::string(comment.substr(mark_length(comment)))});
    const row_reader words = rows_.sibling(
        *remark_,
        comment.find(rows_.delimiter()) == std::string_view::npos ? ' ' : rows_.delimiter(),
        comment_style::no_mark);
    for (const table_row& fields : sample_rows(words, 1)) {
      const auto is_cost = [](std::string_view text) { return heading(text).is_cost(); };
      if (fields.size() == width_ && (std::ranges::count_if(fields, is_header_word) > 1 ||
                                      (width_ == 3 && is_cost(fields.back()))))
        header_ = fields;
    }
  }

  void skip_preamble(bool has_header) {
    const auto [titles, found_header] = first_rows(sample_, ragged_).preamble();
    table_row fields;
    for (std::size_t i = 0; i < titles; ++i) {
      rows_.next(fields);
      if (fields.size() > 1 && std::ranges::all_of(fields, is_header_word) && !found_header) {
        here().fail("this header has ", fields.size(), " fields, and the rows have ", width_,
                    "; quote what holds a delimiter, or pass --skip-lines");
      }
      here().note("skipped this line as a title; --header no reads it as data");
    }
    if ((found_header || has_header) && rows_.next(header_)) {
      start_ = here();
      has_header_row_ = true;
      if (!has_header && !header_.front().empty() && std::ranges::none_of(header_, is_header_word))
        here().note("read this line as a header; --header no reads it as data");
    }
    take_sample();
  }

  row_reader rows_;
  place start_;
  bool ragged_;
  std::vector<table_row> sample_;
  std::size_t width_ = 0;
  table_row header_;
  std::vector<heading> headings_;
  bool has_header_row_ = false;
  std::unique_ptr<attribute_columns> attributes_;
  std::unique_ptr<io::source> remark_;  ///< holds the text of a header found in a comment
};

}  // namespace lodis::detail
