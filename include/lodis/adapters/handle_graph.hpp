// A graph that remembers the user's own vertices and edges, so that answers come back as those.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <functional>
#include <map>
#include <type_traits>
#include <unordered_map>
#include <utility>
#include <vector>

#include <lodis/certificate/result.hpp>
#include <lodis/graph/compact_graph.hpp>

namespace lodis {
namespace detail {

template <class Key>
concept hashable =
    std::equality_comparable<Key> && requires(const Key& key) { std::hash<Key>{}(key); };

template <class Key>
concept key = std::copyable<Key> && (hashable<Key> || requires(const Key& a) { a < a; });

/// Numbers vertices and edges by first appearance.
template <key Vertex, std::copyable Edge>
struct handles {
  std::conditional_t<hashable<Vertex>, std::unordered_map<Vertex, vertex_id>,
                     std::map<Vertex, vertex_id>>
      ids;
  std::vector<Vertex> vertices;
  std::vector<Edge> edges;
  std::vector<std::array<vertex_id, 2>> ends;

  vertex_id add_vertex(const Vertex& v) {
    const auto [at, is_new] = ids.try_emplace(v, checked_count(vertices.size(), "vertices"));
    if (is_new) vertices.push_back(v);
    return at->second;
  }
  void add_edge(const Edge& e, const Vertex& u, const Vertex& v) {
    ends.push_back({add_vertex(u), add_vertex(v)});
    edges.push_back(e);
  }
};

}  // namespace detail

/// Made by `from_keyed_edges`, `from_boost` and `from_lemon`. It is a copy of the structure.
template <detail::key Vertex, std::copyable Edge>
class handle_graph : public compact_graph {
 public:
  explicit handle_graph(detail::handles<Vertex, Edge> found)
      : compact_graph(found.vertices.size(), std::exchange(found.ends, {})),
        handles_(std::move(found)) {}

  [[nodiscard]] const Vertex& vertex(vertex_id v) const { return handles_.vertices.at(v); }
  [[nodiscard]] const Edge& edge(edge_id e) const { return handles_.edges.at(e); }

  /// `none` if the graph has no such vertex.
  [[nodiscard]] vertex_id id(const Vertex& v) const {
    const auto found = handles_.ids.find(v);
    return found == handles_.ids.end() ? none : found->second;
  }

  [[nodiscard]] std::vector<Edge> chosen(const result& answer) const {
    std::vector<Edge> found;
    found.reserve(answer.edges.size());
    for (const edge_id e : answer.edges) found.push_back(edge(e));
    return found;
  }

 private:
  detail::handles<Vertex, Edge> handles_;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
