// The rule "one thing at a time".
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <lodis/base/per_thread.hpp>
#include <lodis/concepts/graph.hpp>
#include <lodis/systems/oracle.hpp>
#include <lodis/systems/overlaps.hpp>
#include <lodis/systems/timetable.hpp>

namespace lodis {

/// At v, edge e takes the half-open time `interval(v, e)`, a pair of integers [start, end).
/// v accepts the sets without overlap. α = 1; k follows from the longest and shortest interval.
/// Throws invalid_input unless start < end.
template <detail::attribute Interval>
  requires detail::integer_pair<detail::attribute_t<Interval>>
class disjoint_intervals {
  class booked;

 public:
  using proven = detail::library_rule<disjoint_intervals>;

  explicit disjoint_intervals(Interval interval) : interval_(std::move(interval)) {}

  bool operator()(vertex_id v, edge_span set) const {
    return detail::are_disjoint(slots_of(v, set));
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

  /// The most disjoint intervals that one can meet by its length, or the most that one does meet.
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
    const std::uint64_t by_length = (longest - 2) / shortest + 2;
    return detail::most_overlaps(*this, v, edges,
                                 std::min<std::uint64_t>(by_length, edges.size() - 1));
  }

  /// A row for each maximal set of intervals that share a moment, or for some if they are large.
  template <std::invocable<std::size_t, edge_span> Sink>
  bool rows(vertex_id v, edge_span edges, Sink&& sink) const {
    return detail::moment_cliques(slots_of(v, edges)).as_rows(sink);
  }

  weight heaviest(vertex_id v, edge_span offered, weight_span weights,
                  std::vector<edge_id>& answer) const {
    auto& weight_of = detail::per_thread<detail::scratch_map, struct interval_weights>();
    weight_of.cleared();
    for (std::size_t i = 0; i < offered.size(); ++i) weight_of[offered[i]] = weights[i];
    return detail::heaviest_schedule(
        by_end(v, offered), [&](const slot& time) { return weight_of.get(time.edge); }, answer);
  }

  [[nodiscard]] booked state(vertex_id v) const { return {*this, v}; }

 private:
  friend detail::definition;
  using slot = detail::time_slot;

  template <std::invocable<std::int64_t, std::int64_t> Visit>
  void for_each_time(vertex_id v, edge_id e, Visit visit) const {
    const slot time = slot_of(v, e);
    visit(time.start, time.end);
  }

  class booked {
   public:
    booked(const disjoint_intervals& rule, vertex_id v) : rule_(&rule), v_(v) {}

    [[nodiscard]] bool fits(edge_id e) const {
      return taken_.blocker(rule_->slot_of(v_, e)) == none;
    }
    void circuit(edge_id e, std::vector<edge_id>& found) const {
      found.assign(1, taken_.blocker(rule_->slot_of(v_, e)));
    }
    void add(edge_id e) { taken_.add(rule_->slot_of(v_, e)); }
    void remove(edge_id e) { taken_.remove(rule_->slot_of(v_, e)); }

   private:
    const disjoint_intervals* rule_;
    vertex_id v_;
    detail::timetable taken_;
  };

  [[nodiscard]] slot slot_of(vertex_id v, edge_id e) const {
    const auto [start, end] = interval_(v, e);
    const slot time{static_cast<std::int64_t>(start), static_cast<std::int64_t>(end), e};
    if (time.start >= time.end) {
      detail::fail(detail::the_edge(e), " has the empty interval [", start, ", ", end, ") at ",
                   detail::the_vertex(v));
    }
    return time;
  }

  [[nodiscard]] std::vector<slot>& slots_of(vertex_id v, edge_span edges) const {
    auto& times = detail::per_thread<std::vector<slot>, struct interval_times>();
    times.clear();
    for (const edge_id e : edges) times.push_back(slot_of(v, e));
    return times;
  }

  [[nodiscard]] const std::vector<slot>& by_end(vertex_id v, edge_span edges) const {
    std::vector<slot>& times = slots_of(v, edges);
    detail::sort_by_end(times);
    return times;
  }

  detail::interruptible<Interval> interval_;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
