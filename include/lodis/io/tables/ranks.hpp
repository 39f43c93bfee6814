// Ranked choices: a name, and then what it would like, best first.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/io/edges/builder.hpp>
#include <lodis/io/tables/wide_table.hpp>

namespace lodis::detail {

/// The columns headed like "choice 1" or "Second preference", best first.
inline std::vector<std::uint32_t> choice_columns(const table_row& header) {
  std::vector<std::pair<std::int64_t, std::uint32_t>> found;
  for (std::uint32_t c = 0; c < header.size(); ++c) {
    const heading text(header[c]);
    const bool is_one_of_a_grid = header[c].ends_with(']');  // "Rank these [Project 1]"
    if (text.ordinal() > 0 && !is_one_of_a_grid &&
        (text.has(vocabulary::choices) || is_one_of(text.stem(), "st nd rd th")))
      found.emplace_back(text.ordinal(), c);
  }
  std::ranges::sort(found);
  return mapped(found, [](const auto& choice) { return choice.second; });
}

/// The same in any language: "Wunsch 1", "Wunsch 2".
inline std::vector<std::uint32_t> numbered_columns(const table_row& header) {
  std::vector<std::uint32_t> found;
  for (std::uint32_t c = 1; c < header.size(); ++c) {
    const heading text(header[c]);
    if (std::cmp_equal(text.ordinal(), found.size() + 1) && !text.stem().empty() &&
        (found.empty() || text.stem() == heading(header[found.front()]).stem()))
      found.push_back(c);
  }
  return found.size() > 1 ? found : std::vector<std::uint32_t>();
}

inline bool looks_like_ranks(const wide_table& sheet) {
  // "man, woman, rank1, rank2" lists pairs, and so repeats its names.
  const std::vector<std::uint32_t> columns = choice_columns(sheet.top());
  return columns.size() > 1 &&
         (std::ranges::min(columns) != 2 || !sheet.has_repeats(sheet.name_column(identity(2))));
}

class ranks_reader {
 public:
  /// The options must ask for weights.
  ranks_reader(const wide_table& sheet, const io::read_options& options)
      : has_header_(options.header.empty() ? shows_header(sheet) : options.header == "yes"),
        header_(has_header_ ? sheet.header() : table_row()),
        columns_(choice_columns(header_)),
        in_(sheet.data(has_header_, has_header_)),
        start_(in_.here()),
        builder_(*start_.file, options, true) {
    if (columns_.empty() && options.header.empty()) refuse_grid(sheet);
    if (columns_.empty()) columns_ = numbered_columns(header_);
    builder_.weights().take_as(io::weights_are::ranks, "", start_);
    if (!has_header_ && options.header.empty() && sheet.body().size() > 2 && !recurs(sheet))
      place{start_.file}.note(
          "the first line may be a header, but is read as data; --header settles it");
    if (columns_.empty()) return;
    std::vector<std::uint32_t> others = identity(header_.size());
    std::erase_if(others, [&](std::uint32_t c) { return std::ranges::count(columns_, c) > 0; });
    if (others.empty()) start_.fail("every column is a choice, and none says whose");
    name_ = sheet.name_column(others);
    short_list unused;
    for (const std::uint32_t c : others) {
      if (c != name_ && !heading(header_[c]).is_index()) unused.add(header_[c]);
    }
    note_unused_columns(unused, start_);
  }

  io::network read() && {
    for (table_row fields; in_.next(fields);) read_row(fields);
    in_.note_doubts(start_);
    io::network found = std::move(builder_).graph();
    if (!cell_of(header_, name_).empty()) found.headings = {std::string(header_[name_]), "choice"};
    return found;
  }

 private:
  static bool recurs(const wide_table& sheet) {
    return std::ranges::any_of(sheet.body(), [&](const table_row& r) {
      return std::ranges::find_first_of(r, sheet.top()) != r.end();
    });
  }

  static bool shows_header(const wide_table& sheet) {
    return !choice_columns(sheet.top()).empty() ||
           ((std::ranges::any_of(sheet.top(), is_header_word) ||
             (!numbered_columns(sheet.top()).empty() && sheet.body().size() > 1)) &&
            !recurs(sheet));
  }

  /// The choices head the columns, and the cells are their ranks.
  void refuse_grid(const wide_table& sheet) const {
    const std::size_t last = sheet.top().size() - 1;
    const auto is_no_rank = [&](std::string_view text) {
      const heading words(text);
      return !text.empty() && (words.ordinal() < 1 || std::cmp_greater(words.ordinal(), last) ||
                               !(is_number(text) || words.has(vocabulary::choices) ||
                                 is_one_of(words.stem(), "st nd rd th")));
    };
    if (sheet.top().size() < 3 || sheet.body().empty() ||
        kind_of(sheet.top().back()) != cell_kind::word || sheet.any_in(last, is_no_rank) ||
        sheet.any_in(last - 1, is_no_rank))
      return;
    place{start_.file}.fail(
        "the cells seem to be ranks, not choices; pass --format matrix --weighted --minimize, with "
        "--scores for words, or --header yes if they are choices");
  }

  [[nodiscard]] table_row choices_in(const table_row& fields) const {
    if (!columns_.empty() && fields.size() > header_.size())
      in_.here().fail("this line has ", fields.size(), " fields, and the header has ",
                      header_.size());
    if (!columns_.empty())
      return mapped(columns_, [&](std::size_t c) { return cell_of(fields, c); });
    table_row choices(fields.begin() + 1, fields.end());
    if (choices.size() != 1) return choices;
    // A form writes the whole ranking into one cell.
    std::string_view list = choices.front();
    const char separator = list.find(';') == std::string_view::npos ? '>' : ';';
    for (choices.clear(); !list.empty();) choices.push_back(trimmed(take_until(list, separator)));
    return choices;
  }

  void read_row(const table_row& fields) {
    const std::string_view name = cell_of(fields, name_);
    if (name.empty()) in_.here().fail("the name in column ", name_ + 1, " is missing");
    const vertex_id chooser = builder_.vertex(name, side::first);
    line_of_.resize(std::max<std::size_t>(line_of_.size(), chooser + std::size_t{1}));
    if (line_of_[chooser] != 0)
      in_.here().fail(
          quote(name), " has also chosen on line ", line_of_[chooser],
          "; remove one of the rows, or if they are two people, give full names in one column");
    line_of_[chooser] = in_.here().line;
    const table_row choices = choices_in(fields);
    while (ranks_.size() < choices.size()) ranks_.push_back(std::to_string(ranks_.size() + 1));
    for (std::size_t i = 0; i < choices.size(); ++i) {
      const cell_kind kind = kind_of(choices[i]);
      if (kind == cell_kind::blank || kind == cell_kind::no_number) continue;
      builder_.add_edge(chooser, builder_.vertex(choices[i], side::second));
      builder_.add_weight(ranks_[i], in_.here());
    }
  }

  bool has_header_;
  table_row header_;
  std::vector<std::uint32_t> columns_;  ///< empty if all after the name are choices
  std::size_t name_ = 0;
  row_reader in_;
  place start_;
  network_builder builder_;
  std::deque<std::string> ranks_;
  std::vector<std::size_t> line_of_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
