// The most gainful circulation in a network, with integer potentials that prove it.
//
// Gains are revealed a few bits at a time (Gabow's scaling). After each step, arcs that have become
// gainful are filled, and the surplus this leaves is routed to the shortfalls: shortest paths move
// the potentials, and push-relabel moves the flow along the arcs that then cost nothing.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/base/watch.hpp>

namespace lodis::detail {

struct arc {
  std::uint32_t from;
  std::uint32_t to;
  std::uint32_t capacity;
  weight gain;
};

class circulation {
 public:
  /// Node 0 keeps potential 0. `lifted` nodes start at the highest gain, which should leave only
  /// the arcs into them gainful.
  circulation(std::uint32_t node_count, std::span<const arc> arcs,
              std::span<const std::uint8_t> lifted)
      : backward_(arcs.size()),
        potential_(node_count),
        surplus_(node_count),
        distance_(node_count),
        cursor_(node_count),
        first_free_(std::size_t{node_count} + 1),
        free_position_(2 * arcs.size()) {
    jagged leaving = bucketed(node_count, [&](auto emit) {
      for (std::uint32_t a = 0; a < arcs.size(); ++a) {
        emit(arcs[a].from, 2 * a);
        emit(arcs[a].to, 2 * a + 1);
      }
    });
    weight highest = 1;
    for (std::uint32_t h = 0; h < leaving.items.size(); ++h) {
      if (leaving.items[h] % 2 == 1) backward_[leaving.items[h] / 2] = h;
    }
    halves_.resize(leaving.items.size());
    for (std::uint32_t h = 0; h < halves_.size(); ++h) {
      heed_deadline();
      if (leaving.items[h] % 2 == 1) continue;
      const arc& given = arcs[leaving.items[h] / 2];
      const std::uint32_t back = backward_[leaving.items[h] / 2];
      halves_[h] = {given.to, back, given.capacity, given.capacity, given.gain};
      halves_[back] = {given.from, h, 0, given.capacity, -given.gain};
      highest = std::max(highest, given.gain);
    }
    first_half_ = std::move(leaving.offsets);
    shift_ = (std::bit_width(static_cast<std::uint64_t>(highest)) - 1U) / step_bits * step_bits;
    for (std::uint32_t v = 0; v < node_count; ++v)
      potential_[v] = lifted[v] != 0 ? highest >> shift_ : 0;
  }

  void optimise(const watch& clock) {
    for (;; shift_ -= step_bits) {
      fill_gainful_arcs();
      for (std::uint32_t reach = 2U << step_bits; has_surplus();) {
        if (!move_potentials(reach)) reach *= 2;
        gather_free_arcs();
        push_surplus(clock);
        for (const free_half& h : free_) halves_[h.original].room = h.room;
      }
      if (shift_ == 0) return;
      const weight origin = potential_[0];
      for (weight& p : potential_) p = (p - origin) * (weight{1} << step_bits);
    }
  }

  [[nodiscard]] std::uint32_t flow(std::size_t a) const { return halves_[backward_[a]].room; }
  [[nodiscard]] weight potential(std::uint32_t v) const { return potential_[v] - potential_[0]; }

 private:
  static constexpr unsigned step_bits = 2;

  /// One direction of an arc.
  struct half {
    std::uint32_t to;
    std::uint32_t twin;
    std::uint32_t room;
    std::uint32_t capacity;
    weight gain;
  };

  struct free_half {
    std::uint32_t to;
    std::uint32_t twin;
    std::uint32_t room;
    std::uint32_t capacity;
    std::uint32_t original;
  };

  std::span<free_half> free_at(std::uint32_t v) {
    return {free_.data() + first_free_[v], first_free_[v + 1] - first_free_[v]};
  }
  [[nodiscard]] std::uint32_t node_count() const {
    return static_cast<std::uint32_t>(surplus_.size());
  }
  std::span<half> leaving(std::uint32_t v) {
    return {halves_.data() + first_half_[v], first_half_[v + 1] - first_half_[v]};
  }
  [[nodiscard]] bool has_surplus() const {
    return std::ranges::any_of(surplus_, [](weight s) { return s > 0; });
  }

  /// Never negative while the half has room.
  [[nodiscard]] weight cost(std::uint32_t from, const half& h) const {
    return potential_[from] - potential_[h.to] -
           (h.gain < 0 ? -(-h.gain >> shift_) : h.gain >> shift_);
  }

  template <class Half>
  void push(std::vector<Half>& all, std::uint32_t from, Half& h, std::uint32_t amount) {
    h.room -= amount;
    all[h.twin].room += amount;
    surplus_[from] -= amount;
    surplus_[h.to] += amount;
  }

  void fill_gainful_arcs() {
    for (std::uint32_t v = 0; v < node_count(); ++v) {
      heed_deadline();
      for (half& h : leaving(v)) {
        if (h.room > 0 && cost(v, h) < 0) push(halves_, v, h, h.room);
      }
    }
  }

