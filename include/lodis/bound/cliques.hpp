// Separation of clique cuts. Two edges *conflict* if some vertex rejects them together. Of edges
// that all conflict with each other, at whatever vertices, a solution has at most one.
//
// From each edge that the relaxation uses, a clique grows greedily by fraction. If the fractions
// break it, it is lifted: edges that the relaxation does not use yet make it maximal.
// See Atamtürk, Nemhauser and Savelsbergh, "Conflict graphs in solving integer programming
// problems".
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/bound/relaxation.hpp>
#include <lodis/model/columns.hpp>
#include <lodis/tuning.hpp>

namespace lodis::detail {

class clique_separator {
 public:
  clique_separator(const column_index& columns, std::uint64_t seed)
      : columns_(columns),
        random_(seed),
        kind_(columns.row_count()),
        row_mark_(kind_.size()),
        edge_mark_(columns.problem().edge_count()) {
    for (std::uint32_t r = 0; r < kind_.size(); ++r) {
      const constraint row = columns.row(r);
      if (columns.is_opaque(r)) {
        kind_[r] = conflict_kind::if_rejected;
      } else if (row.is_count()) {
        kind_[r] = row.limit == 1 ? conflict_kind::always : conflict_kind::never;
      } else if (std::ranges::max(row.coefficients) > row.limit / 2) {
        kind_[r] = conflict_kind::if_too_large;
      }
    }
  }

  /// Adds cliques that the fractions break, for about `work`. Returns their total violation.
  double separate(relaxation& relaxed, std::uint64_t work) {
    fractions_ = relaxed.fractions();
    std::vector<edge_id> seeds = find_support();
    random_.shuffle(seeds);
    known_.cleared();
    for (std::uint32_t r = 0; r < relaxed.rows().size(); ++r) {
      check_deadline();
      if (relaxed.rows()[r].is_clique()) known_[fingerprint(relaxed.rows()[r].members)] = 1;
    }
    std::vector<std::uint8_t> is_cut(fractions_.size());
    double violation = 0;
    work_ = 0;
    for (const edge_id seed : seeds) {
      if (work_ > work) break;
      if (is_cut[seed] != 0) continue;
      const double excess = grow_from(seed) - 1;
      if (excess < tuning::least_cut_violation || known_.get(fingerprint(clique_)) != 0) continue;
      lift();
      if (known_[fingerprint(clique_)]++ != 0) continue;
      for (const edge_id e : clique_) is_cut[e] = 1;
      std::ranges::sort(clique_);
      relaxed.add_cut({.members = clique_});
      violation += excess;
    }
    return violation;
  }

 private:
  /// When two edges of a row conflict.
  enum class conflict_kind : std::uint8_t { never, always, if_too_large, if_rejected };

  struct row_mark {
    std::uint64_t stamp = 0;
    weight room = 0;  // beside the edge that marked it
  };

  static std::uint64_t fingerprint(edge_span edges) {
    std::uint64_t sum = 0;
    for (const edge_id e : edges) sum += random_bits(e)();
    return sum;
  }

  [[nodiscard]] bool is_used(edge_id e) const { return fractions_[e] > 1e-3; }

  /// Returns the edges in use, and lists them by row.
  std::vector<edge_id> find_support() {
    std::vector<edge_id> used;
    for (edge_id e = 0; e < fractions_.size(); ++e) {
      if (is_used(e)) used.push_back(e);
    }
    support_ = bucketed(kind_.size(), [&](auto sink) {
      for (const edge_id e : used) {
        check_deadline();
        for (const std::uint32_t r : columns_.rows_of(e)) {
          if (kind_[r] != conflict_kind::never) sink(r, e);
        }
      }
    });
    return used;
  }

  /// Makes the candidates the edges that may conflict with e: all, or only those in use. Long rows
  /// are passed over, so that a hub costs linear time.
  void gather_candidates(edge_id e, bool only_used) {
    candidates_.clear();
    edge_mark_[e] = ++stamp_;
    const auto gather = [&](edge_span edges) {
      work_ += edges.size();
      for (const edge_id f : edges) {
        if ((!only_used || is_used(f)) && std::exchange(edge_mark_[f], stamp_) != stamp_)
          candidates_.push_back(f);
      }
    };
    gather(columns_.conflicts(e));
    for (const std::uint32_t r : columns_.rows_of(e)) {
      if (kind_[r] == conflict_kind::never) continue;
      const edge_span members = only_used ? support_[r] : columns_.row(r).members;
      const bool is_sure = kind_[r] == conflict_kind::always;
      if (members.size() <= (is_sure ? tuning::largest_clique : tuning::largest_asked_row))
        gather(members);
    }
  }

  void keep_conflicting_with(edge_id e) {
    check_deadline();
    ++stamp_;
    for (const edge_id f : columns_.conflicts(e)) edge_mark_[f] = stamp_;
    std::uint32_t entry = columns_.first_entry(e);
    for (const std::uint32_t r : columns_.rows_of(e)) {
      const weight room = kind_[r] == conflict_kind::if_too_large
                              ? columns_.row(r).limit - columns_.coefficient(entry)
                              : 0;
      if (kind_[r] != conflict_kind::never) row_mark_[r] = {stamp_, room};
      ++entry;
    }
    work_ += columns_.conflicts(e).size() + columns_.rows_of(e).size() + candidates_.size();
    std::erase_if(candidates_, [&](edge_id f) { return f == e || !conflicts_with_marked(e, f); });
  }

  bool conflicts_with_marked(edge_id e, edge_id f) {
    if (edge_mark_[f] == stamp_) return true;
    std::uint32_t entry = columns_.first_entry(f);
    for (const std::uint32_t r : columns_.rows_of(f)) {
      ++work_;
      if (row_mark_[r].stamp == stamp_) {
        if (kind_[r] != conflict_kind::if_rejected &&
            columns_.coefficient(entry) > row_mark_[r].room)
          return true;
        if (kind_[r] == conflict_kind::if_rejected && !columns_.rule(r).accepts(std::array{e, f}))
          return true;
      }
      ++entry;
    }
    return false;
  }

  void take(edge_id e) {
    clique_.push_back(e);
    keep_conflicting_with(e);
  }

  /// Returns the clique's fractions' sum. It gives up once that cannot pass 1.
  double grow_from(edge_id seed) {
    clique_.clear();
    gather_candidates(seed, true);
    double sum = 0;
    for (edge_id next = seed; next != none && clique_.size() < tuning::largest_clique;) {
      take(next);
      sum += fractions_[next];
      double reachable = sum;
      double highest = 0;
      next = none;
      for (const edge_id f : candidates_) {
        reachable += fractions_[f];
        const double noisy = fractions_[f] * (1 + tuning::clique_noise * random_.unit());
        if (noisy > highest) next = f;
        highest = std::max(highest, noisy);
      }
      if (reachable < 1 + tuning::least_cut_violation) break;
    }
    return sum;
  }

  void lift() {
    gather_candidates(clique_.back(), false);
    for (const edge_id e : clique_) keep_conflicting_with(e);
    while (!candidates_.empty() && clique_.size() < tuning::largest_clique)
      take(candidates_[random_.below(candidates_.size())]);
  }

  const column_index& columns_;
  random_bits random_;
  std::vector<conflict_kind> kind_;
  std::vector<row_mark> row_mark_;
  std::vector<std::uint64_t> edge_mark_;
  std::uint64_t stamp_ = 0;
  std::uint64_t work_ = 0;
  std::span<const double> fractions_;
  jagged support_;
  scratch_map known_;
  std::vector<edge_id> clique_;
  std::vector<edge_id> candidates_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
