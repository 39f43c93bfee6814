// The graph that the weighted matching methods change: each edge is chosen or not, and each of its
// ends *holds* a place of its vertex or not. Toggling an edge toggles both ends.
//
// A plain edge holds both places while it is chosen. A *directed* one holds its first end's place
// while it is not, which is how a unit of flow passes from a quota to the quota around it. That
// makes this a bidirected graph (Edmonds and Johnson). A loop leads to the *boundary*, a vertex
// with any number of places and no price.
#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <ranges>
#include <span>
#include <vector>

#include <lodis/base/deadline.hpp>
#include <lodis/base/types.hpp>

namespace lodis::detail {

/// Prices are kept doubled, which makes them whole.
inline constexpr weight price_scale = 2;

struct weighted_edge {
  edge_id id;
  vertex_id first;
  vertex_id second;
  weight gain;
  bool is_directed = false;
  bool is_chosen = false;
};

/// The least price of each vertex. That is 0, but a vertex whose places must all be filled may have
/// a negative price, as low as the numbers have room for. If it ends there with a spare place, the
/// problem has no solution or needs larger numbers.
struct price_floors {
  std::span<const std::uint8_t> must_fill{};  ///< empty if no vertex must
  weight depth = 0;

  [[nodiscard]] bool is_lowered(vertex_id v) const {
    return v < must_fill.size() && must_fill[v] != 0;
  }
  [[nodiscard]] weight of(vertex_id v) const { return is_lowered(v) ? -depth : 0; }
};

class residual_graph {
 public:
  /// An edge as one of its ends sees it.
  struct half {
    vertex_id to;
    std::uint32_t twin;
    weight cost;  ///< the scaled weight that toggling the edge loses
  };

  /// `produce(sink)` runs twice, and calls `sink(weighted_edge)` for under 2^31 - 2 edges.
  template <class Produce>
  residual_graph(vertex_id vertex_count, Produce produce)
      : first_(vertex_count + std::size_t{2}), held_(vertex_count + std::size_t{1}) {
    std::uint32_t* const next = first_.data() + 1;
    produce([next](const weighted_edge& e) {
      ++next[e.first + 1];
      next[e.second + 1] += e.first != e.second ? 1 : 0;
    });
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    halves_.resize(first_.back());
    flags_.resize(first_.back());
    ids_.resize(first_.back());
    produce([&](const weighted_edge& e) {
      check_deadline();
      const bool is_loop = e.first == e.second;
      const std::uint32_t out = next[e.first]++;
      const std::uint32_t back = is_loop ? out : next[e.second]++;
      halves_[back] = {e.first, out, -price_scale * e.gain};
      halves_[out] = {is_loop ? vertex_count : e.second, back, -price_scale * e.gain};
      ids_[out] = ids_[back] = e.id;
      flags_[back] = second_end;
      if (e.is_directed) {
        flags_[out] |= near_end;
        flags_[back] |= far_end;
        note_change(e.first, out);
      }
      if (e.is_chosen) toggle(e.first, out);
    });
    first_.pop_back();
  }

  [[nodiscard]] vertex_id vertex_count() const { return static_cast<vertex_id>(first_.size() - 1); }
  [[nodiscard]] vertex_id boundary() const { return vertex_count(); }
  [[nodiscard]] std::size_t half_count() const { return halves_.size(); }
  [[nodiscard]] auto halves_of(vertex_id v) const {
    return std::views::iota(first_[v], first_[v + 1]);
  }
  [[nodiscard]] const half& operator[](std::uint32_t h) const { return halves_[h]; }
  [[nodiscard]] edge_id id(std::uint32_t h) const { return ids_[h]; }
  [[nodiscard]] bool holds(std::uint32_t h) const { return (flags_[h] & near_end) != 0; }
  [[nodiscard]] bool twin_holds(std::uint32_t h) const { return (flags_[h] & far_end) != 0; }

  /// Each edge has one such half, which holds a place just if the edge is chosen.
  [[nodiscard]] bool is_second_end(std::uint32_t h) const { return (flags_[h] & second_end) != 0; }
  [[nodiscard]] std::uint32_t held_count(vertex_id v) const { return held_[v].count; }
  /// Requires that just one half holds a place of v.
  [[nodiscard]] std::uint32_t only_holder(vertex_id v) const { return held_[v].xor_of_halves; }

  /// Requires a half of v.
  void toggle(vertex_id v, std::uint32_t h) {
    const std::uint32_t twin = halves_[h].twin;
    halves_[twin].cost = halves_[h].cost = -halves_[h].cost;
    flags_[h] ^= near_end | far_end;
    note_change(v, h);
    if (twin == h) return;
    flags_[twin] ^= near_end | far_end;
    note_change(halves_[h].to, twin);
  }

 private:
  static constexpr std::uint8_t near_end = 1;
  static constexpr std::uint8_t far_end = 2;
  static constexpr std::uint8_t second_end = 4;

  struct holders {
    std::uint32_t count = 0;
    std::uint32_t xor_of_halves = 0;
  };

  void note_change(vertex_id v, std::uint32_t h) {
    held_[v] = {holds(h) ? held_[v].count + 1 : held_[v].count - 1, held_[v].xor_of_halves ^ h};
  }

  std::vector<std::uint32_t> first_;
  std::vector<holders> held_;
  std::vector<half> halves_;
  std::vector<std::uint8_t> flags_;
  std::vector<edge_id> ids_;
};

}  // namespace lodis::detail
