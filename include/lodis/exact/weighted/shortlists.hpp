// For each vertex, the few edges of least slack among all that it is offered.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <lodis/base/arithmetic.hpp>

namespace lodis::detail {

/// A list takes twice its length, and then drops the worse half. So an offer costs O(1) on average.
class shortlists {
 public:
  shortlists(std::span<const std::uint32_t> lengths, weight most_slack)
      : lists_(lengths.size()), thresholds_(lengths.size(), {most_slack, none, none}) {
    std::size_t total = 0;
    for (vertex_id v = 0; v < lengths.size(); ++v) {
      lists_[v] = {.start = total, .length = lengths[v]};
      total += 2 * std::size_t{lengths[v]};
    }
    entries_.resize(total);
  }

  /// No edge of more slack gets on the list.
  [[nodiscard]] weight threshold(vertex_id v) const { return thresholds_[v].slack; }

  /// Ties go by a hash, or all vertices would list the same neighbours.
  void offer(vertex_id v, edge_id e, weight slack) {
    const std::uint32_t mixed = e * 0x9E3779B1U;
    const entry offered{slack, (mixed ^ mixed >> 15U) * 0x85EBCA6BU, e};
    if (!(offered < thresholds_[v])) return;
    list& own = lists_[v];
    entries_[own.start + own.size++] = offered;
    if (own.size == 2 * own.length) trim(v);
  }

  template <std::invocable<edge_id> Visit>
  void for_each_listed(Visit visit) {
    for (vertex_id v = 0; v < lists_.size(); ++v) {
      if (lists_[v].size > lists_[v].length) trim(v);
      for (const entry& listed : entries_of(v)) visit(listed.edge);
    }
  }

 private:
  struct entry {
    weight slack;
    std::uint32_t hash;
    edge_id edge;

    bool operator<(const entry& other) const {
      return slack < other.slack || (slack == other.slack && hash < other.hash);
    }
  };
  struct list {
    std::size_t start = 0;
    std::uint32_t length = 0;
    std::uint32_t size = 0;
  };

  std::span<entry> entries_of(vertex_id v) {
    return {entries_.data() + lists_[v].start, lists_[v].size};
  }

  void trim(vertex_id v) {
    const std::span<entry> all = entries_of(v);
    lists_[v].size = lists_[v].length;
    const auto last = all.begin() + lists_[v].size - 1;
    std::nth_element(all.begin(), last, all.end());
    thresholds_[v] = *last;
  }

  std::vector<list> lists_;
  std::vector<entry> thresholds_;
  std::vector<entry> entries_;
};

}  // namespace lodis::detail
