// Why lower limits cannot be met, in terms that a user can act on: Hall's condition.
//
// A vertex with unfilled places competes with the vertices that hold its neighbours' edges and have
// none to spare, and those compete with others in turn. Such a group is a bottleneck if its
// neighbours, given nothing else to do, still could not give it what it needs.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/disjoint_sets.hpp>
#include <lodis/goal/verify.hpp>

namespace lodis::detail {

template <hypergraph G>
class bottleneck_finder {
 public:
  bottleneck_finder(const G& g, const erased_rules& rules, const objective& aim,
                    const standing& answer)
      : g_(g),
        aim_(aim),
        answer_(answer),
        bound_(rules),
        incident_(g),
        groups_(vertex_count(g)),
        is_needy_(vertex_count(g)),
        first_asker_(is_needy_.size(), none),
        is_chosen_(edge_count(g)) {
    for (const edge_id e : answer.edges) is_chosen_[e] = 1;
  }

  /// The largest shortages first.
  std::vector<bottleneck> run() && {
    for (vertex_id v = 0; v < is_needy_.size(); ++v) {
      if (answer_.degree[v] < aim_.least(v)) add_needy(v);
    }
    for (std::size_t asked = 0; asked < needy_.size();) ask_neighbours(needy_[asked++]);
    std::ranges::sort(needy_);
    const jagged groups = bucketed(is_needy_.size(), [&](auto emit) {
      for (const vertex_id v : needy_) emit(groups_.find(v), v);
    });
    std::vector<bottleneck> found;
    for (vertex_id root = 0; root < groups.size(); ++root) {
      if (groups[root].empty()) continue;
      if (bottleneck group = measured(groups[root], root); group.needed > group.available)
        found.push_back(std::move(group));
    }
    std::ranges::sort(found, {}, [](const bottleneck& b) {
      return std::pair(b.available - b.needed, b.vertices.front());
    });
    return found;
  }

 private:
  void add_needy(vertex_id v) {
    if (std::exchange(is_needy_[v], 1) == 0) needy_.push_back(v);
  }

  void ask_neighbours(vertex_id v) {
    std::vector<edge_id> open;
    filter(incident_(v), open,
           [&](edge_id e) { return is_chosen_[e] == 0 && aim_.status(e) == edge_status::open; });
    for (const edge_id e : open) {
      for_each_vertex(g_, e, [&](vertex_id u) {
        if (u == v) return;
        if (first_asker_[u] == none) add_rivals(u, first_asker_[u] = v);
        groups_.merge(v, first_asker_[u]);
      });
    }
  }

  void add_rivals(vertex_id u, vertex_id asker) {
    heed_deadline();
    for (const edge_id e : incident_(u)) {
      for_each_vertex(g_, e, [&](vertex_id rival) {
        if (is_chosen_[e] == 0 || rival == u || answer_.degree[rival] > aim_.least(rival)) return;
        add_needy(rival);
        groups_.merge(rival, asker);
      });
    }
  }

  /// Each edge is charged to a vertex outside the group, if it has one.
  bottleneck measured(std::span<const vertex_id> vertices, vertex_id root) {
    bottleneck group{{vertices.begin(), vertices.end()}, {}, 0, 0};
    const auto is_member = [&](vertex_id u) {
      return is_needy_[u] != 0 && groups_.find(u) == root;
    };
    std::map<vertex_id, std::vector<edge_id>> offered;
    for (const vertex_id v : vertices) {
      group.needed += aim_.least(v);
      for (const edge_id e : incident_(v)) {
        if (aim_.status(e) == edge_status::forbidden) continue;
        const vertex_id giver = least_vertex(g_, e, is_member);
        is_member(giver) ? void(++group.available) : offered[giver].push_back(e);
      }
    }
    for (auto& [giver, edges] : offered) {
      std::ranges::sort(edges);
      const std::size_t places = edges.size();
      edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
      group.available += static_cast<weight>(bound_(giver, edges) + places - edges.size());
      group.neighbours.push_back(giver);
    }
    return group;
  }

  const G& g_;
  const objective& aim_;
  const standing& answer_;
  local_bound<erased_rules> bound_;
  incidence<G> incident_;
  disjoint_sets groups_;
  std::vector<std::uint8_t> is_needy_;
  std::vector<vertex_id> first_asker_;
  std::vector<std::uint8_t> is_chosen_;
  std::vector<vertex_id> needy_;
};

}  // namespace lodis::detail
