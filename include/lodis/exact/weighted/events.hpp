// When the next slack or blossom's dual reaches 0, or the next price its floor.
//
// As time passes, the dual of each node moves in its direction. A port is *active* if that lowers
// its edge's slack. Every slack that falls has an event in the queue that is not late; an event
// that is early or void is found out when it is due.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>

#include <lodis/base/radix_heap.hpp>
#include <lodis/exact/weighted/blossoms.hpp>

namespace lodis::detail {

class event_queue {
 public:
  static constexpr std::uint64_t never = std::numeric_limits<std::uint64_t>::max();
  // An event is a port of an edge, or one of these at a vertex.
  static constexpr std::uint32_t price_at_floor = port::spare;
  static constexpr std::uint32_t dual_is_zero = port::excess;

  /// Which ports of a vertex to look at.
  enum class ports : std::uint8_t { free, holding, all };
  /// An end's part in the slack of its edge, and how fast that falls.
  struct end_view {
    weight slack;
    int rate;
  };

  event_queue(const residual_graph& g, blossom_family& nodes) : g_(g), nodes_(nodes) {}

  /// Starts the clock again. With a budget, one tree grows alone: the queue then keeps the earliest
  /// event that must end it, and ignores all later ones.
  void start(std::uint64_t budget = never) {
    queue_.clear();
    nodes_.now = 0;
    horizon_ = never;
    work_limit_ = budget == never ? never : work_ + budget;
  }

  [[nodiscard]] bool is_alone() const { return work_limit_ != never; }
  /// About the number of ports looked at so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }
  /// If so, events are missing.
  [[nodiscard]] bool is_over_budget() const { return work_ > work_limit_; }

  /// Moves the clock to the next event.
  port next() {
    check_deadline();
    work_ += event_work;
    if (queue_.size() > 2 * (g_.half_count() + g_.vertex_count())) drop_void_events();
    const bool is_last = queue_.empty() || queue_.least_key() >= horizon_;
    nodes_.now = static_cast<weight>(is_last ? horizon_ : queue_.least_key());
    return is_last ? last_event_ : queue_.pop();
  }

  [[nodiscard, gnu::always_inline]] end_view view(port p, bool holds) const {
    return view(p.vertex, holds, [&](std::uint32_t b) { return nodes_.base(b).half == p.half; });
  }

  void schedule_edge(port p) { schedule_edge(p, view(p, g_.holds(p.half))); }

  void schedule_vertex(vertex_id v, ports which) {
    const std::uint32_t x = nodes_.top(v);
    if (which != ports::holding && nodes_[x].direction == outer_node)
      schedule(nodes_.above_floor(v), {v, price_at_floor}, true);
    const std::uint32_t base = x == v ? none : nodes_.base(x).half;
    if (which != ports::holding) schedule_halves(v, false, base);
    if (which == ports::free || g_.held_count(v) == 0) return;
    if (g_.held_count(v) > 1) return schedule_halves(v, true, base);
    schedule_edge({v, g_.only_holder(v)});
  }

  /// Schedules the ports whose slack falls faster now than under the node's last direction.
  void schedule_node(std::uint32_t x, int last_direction) {
    const bool has_risen = nodes_[x].direction > last_direction;
    if (!nodes_.is_blossom(x)) return schedule_vertex(x, has_risen ? ports::free : ports::holding);
    if (has_risen)
      return nodes_.for_each_vertex(x, [&](vertex_id v) { schedule_vertex(v, ports::all); });
    const port base = nodes_.base(x);
    if (base.is_edge()) schedule_edge(base);
    if (nodes_[x].direction == inner_node)
      schedule(nodes_.own_dual(x), {base.vertex, dual_is_zero}, false);
  }

 private:
  static constexpr std::uint64_t event_work = 3;

  /// `is_base` is asked only about a blossom.
  template <std::predicate<std::uint32_t> IsBase>
  [[nodiscard, gnu::always_inline]] end_view view(vertex_id v, bool holds, IsBase is_base) const {
    const blossom_family::node& at = nodes_[v];
    const weight own = holds ? nodes_.dual(v) : -nodes_.dual(v);
    if (at.top == v) return {own, holds ? -at.direction : at.direction};
    const int sign = is_base(at.top) ? -1 : 1;
    return {own - sign * nodes_.dual_around(v), sign * nodes_[at.top].direction};
  }

  void schedule(weight delay, port event, bool ends_tree) {
    const std::uint64_t time =
        static_cast<std::uint64_t>(nodes_.now) + static_cast<std::uint64_t>(delay);
    if (time >= horizon_) return;
    if (!ends_tree || !is_alone()) return queue_.push(time, event);
    horizon_ = time;
    last_event_ = event;
  }

  [[gnu::always_inline]] void schedule_edge(port p, end_view here) {
    const residual_graph::half& h = g_[p.half];
    const end_view there = view({h.to, h.twin}, g_.twin_holds(p.half));
    const int rate = here.rate + there.rate;
    if (rate <= 0 || nodes_.top(h.to) == nodes_.top(p.vertex)) return;
    const weight slack = h.cost + here.slack + there.slack;
    schedule(rate == 2 ? slack / 2 : slack, here.rate > 0 ? p : nodes_.opposite(p),
             there.rate == 0 && nodes_.ends_trails(h.to));
  }

  void schedule_halves(vertex_id v, bool holds, std::uint32_t base) {
    work_ += g_.halves_of(v).size();
    if (is_over_budget()) return;
    const end_view here = view(v, holds, [](std::uint32_t) { return false; });
    for (const std::uint32_t h : g_.halves_of(v)) {
      if (g_.holds(h) == holds && h != base) schedule_edge({v, h}, here);
    }
  }

  void drop_void_events() {
    queue_.clear(static_cast<std::uint64_t>(nodes_.now));
    for (vertex_id v = 0; v < g_.vertex_count(); ++v) {
      const std::uint32_t x = nodes_.top(v);
      if (nodes_[x].direction != 0 && nodes_.first_vertex(x) == v) schedule_node(x, 0);
    }
  }

  const residual_graph& g_;
  blossom_family& nodes_;
  radix_heap<port> queue_;
  std::uint64_t horizon_ = never;  // when a lone tree ends at the latest
  port last_event_;                // which ends it then
  std::uint64_t work_ = 0;
  std::uint64_t work_limit_ = never;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
