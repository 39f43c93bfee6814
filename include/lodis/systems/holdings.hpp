// The edges that each vertex holds while a solution grows, and whether one more fits.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include <lodis/graph/access.hpp>
#include <lodis/systems/oracle.hpp>

namespace lodis::detail {

/// Calls `reject(v, e)` wherever vertex v does not accept edge e even alone.
template <hypergraph G, local_system S, std::invocable<vertex_id, edge_id> Reject>
void for_each_unusable(const G& g, const S& systems, Reject reject) {
  incidence incident(g);
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    if constexpr (capacity_system<S>) {
      if (systems.limit(v) > 0) continue;
    }
    for (const edge_id e : incident(v)) {
      if (!accepts_alone(systems, v, e)) reject(v, e);
    }
  }
}

template <local_system S>
struct state_type : std::type_identity<std::monostate> {};

template <local_system S>
  requires offers_state<S>
struct state_type<S> : std::type_identity<decltype(std::declval<const S&>().state(0))> {};

/// Lists in one array, with room for every edge of each vertex. A vertex that holds many also gets
/// its rule's state, if there is one.
template <local_system S>
class holdings {
 public:
  template <hypergraph G>
  holdings(const G& g, const S& systems) : systems_(&systems), lists_(vertex_count(g)) {
    std::size_t total = 0;
    for (vertex_id v = 0; v < lists_.size(); ++v) {
      lists_[v].start = total;
      total += degree(g, v);
    }
    edges_.resize(total);
  }

  /// The caller may reorder them.
  std::span<edge_id> operator[](vertex_id v) {
    return {edges_.data() + lists_[v].start, lists_[v].size};
  }

  [[nodiscard]] std::size_t size(vertex_id v) const { return lists_[v].size; }

  /// Requires that v does not hold e.
  bool fits(vertex_id v, edge_id e) {
    const list held = lists_[v];
    if constexpr (offers_state<S>) {
      if (held.state != none) return states_[held.state].fits(e);
    }
    edges_[held.start + held.size] = e;
    return accepts_last(*systems_, v, {edges_.data() + held.start, std::size_t{held.size} + 1});
  }
  void add(vertex_id v, edge_id e) {
    list& held = lists_[v];
    edges_[held.start + held.size++] = e;
    if constexpr (offers_state<S>) {
      if (held.state != none) {
        states_[held.state].add(e);
      } else if (held.size == edges_worth_a_state) {
        held.state = static_cast<std::uint32_t>(states_.size());
        states_.push_back(systems_->state(v));
        for (const edge_id f : (*this)[v]) states_.back().add(f);
      }
    }
  }

  void remove(vertex_id v, edge_id e) {
    const std::span<edge_id> held = (*this)[v];
    *std::find(held.rbegin(), held.rend(), e) = held.back();
    --lists_[v].size;
    if constexpr (offers_state<S>) {
      if (lists_[v].state != none) states_[lists_[v].state].remove(e);
    }
  }

 private:
  struct list {
    std::size_t start = 0;
    std::uint32_t size = 0;
    std::uint32_t state = none;
  };

  const S* systems_;
  std::vector<list> lists_;
  std::vector<edge_id> edges_;
  std::vector<typename state_type<S>::type> states_;
};

/// For capacities, when edges are only added, a count is enough.
template <capacity_system S>
class counted_holdings {
 public:
  template <hypergraph G>
  counted_holdings(const G& g, const S& systems) : systems_(&systems), count_(vertex_count(g)) {}

  [[nodiscard]] bool fits(vertex_id v, edge_id /*e*/) const {
    return count_[v] < systems_->limit(v);
  }
  [[nodiscard]] std::size_t size(vertex_id v) const { return count_[v]; }
  void add(vertex_id v, edge_id /*e*/) { ++count_[v]; }

 private:
  const S* systems_;
  std::vector<std::uint32_t> count_;
};

template <hypergraph G, local_system S>
auto growing_holdings(const G& g, const S& systems) {
  if constexpr (capacity_system<S>) {
    return counted_holdings<S>(g, systems);
  } else {
    return holdings<S>(g, systems);
  }
}

}  // namespace lodis::detail
