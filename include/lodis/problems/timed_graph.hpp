// Timed matching as an instance: an edge for each pair that meets, and at each vertex the rule
// that no two chosen edges share a time label.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include <lodis/graph/compact_graph.hpp>
#include <lodis/graph/twins.hpp>
#include <lodis/problems/contact.hpp>
#include <lodis/systems/intervals.hpp>
#include <lodis/systems/mixed.hpp>
#include <lodis/systems/schedules.hpp>

namespace lodis {

/// Edges are numbered by a pair's first contact. Only the moments at which a vertex is busiest
/// are kept, so a long interval costs no more than a short one.
class timed_graph {
 public:
  /// O(c log c) for c contacts. Throws invalid_input for a vertex out of range, a contact of a
  /// vertex with itself, or one that ends before it starts.
  timed_graph(std::size_t vertex_count, std::span<const contact> contacts) {
    const vertex_id n = detail::checked_count(vertex_count, "vertices");
    std::vector<std::array<vertex_id, 2>> pairs(detail::checked_count(contacts.size(), "contacts"));
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const contact& c = contacts[i];
      if (std::max(c.u, c.v) >= n)
        detail::fail("contact ", i, " names vertex ", std::max(c.u, c.v), ", but there are ", n,
                     " vertices");
      if (c.u == c.v) detail::fail("contact ", i, " joins ", detail::the_vertex(c.u), " to itself");
      if (c.last < c.first) detail::fail("contact ", i, " ends before it starts");
      pairs[i] = {c.u, c.v};
    }
    const std::vector<edge_id> edge_of = detail::merge_twins(pairs, n);
    graph_ = compact_graph(n, std::move(pairs));
    ends_.resize(2 * std::size_t{graph_.edge_count()});
    has_gaps_.resize(n);
    const detail::jagged contacts_of = detail::bucketed(graph_.edge_count(), [&](auto sink) {
      for (std::uint32_t i = 0; i < edge_of.size(); ++i) sink(edge_of[i], i);
    });
    std::vector<stay> stays;
    for (vertex_id v = 0; v < n; ++v) {
      stays.clear();
      for (const edge_id e : graph_.edges(v)) add_stays(e, contacts, contacts_of[e], stays);
      number_moments(v, stays);
    }
  }

  [[nodiscard]] const compact_graph& graph() const { return graph_; }

  /// The local systems, which refer to this object.
  [[nodiscard]] auto rules() const& {
    const auto interval = [this](vertex_id v, edge_id e) { return ends_[end_of(v, e)]; };
    const auto schedule = [this](vertex_id v, edge_id e) {
      const auto [from, to] = ends_[end_of(v, e)];
      return std::span(slots_).subspan(from, to - from);
    };
    return mixed([this](vertex_id v) { return has_gaps_[v]; }, disjoint_intervals(interval),
                 detail::disjoint_schedules(schedule));
  }
  void rules() const&& = delete;  // they would dangle: keep the timed_graph in a variable

 private:
  struct stay {
    std::int64_t first;
    std::int64_t last;
    edge_id edge;
  };

  [[nodiscard]] std::size_t end_of(vertex_id v, edge_id e) const {
    return 2 * std::size_t{e} + (graph_.vertices(e)[0] == v ? 0 : 1);
  }

  /// Appends e's contacts by time, joining those that overlap or touch.
  static void add_stays(edge_id e, std::span<const contact> contacts,
                        std::span<const std::uint32_t> own, std::vector<stay>& stays) {
    std::size_t last = stays.size();
    for (const std::uint32_t i : own) stays.push_back({contacts[i].first, contacts[i].last, e});
    std::ranges::sort(std::span(stays).subspan(last), {}, &stay::first);
    for (const stay next : std::span(stays).subspan(last + 1)) {
      if (next.first > stays[last].last && next.first - 1 > stays[last].last) stays[++last] = next;
      stays[last].last = std::max(stays[last].last, next.last);
    }
    stays.resize(last + 1);
  }

  /// A moment is the first end after a start: two stays overlap just if they share one.
  static std::vector<std::int64_t> busiest_moments(std::span<const stay> stays) {
    std::vector<std::int64_t> starts;
    std::vector<std::int64_t> ends;
    for (const stay& s : stays) {
      starts.push_back(s.first);
      ends.push_back(s.last);
    }
    std::ranges::sort(starts);
    std::ranges::sort(ends);
    std::vector<std::int64_t> moments;
    auto end = ends.begin();
    for (const std::int64_t start : starts) {
      while (*end < start) ++end;
      if (moments.empty() || moments.back() != *end) moments.push_back(*end);
    }
    return moments;
  }

  void number_moments(vertex_id v, std::span<stay> stays) {
    const std::vector<std::int64_t> moments = busiest_moments(stays);
    std::vector<std::int64_t> present(moments.size() + 1);

    for (stay& s : stays) {
      s.first = std::ranges::lower_bound(moments, s.first) - moments.begin();
      s.last = std::ranges::upper_bound(moments, s.last) - moments.begin();
      ends_[end_of(v, s.edge)] = {static_cast<std::uint32_t>(s.first),
                                  static_cast<std::uint32_t>(s.last)};
      ++present[static_cast<std::size_t>(s.first)];
      --present[static_cast<std::size_t>(s.last)];
    }
    if (stays.size() == graph_.edges(v).size()) return;

    has_gaps_[v] = 1;
    std::partial_sum(present.begin(), present.end(), present.begin());
    // Only the moments that two stays share are counted from here on.
    std::vector<std::int64_t> shared_before{0};
    for (const std::int64_t count : present)
      shared_before.push_back(shared_before.back() + (count > 1 ? 1 : 0));
    edge_id previous = none;
    for (const stay& s : stays) {
      auto& [from, to] = ends_[end_of(v, s.edge)];
      const detail::time_slot slot{shared_before[static_cast<std::size_t>(s.first)],
                                   shared_before[static_cast<std::size_t>(s.last)], s.edge};
      if (std::exchange(previous, s.edge) != s.edge)
        from = static_cast<std::uint32_t>(slots_.size());
      if (slot.start < slot.end) slots_.push_back(slot);
      to = static_cast<std::uint32_t>(slots_.size());
    }
  }

  compact_graph graph_;
  /// For each vertex: does one of its edges come and go more than once?
  std::vector<std::uint8_t> has_gaps_;
  /// For each end of each edge: a range of `slots_` if its vertex has gaps, else of moments.
  std::vector<std::array<std::uint32_t, 2>> ends_;
  std::vector<detail::time_slot> slots_;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
