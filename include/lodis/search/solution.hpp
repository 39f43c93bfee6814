// A solution under change: the edges that each row holds, and the room that it has left.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <lodis/model/columns.hpp>

namespace lodis::detail {

class solution {
 public:
  /// Starts empty. `score` is what the search takes each edge to weigh, positive where its gain is.
  solution(const column_index& columns, weight_span score)
      : columns_(columns),
        gain_(columns.problem().gain),
        score_(score),
        rows_(columns.row_count()),
        chosen_(score.size()),
        conflict_score_(score.size()),
        slot_of_(columns.entry_count()) {
    std::uint32_t slot_count = 0;
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      check_deadline();
      const constraint given = columns.row(r);
      rows_[r] = {.room = given.limit, .first_slot = slot_count};
      slot_count +=
          static_cast<std::uint32_t>(std::min<weight>(std::ssize(given.members), given.limit));
      if (!columns.is_opaque(r)) continue;
      states_.push_back(given.members.size() >= edges_worth_a_state ? columns.rule(r).own_state()
                                                                    : nullptr);
    }
    held_.resize(slot_count);
    entry_in_.resize(slot_count);
  }

  [[nodiscard]] weight value() const { return value_; }
  [[nodiscard]] bool is_chosen(edge_id e) const { return chosen_[e] != 0; }
  [[nodiscard]] const std::vector<std::uint8_t>& chosen() const { return chosen_; }
  [[nodiscard]] weight room(std::uint32_t r) const { return rows_[r].room; }
  /// Of e's chosen neighbours in the conflict graph.
  [[nodiscard]] weight conflict_score(edge_id e) const { return conflict_score_[e]; }

  /// Roughly, the entries and edges looked at so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }
  void count_work(std::uint64_t amount) { work_ += amount; }

  /// The edges chosen now are *frozen*: they must never be removed, and are not `movable`.
  void freeze() {
    for (row& at : rows_) at.frozen = at.size;
  }
  [[nodiscard]] edge_span movable(std::uint32_t r) const {
    return {held_.data() + rows_[r].first_slot + rows_[r].frozen, rows_[r].size - rows_[r].frozen};
  }
  /// The coefficient of `movable(r)[i]`.
  [[nodiscard]] weight movable_coefficient(std::uint32_t r, std::size_t i) const {
    return columns_.coefficient(entry_in_[rows_[r].first_slot + rows_[r].frozen + i]);
  }

  /// Do the constraints allow the unchosen edge e? Asks no rule.
  [[nodiscard]] bool has_room_for(edge_id e) const {
    std::uint32_t entry = columns_.first_entry(e);
    return conflict_score_[e] == 0 &&
           std::ranges::all_of(columns_.rows_of(e), [&](std::uint32_t r) {
             return columns_.coefficient(entry++) <= rows_[r].room;
           });
  }
  bool fits(edge_id e) {
    return has_room_for(e) && std::ranges::all_of(columns_.rows_of(e), [&](std::uint32_t r) {
             return !columns_.is_opaque(r) || admits(r, e, {});
           });
  }

  /// Would the opaque row r accept e, if the chosen edges `leaving` left? If not, and if the rule
  /// can tell, `circuit` gets edges of which one more must leave.
  bool admits(std::uint32_t r, edge_id e, edge_span leaving,
              std::vector<edge_id>* circuit = nullptr) {
    const row& at = rows_[r];
    std::uint32_t staying = at.size;
    for (const edge_id f : leaving) {
      if (const std::uint32_t entry = columns_.entry(f, r); entry != none)
        swap_slots(slot_of_[entry], at.first_slot + --staying);
    }
    const std::span<edge_id> held(held_.data() + at.first_slot, at.size + std::size_t{1});
    if (rule_state* const state = state_of(r)) {
      const edge_span gone = held.subspan(staying, at.size - staying);
      work_ += state_question_work * (1 + 2 * gone.size());
      for (const edge_id f : gone) state->remove(f);
      const bool accepted = state->fits(e);
      if (!accepted && circuit != nullptr && state->circuit(e, *circuit))
        work_ += state_question_work + 2 * circuit->size();
      for (const edge_id f : gone) state->add(f);
      return accepted;
    }
    work_ += question_work + staying / 2;
    const edge_id displaced = std::exchange(held[staying], e);
    const bool accepted = staying == 0 || columns_.rule(r).accepts_last(0, held.first(staying + 1));
    held[staying] = displaced;
    return accepted;
  }

  /// Adds each of the edges, in turn, that fits as things stand.
  void fill(edge_span edges) {
    for (const edge_id e : edges) {
      check_deadline();
      if (!is_chosen(e) && gain_[e] > 0 && fits(e)) add(e);
    }
  }

  /// Requires that e fits.
  void add(edge_id e) {
    std::uint32_t entry = columns_.first_entry(e);
    for (const std::uint32_t r : columns_.rows_of(e)) {
      row& at = rows_[r];
      const std::uint32_t slot = at.first_slot + at.size++;
      at.room -= columns_.coefficient(entry);
      held_[slot] = e;
      entry_in_[slot] = entry;
      slot_of_[entry++] = slot;
      if (rule_state* const state = state_of(r)) state->add(e);
    }
    toggle(e, 1);
  }

  void remove(edge_id e) {
    std::uint32_t entry = columns_.first_entry(e);
    for (const std::uint32_t r : columns_.rows_of(e)) {
      row& at = rows_[r];
      const std::uint32_t last = at.first_slot + --at.size;
      at.room += columns_.coefficient(entry);
      const std::uint32_t slot = slot_of_[entry++];
      held_[slot] = held_[last];
      entry_in_[slot] = entry_in_[last];
      slot_of_[entry_in_[slot]] = slot;
      if (rule_state* const state = state_of(r)) state->remove(e);
    }
    toggle(e, -1);
  }

 private:
  // What a question costs, in entries looked at.
  static constexpr std::uint64_t question_work = 3;
  static constexpr std::uint64_t state_question_work = 12;

  /// Its chosen edges lie in `held_` from `first_slot` on, the frozen ones first.
  struct row {
    weight room;
    std::uint32_t first_slot;
    std::uint32_t size = 0;
    std::uint32_t frozen = 0;
  };

  [[nodiscard]] rule_state* state_of(std::uint32_t r) const {
    return columns_.is_opaque(r) ? states_[r - columns_.first_opaque()].get() : nullptr;
  }

  void swap_slots(std::uint32_t a, std::uint32_t b) {
    std::swap(held_[a], held_[b]);
    std::swap(entry_in_[a], entry_in_[b]);
    slot_of_[entry_in_[a]] = a;
    slot_of_[entry_in_[b]] = b;
  }

  void toggle(edge_id e, weight sign) {
    chosen_[e] ^= 1U;
    value_ += sign * gain_[e];
    const weight change = sign * score_[e];
    weight* const sums = conflict_score_.data();
    for (const edge_id f : columns_.conflicts(e)) sums[f] += change;
    work_ += 1 + 2 * columns_.rows_of(e).size() + columns_.conflicts(e).size() / 4;
  }

  const column_index& columns_;
  weight_span gain_;
  weight_span score_;
  std::vector<row> rows_;
  std::vector<std::uint8_t> chosen_;
  std::vector<weight> conflict_score_;
  std::vector<edge_id> held_;                        // of each slot
  std::vector<std::uint32_t> entry_in_;              // of each slot
  std::vector<std::uint32_t> slot_of_;               // of each entry of a chosen edge
  std::vector<std::unique_ptr<rule_state>> states_;  // of each opaque row, if it has one
  weight value_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace lodis::detail
