// A table that names some edges of a graph: those to forbid, to require, or to start from.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <variant>
#include <vector>

#include <lodis/io/edges/vertex_names.hpp>
#include <lodis/io/tables/verdicts.hpp>
#include <lodis/io/tables/wide_table.hpp>

namespace lodis {
namespace io {

/// What to do about a row that names no edge.
enum class if_no_edge : std::uint8_t {
  refuse,
  note_unknown_names,  ///< a pair of known names is passed over in silence
  count,               ///< one note for all
};

}  // namespace io

namespace detail {

class edge_finder {
 public:
  edge_finder(const io::network& graph, io::if_no_edge policy)
      : graph_(graph),
        policy_(policy),
        names_(graph),
        is_graph_(std::holds_alternative<compact_graph>(graph.graph)) {
    for (edge_id e = 0; e < graph.edge_names.size(); ++e) by_name_.emplace(graph.edge_names[e], e);
  }

  std::vector<edge_id> read(io::source& file) && {
    const io::read_options by_content;
    row_reader in =
        table_opener(file, by_content, !is_graph_ || !by_name_.empty(), names_.has_tags()).rows();
    occurrences passed_over;
    table_row grid;
    if (const std::vector<table_row> first = sample_rows(in, 2); is_grid(first)) in.next(grid);
    bool is_first = grid.empty();
    for (table_row fields; in.next(fields); is_first = false) {
      if (is_first && read_header(fields, in.here())) continue;
      if (!grid.empty()) {
        read_marks(grid, fields, in.here());
      } else if (verdict_ && verdict_->rules_out(fields) != forbids()) {
        passed_over.add(fields.front(), in.here());
      } else {
        read_row(fields, in.here());
      }
    }
    in.note_doubts({&file});
    passed_over.note(forbids() ? " has a row that marks no conflict, so its pair is not forbidden"
                               : " has a row that marks a conflict, and is left out");
    further_.note(" follows a pair, and is not used; each pair needs a row of its own");
    if (misses_ > (policy_ == io::if_no_edge::count ? 0 : most_notes))
      place{&file}.note(misses_, " rows in all name no edge");
    return std::move(found_);
  }

 private:
  static constexpr std::size_t most_notes = 20;

  [[nodiscard]] bool forbids() const { return policy_ == io::if_no_edge::note_unknown_names; }

  /// Names along the top, after a corner, and marks below them.
  [[nodiscard]] bool is_grid(const std::vector<table_row>& first) const {
    const auto is_known = [&](std::string_view name) { return names_.has(name); };
    return is_graph_ && first.size() == 2 && first[0].size() > 2 && !is_known(first[0][0]) &&
           std::count_if(first[0].begin(), first[0].end(), is_known) > 1 &&
           kind_of(cell_of(first[1], 1)) != cell_kind::word;
  }

  void read_marks(const table_row& top, const table_row& fields, const place& where) {
    if (fields.size() > top.size()) where.fail("this row is longer than the grid's header");
    const bool marks_the_others = forbids() && heading(top[0]).has(vocabulary::permissions);
    for (std::size_t c = 1; c < top.size(); ++c) {
      if (verdict_column::denies(cell_of(fields, c)) == marks_the_others)
        read_row({fields[0], top[c]}, where);
    }
  }

  /// A first row that names nothing of the graph is a header.
  bool read_header(const table_row& fields, const place& where) {
    const auto is_known = [&](std::string_view name) {
      return names_.has(name) || by_name_.contains(name);
    };
    if (std::ranges::any_of(fields, is_known)) return false;
    const auto column_of = [&](std::string_view text) {
      const auto is_alike = [key = heading(text).key()](std::string_view field) {
        return heading(field).key() == key;
      };
      return static_cast<std::size_t>(std::ranges::find_if(fields, is_alike) - fields.begin());
    };
    const heading first(fields[0]);
    for (std::size_t c = 2; c < fields.size() && is_graph_ && !verdict_; ++c)
      verdict_ = verdict_column::headed(heading(fields[c]), c);
    if (first.is_index() && fields.size() > 2) columns_ = {1, 2};
    const std::array named{column_of(graph_.headings[0]), column_of(graph_.headings[1])};
    if (std::ranges::max(named) < fields.size() && named[0] != named[1]) {
      columns_ = named;
    } else if (std::ranges::none_of(fields, is_header_word) && first.key() != "edge" &&
               !fields[0].starts_with("vertex")) {
      where.note("read this line as a header, since it names no vertex", names_.nearest(fields[0]));
    }
    short_list unused;
    for (std::size_t c = 0; c < fields.size() && is_graph_; ++c) {
      const bool is_used =
          std::ranges::count(columns_, c) > 0 || (verdict_ && verdict_->column == c);
      if (!is_used && !heading(fields[c]).is("weight edge") && !heading(fields[c]).is_index())
        unused.add(fields[c]);
    }
    if (by_name_.empty()) note_unused_columns(unused, where);
    header_width_ = fields.size();
    has_edge_names_ = first.key() == "edge" && !by_name_.empty();
    first_vertex_ = !is_graph_ && first.key() == "weight" ? 1 : 0;
    return true;
  }