  /// Gives each surplus within `reach` of a shortfall a path there that costs nothing (Dial's
  /// shortest paths, backwards). True if all are in reach.
  bool move_potentials(std::uint32_t reach) {
    buckets_.resize(reach);
    for (std::uint32_t v = 0; v < node_count(); ++v) {
      distance_[v] = surplus_[v] < 0 ? 0 : reach;
      if (surplus_[v] < 0) buckets_[0].push_back(v);
    }
    auto unreached = std::ranges::count_if(surplus_, [](weight s) { return s > 0; });
    std::uint32_t farthest = 0;
    for (std::uint32_t level = 0; level < reach; buckets_[level++].clear()) {
      for (std::size_t i = 0; i < buckets_[level].size() && unreached > 0; ++i) {
        const std::uint32_t v = buckets_[level][i];
        if (distance_[v] != level) continue;
        farthest = level;
        if (surplus_[v] > 0) --unreached;
        relax_into(v);
      }
    }
    if (unreached > 0) farthest = reach;
    for (std::uint32_t v = 0; v < node_count(); ++v)
      potential_[v] -= std::min(distance_[v], farthest);
    return unreached == 0;
  }

  void relax_into(std::uint32_t v) {
    heed_deadline();
    for (const half& h : leaving(v)) {
      if (h.room == h.capacity) continue;
      const weight through = distance_[v] - cost(v, h);
      if (through >= distance_[h.to]) continue;
      distance_[h.to] = static_cast<std::uint32_t>(through);
      buckets_[distance_[h.to]].push_back(h.to);
    }
  }

  /// Copies the arcs that cost nothing side by side, since pushing visits them many times.
  void gather_free_arcs() {
    free_.clear();
    for (std::uint32_t v = 0; v < node_count(); ++v) {
      heed_deadline();
      for (auto index = static_cast<std::uint32_t>(first_half_[v]); index < first_half_[v + 1];
           ++index) {
        const half& h = halves_[index];
        if (cost(v, h) != 0) continue;
        const auto position = static_cast<std::uint32_t>(free_.size());
        free_.push_back({h.to, 0, h.room, h.capacity, index});
        free_position_[index] = position;
        if (h.twin > index) continue;
        free_[position].twin = free_position_[h.twin];
        free_[free_[position].twin].twin = position;
      }
      first_free_[v + 1] = free_.size();
    }
  }

  /// Exact distances to a shortfall along free arcs, and the surpluses that have one.
  void relabel_all() {
    queue_.clear();
    for (std::uint32_t v = 0; v < node_count(); ++v) {
      distance_[v] = surplus_[v] < 0 ? 0 : none;
      cursor_[v] = 0;
      if (surplus_[v] < 0) queue_.push_back(v);
    }
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const std::uint32_t v = queue_[next];
      for (const free_half& h : free_at(v)) {
        if (h.room == h.capacity || distance_[h.to] != none) continue;
        distance_[h.to] = distance_[v] + 1;
        queue_.push_back(h.to);
      }
    }
    std::erase_if(queue_, [&](std::uint32_t v) { return surplus_[v] <= 0; });
    std::ranges::reverse(queue_);
  }

  void push_surplus(const watch& clock) {
    for (relabel_all(); !queue_.empty(); relabel_all()) {
      std::size_t work = 0;
      for (std::size_t next = 0; next < queue_.size() && 2 * work < free_.size() + node_count();
           ++next) {
        work += discharge(queue_[next]);
      }
      clock.heed();
    }
  }

  /// Pushes v's surplus downhill, and lifts v once if some is left. Returns the work of lifting.
  std::size_t discharge(std::uint32_t v) {
    heed_deadline();
    const std::span<free_half> arcs = free_at(v);
    for (std::uint32_t& i = cursor_[v]; i < arcs.size(); ++i) {
      free_half& h = arcs[i];
      if (h.room == 0 || distance_[h.to] >= distance_[v]) continue;
      const auto amount = static_cast<std::uint32_t>(std::min<weight>(surplus_[v], h.room));
      if (surplus_[h.to] <= 0 && surplus_[h.to] + amount > 0) queue_.push_back(h.to);
      push(free_, v, h, amount);
      if (surplus_[v] == 0) return 0;
    }
    std::uint32_t lowest = none;
    for (const free_half& h : arcs) {
      if (h.room > 0) lowest = std::min(lowest, distance_[h.to]);
    }
    cursor_[v] = 0;
    distance_[v] = lowest < node_count() ? lowest + 1 : none;
    if (distance_[v] != none) queue_.push_back(v);
    return arcs.size() + 1;
  }

  std::vector<half> halves_;
  std::vector<std::size_t> first_half_;
  std::vector<std::uint32_t> backward_;  // each arc's backward half, whose room is the flow
  std::vector<weight> potential_;
  std::vector<weight> surplus_;
  std::uint64_t shift_ = 0;

  std::vector<std::uint32_t> distance_;
  std::vector<std::uint32_t> cursor_;
  std::vector<std::uint32_t> queue_;
  std::vector<std::vector<std::uint32_t>> buckets_;
  std::vector<free_half> free_;
  std::vector<std::size_t> first_free_;
  std::vector<std::uint32_t> free_position_;
};

}  // namespace lodis::detail
