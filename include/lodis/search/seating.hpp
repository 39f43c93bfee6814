// A solution under change. Each row has as many seats as its limit, and each chosen edge sits in
// all its rows.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/certificate/packing.hpp>
#include <lodis/search/questions.hpp>

namespace lodis::detail {

class seating {
 public:
  /// `worth` is what the search takes each edge to weigh: positive just where its gain is.
  seating(const packing& model, const questions& ask, std::span<const float> worth)
      : model_(model),
        ask_(ask),
        worth_(worth),
        rows_(model.rows.size()),
        chosen_(model.edge_count()),
        seat_of_(model.rows.items.size()) {
    std::uint32_t seats = 0;
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      rows_[r] = {.first_seat = seats, .limit = model.limit[r], .taken = 0};
      seats += model.limit[r];
    }
    sitter_.resize(seats);
    ticket_.resize(seats);
  }

  [[nodiscard]] const std::vector<std::uint8_t>& chosen() const { return chosen_; }
  /// Roughly, the rows and seats looked at so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }

  /// Adds each of the edges, in turn, that fits as things stand.
  void fill(edge_span edges, random_bits& random) {
    for (const edge_id e : edges) {
      if (chosen_[e] == 0 && worth_[e] > 0) insert(e, 0, random);
    }
  }

  /// Lets the oracle of the opaque row r choose afresh among the edges that fit elsewhere.
  void regroup(std::uint32_t r, random_bits& random) {
    before_.assign(sitters(r).begin(), sitters(r).end());
    const double worth_before = vacate(r);
    filter(model_.rows[r], offered_, [&](edge_id e) { return find_victims(e, 0, random); });
    random.shuffle(offered_);
    ask_.choose(model_.vertex[r], offered_, answer_);
    fill(answer_, random);
    if (worth_in(r) >= worth_before) return;
    vacate(r);
    for (const edge_id e : before_) seat(e);
  }

  /// Adds the unchosen edge e, and evicts random blockers, unless they weigh more than `allowance`.
  void insert(edge_id e, float allowance, random_bits& random) {
    if (!find_victims(e, allowance, random)) return;
    for (const edge_id f : victims_) unseat(f);
    seat(e);
  }

 private:
  struct row {
    std::uint32_t first_seat;
    std::uint32_t limit;
    std::uint32_t taken;
  };

  [[nodiscard]] edge_span sitters(std::uint32_t r) const {
    return std::span(sitter_).subspan(rows_[r].first_seat, rows_[r].taken);
  }

  [[nodiscard]] double worth_in(std::uint32_t r) const {
    double total = 0;
    for (const edge_id e : sitters(r)) total += static_cast<double>(worth_[e]);
    return total;
  }

  /// Returns the worth that left.
  double vacate(std::uint32_t r) {
    const double total = worth_in(r);
    while (rows_[r].taken > 0) unseat(sitters(r).back());
    return total;
  }

  bool find_victims(edge_id e, float allowance, random_bits& random) {
    const auto rows = model_.rows_of[e];
    victims_.clear();
    ++work_;
    for (const std::uint32_t r : rows) {
      const row& at = rows_[r];
      ++work_;
      if (at.taken < at.limit) continue;
      const edge_id blocker = sitter_[at.first_seat + (at.limit == 1 ? 0 : random.below(at.limit))];
      const auto makes_room = [&](edge_id f) {
        return f == blocker || (at.limit > 1 && sits_in(f, r));
      };
      if (std::ranges::any_of(victims_, makes_room)) continue;
      allowance -= worth_[blocker];
      if (allowance < 0) return false;
      victims_.push_back(blocker);
    }
    return !model_.has_opaque() || std::ranges::all_of(rows, [&](std::uint32_t r) {
      return !model_.is_opaque(r) || persuade(r, e, allowance, random);
    });
  }

  [[nodiscard]] bool sits_in(edge_id e, std::uint32_t r) const {
    return std::ranges::find(model_.rows_of[e], r) != model_.rows_of[e].end();
  }

  /// Adds victims until the vertex of the opaque row r accepts e.
  bool persuade(std::uint32_t r, edge_id e, float& allowance, random_bits& random) {
    if (victims_.empty()) {  // then a seat is free, and no copy is needed
      const auto with_e = std::span(sitter_).subspan(rows_[r].first_seat, rows_[r].taken + 1);
      with_e.back() = e;
      work_ += 2 + with_e.size();
      if (ask_.accepts(model_.vertex[r], with_e)) return true;
      if (allowance == 0) return false;
    }
    trial_.assign(1, e);
    for (const edge_id f : sitters(r)) {
      if (std::ranges::find(victims_, f) == victims_.end()) trial_.push_back(f);
    }
    for (bool shuffled = false; trial_.size() > 1; shuffled = true) {
      work_ += 2 + trial_.size();
      if (!victims_.empty() && ask_.accepts(model_.vertex[r], trial_)) break;
      if (allowance == 0) return false;
      if (!shuffled) random.shuffle(std::span(trial_).subspan(1));
      work_ += 2 * trial_.size();
      edge_id& blocker = trial_[ask_.first_misfit(model_.vertex[r], trial_)];
      allowance -= worth_[blocker];
      if (allowance < 0) return false;
      victims_.push_back(blocker);
      blocker = trial_.back();
      trial_.pop_back();
    }
    return true;
  }

  void seat(edge_id e) {
    chosen_[e] = 1;
    auto ticket = static_cast<std::uint32_t>(model_.rows_of.offsets[e]);
    for (const std::uint32_t r : model_.rows_of[e]) {
      const std::uint32_t place = rows_[r].first_seat + rows_[r].taken++;
      sitter_[place] = e;
      ticket_[place] = ticket;
      seat_of_[ticket++] = place;
    }
    work_ += 2 * model_.rows_of[e].size();
  }

  void unseat(edge_id e) {
    chosen_[e] = 0;
    std::size_t ticket = model_.rows_of.offsets[e];
    for (const std::uint32_t r : model_.rows_of[e]) {
      const std::uint32_t last = rows_[r].first_seat + --rows_[r].taken;
      const std::uint32_t place = seat_of_[ticket++];
      sitter_[place] = sitter_[last];
      ticket_[place] = ticket_[last];
      seat_of_[ticket_[place]] = place;
    }
  }

  const packing& model_;
  const questions& ask_;
  std::span<const float> worth_;
  std::vector<row> rows_;
  std::vector<std::uint8_t> chosen_;
  // A ticket is a position in `model_.rows_of.items`: one edge in one row.
  std::vector<std::uint32_t> seat_of_;
  std::vector<std::uint32_t> ticket_;
  std::vector<edge_id> sitter_;
  std::vector<edge_id> victims_;
  std::vector<edge_id> trial_;
  std::vector<edge_id> before_;
  std::vector<edge_id> offered_;
  std::vector<edge_id> answer_;
  std::uint64_t work_ = 0;
};

}  // namespace lodis::detail