  void read_row(const table_row& fields, const place& where) {
    const std::size_t before = found_.size();
    table_row names(
        fields.begin() + static_cast<std::ptrdiff_t>(std::min(first_vertex_, fields.size() - 1)),
        fields.end());
    if (const auto named = by_name_.find(fields[0]);
        named != by_name_.end() && (has_edge_names_ || fields.size() == 1)) {
      found_.push_back(named->second);
    } else if (is_graph_) {
      if (fields.size() <= std::ranges::max(columns_)) where.fail("expected two names");
      names = {fields[columns_[0]], fields[columns_[1]]};
      add_pair(names[0], names[1]);
      if (fields.size() > header_width_) further_.add(fields.back(), where);
    } else {
      std::vector<vertex_id> vertices;
      for (const std::string_view name : names) vertices.push_back(names_[name][0]);
      add_edges_of(vertices);
    }
    if (found_.size() == before) miss(names, where);
  }

  /// With sides, the other order is tried if the names do not suit this one.
  void add_pair(std::string_view a, std::string_view b) {
    const std::size_t second = graph_.sides.empty() ? 0 : 1;
    const bool suits = names_[a][0] != none && names_[b][second] != none;
    add_edges_of({names_[suits ? a : b][0], names_[suits ? b : a][second]});
  }

  void add_edges_of(std::vector<vertex_id> vertices) {
    std::ranges::sort(vertices);
    if (vertices.back() == none) return;
    const auto edges_at = [&](vertex_id v) {
      return std::visit([v](const auto& g) { return g.edges(v); }, graph_.graph);
    };
    for (const edge_id e : edges_at(
             std::ranges::min(vertices, {}, [&](vertex_id v) { return edges_at(v).size(); }))) {
      if (std::ranges::is_permutation(graph_.vertices(e), vertices)) found_.push_back(e);
    }
  }

  void miss(const table_row& names, const place& where) {
    const auto unknown =
        std::ranges::find_if(names, [&](std::string_view name) { return !names_.has(name); });
    if (unknown == names.end() && forbids()) return;
    if (++misses_ > most_notes || policy_ == io::if_no_edge::count) return;
    std::string text;
    for (const std::string_view name : names)
      text += concat(text.empty() ? "" : " - ", quote(name));
    text += unknown == names.end() ? " is no edge"
                                   : concat(" is no edge: ", quote(*unknown), " matches nobody",
                                            names_.nearest(*unknown));
    policy_ == io::if_no_edge::refuse ? where.fail(text) : where.note(text);
  }

  const io::network& graph_;
  io::if_no_edge policy_;
  vertex_names names_;
  bool is_graph_;
  std::unordered_map<std::string_view, edge_id> by_name_;
  std::array<std::size_t, 2> columns_{0, 1};
  std::size_t first_vertex_ = 0;
  bool has_edge_names_ = false;
  std::size_t header_width_ = 2;
  std::optional<verdict_column> verdict_;
  occurrences further_;
  std::vector<edge_id> found_;
  std::size_t misses_ = 0;
};

}  // namespace detail

namespace io {

/// Each row has the names of an edge's vertices, an edge's own name, or marks in a grid; what
/// `write_csv` wrote will do. Throws read_error; adds to `file.notes`.
inline std::vector<edge_id> read_listed_edges(source& file, const network& graph,
                                              if_no_edge policy) {
  return detail::edge_finder(graph, policy).read(file);
}

}  // namespace io
}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
