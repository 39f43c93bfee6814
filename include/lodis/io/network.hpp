// What the graph and hypergraph readers return, and the reading rules that they share.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <lodis/graph/bipartition.hpp>
#include <lodis/graph/compact_graph.hpp>
#include <lodis/graph/compact_hypergraph.hpp>
#include <lodis/graph/twins.hpp>
#include <lodis/io/look_alikes.hpp>
#include <lodis/io/names.hpp>
#include <lodis/io/numbers.hpp>

namespace lodis::io {

/// Vertices and edges are numbered by first appearance; a vertex without edges may be left out.
struct network {
  std::variant<compact_graph, compact_hypergraph> graph{};
  name_list names{};
  std::vector<side> sides{};  ///< if read as bipartite; each edge then has its first side first
  scaled_weights weights{};   ///< if asked for
  name_list edge_names{};     ///< in an instance file
  std::array<std::string, 2> headings{"u", "v"};  ///< of a table's two vertex columns

  [[nodiscard]] edge_id edge_count() const {
    return std::visit([](const auto& g) { return g.edge_count(); }, graph);
  }
  [[nodiscard]] std::vector<vertex_id> vertices(edge_id e) const {
    return std::visit(
        [e](const auto& g) {
          const auto found = g.vertices(e);
          return std::vector<vertex_id>(found.begin(), found.end());
        },
        graph);
  }
};

}  // namespace lodis::io

namespace lodis::detail {

class network_builder {
 public:
  network_builder(io::source& file, const io::read_options& options, bool two_sided)
      : file_(file),
        options_(options),
        two_sided_(two_sided),
        first_(found_.names, direct_limit()),
        second_(found_.names, direct_limit()) {}
  network_builder(const network_builder&) = delete;
  network_builder& operator=(const network_builder&) = delete;
  ~network_builder() = default;

  /// A name is text or a number.
  template <class Name>
  vertex_id vertex(Name name) {
    return first_.intern(name);
  }

  template <class Name>
  void add_pair(Name u, Name v) {
    pairs_.push_back({first_.intern(u), (two_sided_ ? second_ : first_).intern(v)});
  }

  template <class Name>
  void add_member(Name v) {
    hyperedges_.items.push_back(first_.intern(v));
  }
  void close_hyperedge() { hyperedges_.close(); }

  /// Of the edge just added. Ignored unless weights were asked for.
  void add_weight(std::string_view text, const place& where) {
    if (options_.weighted) weights_.add(text, where);
  }

  /// For a format whose header says whether there are weights.
  void require_weights(bool present, const place& header) const {
    if (options_.weighted && !present)
      header.fail("this file has no edge weights; leave out --weighted");
  }

  /// A repeated or reversed pair is one edge, with the largest weight, and a loop is dropped. In
  /// a `mirrored` format each pair is expected twice.
  io::network graph(bool mirrored = false) && {
    checked_count(pairs_.size(), "edges");
    found_.weights = weights_.weights(options_);
    const std::vector<edge_id> merged = merge_twins(pairs_, found_.names.size());
    if (options_.weighted) {
      std::vector<weight> largest(pairs_.size(), -max_weight);
      for (edge_id e = 0; e < merged.size(); ++e) {
        if (merged[e] != none)
          largest[merged[e]] = std::max(largest[merged[e]], found_.weights.values[e]);
      }
      found_.weights.values = std::move(largest);
    }
    const auto loops = static_cast<std::size_t>(std::ranges::count(merged, none));
    const std::size_t repeats =
        merged.size() - std::min(merged.size(), loops + (mirrored ? 2U : 1U) * pairs_.size());
    if (loops + repeats > 0)
      place{&file_}.note("merged ", repeats, " repeated or reversed pairs, and dropped ", loops,
                         " loops");
    if (two_sided_) {
      found_.sides.assign(found_.names.size(), side::first);
      for (const auto& pair : pairs_) found_.sides[pair[1]] = side::second;
    }
    note_look_alikes(found_.names, file_);
    found_.graph = compact_graph(found_.names.size(), std::move(pairs_));
    return std::move(found_);
  }

  io::network hypergraph() && {
    if (options_.bipartite)
      place{&file_}.fail("a hypergraph has no two sides; leave out --bipartite");
    found_.weights = weights_.weights(options_);
    std::vector<std::span<const vertex_id>> lists(hyperedges_.size());
    for (edge_id e = 0; e < lists.size(); ++e) lists[e] = hyperedges_[e];
    note_look_alikes(found_.names, file_);
    found_.graph = compact_hypergraph(found_.names.size(), lists);
    return std::move(found_);
  }

 private:
  [[nodiscard]] std::size_t direct_limit() const { return file_.text.size() / 2 + 1024; }

  io::source& file_;
  const io::read_options& options_;
  bool two_sided_;
  io::network found_;
  name_index first_;
  name_index second_;
  std::vector<std::array<vertex_id, 2>> pairs_;
  jagged hyperedges_;
  number_column weights_;
};

}  // namespace lodis::detail
