// The rule "one thing at a time".
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

#include <lodis/concepts/graph.hpp>
#include <lodis/systems/oracle.hpp>

namespace lodis {

/// At v, edge e takes the half-open time `interval(v, e)`, a pair of integers [start, end).
/// v accepts the sets without overlap. α = 1; k follows from the longest and shortest interval.
/// Throws invalid_input unless start < end.
template <detail::attribute Interval>
  requires detail::integer_pair<detail::attribute_t<Interval>>
class disjoint_intervals {
 public:
  using proven = disjoint_intervals;

  explicit disjoint_intervals(Interval interval) : interval_(std::move(interval)) {}

  bool operator()(vertex_id v, edge_span set) const {
    const std::vector<slot>& slots = by_end(v, set);
    return std::ranges::adjacent_find(slots, [](slot a, slot b) { return b.start < a.end; }) ==
           slots.end();
  }
  [[nodiscard]] bool accepts_last(vertex_id v, edge_span set) const {
    const slot added = slot_of(v, set.back());
    return std::ranges::all_of(set.first(set.size() - 1), [&](edge_id f) {
      const slot other = slot_of(v, f);
      return other.end <= added.start || added.end <= other.start;
    });
  }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    std::int64_t free_from = std::numeric_limits<std::int64_t>::min();
    for (const slot next : by_end(v, offered)) {
      if (next.start < free_from) continue;
      answer.push_back(next.edge);
      free_from = next.end;
    }
  }

  static constexpr int alpha(vertex_id /*v*/, edge_span /*edges*/) { return 1; }

  /// The most disjoint intervals that one interval can meet.
  [[nodiscard]] std::size_t k(vertex_id v, edge_span edges) const {
    std::uint64_t longest = 0;
    std::uint64_t shortest = std::numeric_limits<std::uint64_t>::max();
    for (const edge_id e : edges) {
      const slot time = slot_of(v, e);
      const auto length =
          static_cast<std::uint64_t>(time.end) - static_cast<std::uint64_t>(time.start);
      longest = std::max(longest, length);
      shortest = std::min(shortest, length);
    }
    if (longest < 2 || edges.size() < 2) return 1;
    return std::min<std::uint64_t>((longest - 2) / shortest + 2, edges.size() - 1);
  }

  /// A row for each maximal set of intervals that share a moment. So that the rows stay linear in
  /// size, one that differs by under 1/64 from the last is left out.
  template <std::invocable<std::size_t, edge_span> Emit>
  bool rows(vertex_id v, edge_span edges, Emit&& emit) const {
    thread_local std::vector<edge_id> running;  // a heap, with the first to end on top
    running.clear();
    const auto end_of = [&](edge_id e) { return slot_of(v, e).end; };
    std::vector<slot>& slots = slots_of(v, edges);
    std::ranges::sort(slots, {}, [](slot s) { return std::pair(s.start, s.edge); });
    bool complete = true;
    std::size_t fresh = 0;
    for (const slot next : slots) {
      const auto one_ended = [&] {
        return !running.empty() && end_of(running.front()) <= next.start;
      };
      if (one_ended() && 64 * fresh < running.size()) {
        complete = false;
      } else if (one_ended()) {
        emit(1, edge_span(running));
        fresh = 0;
      }
      for (; one_ended(); running.pop_back())
        std::ranges::pop_heap(running, std::greater{}, end_of);
      running.push_back(next.edge);
      std::ranges::push_heap(running, std::greater{}, end_of);
      ++fresh;
    }
    emit(1, edge_span(running));
    return complete;
  }

 private:
  struct slot {
    std::int64_t start;
    std::int64_t end;
    edge_id edge;
  };

  [[nodiscard]] slot slot_of(vertex_id v, edge_id e) const {
    const auto [start, end] = interval_(v, e);
    const slot time{static_cast<std::int64_t>(start), static_cast<std::int64_t>(end), e};
    if (time.start >= time.end) {
      detail::fail("edge ", e, " has the empty interval [", start, ", ", end, ") at vertex ", v);
    }
    return time;
  }

  [[nodiscard]] std::vector<slot>& slots_of(vertex_id v, edge_span edges) const {
    thread_local std::vector<slot> slots;
    slots.clear();
    for (const edge_id e : edges) slots.push_back(slot_of(v, e));
    return slots;
  }

  [[nodiscard]] const std::vector<slot>& by_end(vertex_id v, edge_span edges) const {
    std::vector<slot>& slots = slots_of(v, edges);
    std::ranges::sort(slots, {}, [](slot s) { return std::pair(s.end, s.edge); });
    return slots;
  }

  Interval interval_;
};

}  // namespace lodis
