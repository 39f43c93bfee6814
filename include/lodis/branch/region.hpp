// A part of the problem by itself: some open edges, numbered anew, and what still constrains them.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/bound/relaxation.hpp>
#include <lodis/cuts/pool.hpp>

namespace lodis::detail {

/// An opaque rule, with the edges that it holds already.
struct asked_rule {
  std::uint32_t subproblem;
  std::vector<edge_id> held;     ///< by their own ids
  std::vector<edge_id> members;  ///< by the region's
};

class region {
 public:
  struct entry {
    std::uint32_t row;
    weight coefficient;
  };

  /// `decisions` and `positions` speak of all the model's edges, and must outlive the region.
  region(const model& problem, std::span<const decision> decisions,
         std::vector<std::uint32_t>& positions, std::vector<edge_id> edges)
      : problem_(&problem),
        decisions_(decisions),
        positions_(positions),
        edges_(std::move(edges)),
        columns_(edges_.size()),
        rules_of_(edges_.size()) {
    for (std::uint32_t j = 0; j < edges_.size(); ++j) {
      positions[edges_[j]] = j;
      gain_.push_back(problem.gain[edges_[j]]);
    }
  }

  [[nodiscard]] const model& problem() const { return *problem_; }
  [[nodiscard]] edge_id size() const { return static_cast<edge_id>(edges_.size()); }
  /// Each one's id in the model.
  [[nodiscard]] edge_span edges() const { return edges_; }
  [[nodiscard]] weight_span gain() const { return gain_; }
  [[nodiscard]] const constraint_list& rows() const { return rows_; }
  /// Each row's id in the pool.
  [[nodiscard]] std::span<const std::uint32_t> sources() const { return sources_; }
  /// Does a rule reject every set that breaks the row? For a rounded cut, the checker could not
  /// tell.
  [[nodiscard]] bool is_decisive(std::uint32_t r) const { return is_decisive_[r] != 0; }
  [[nodiscard]] std::span<const entry> column(edge_id j) const { return columns_[j]; }
  [[nodiscard]] std::span<const asked_rule> rules() const { return rules_; }
  [[nodiscard]] std::span<const std::uint32_t> rules_of(edge_id j) const { return rules_of_[j]; }

  /// Those of the model's edges that were taken before the region was made.
  [[nodiscard]] std::vector<edge_id> taken_of(edge_span edges) const {
    std::vector<edge_id> taken;
    filter(edges, taken, [&](edge_id e) { return decisions_[e] == decision::taken; });
    return taken;
  }

  /// False if it cannot bind here.
  bool add_row(const cut_pool& pool, std::uint32_t id) {
    const constraint whole = pool[id];
    cut own{.limit = whole.limit};
    for (std::size_t i = 0; i < whole.members.size(); ++i) {
      if (decisions_[whole.members[i]] == decision::taken)
        own.limit -= std::min(own.limit, whole.coefficient(i));
      if (!has(whole.members[i])) continue;
      own.members.push_back(positions_[whole.members[i]]);
      own.coefficients.push_back(whole.coefficient(i));
    }
    if (!own.view().can_bind()) return false;
    for (std::size_t i = 0; i < own.members.size(); ++i)
      columns_[own.members[i]].push_back({rows_.size(), own.coefficients[i]});
    rows_.push_back(own.view());
    sources_.push_back(id);
    is_decisive_.push_back(pool.is_rounded(id) ? 0 : 1);
    return true;
  }

  void add_rule(std::uint32_t subproblem) {
    asked_rule own{subproblem, {}, {}};
    for (const edge_id e : problem_->subproblem_edges[subproblem]) {
      if (decisions_[e] == decision::taken) own.held.push_back(e);
      if (has(e))
        rules_of_[own.members.emplace_back(positions_[e])].push_back(
            static_cast<std::uint32_t>(rules_.size()));
    }
    rules_.push_back(std::move(own));
  }

  /// The same, with only these rows.
  [[nodiscard]] region with_rows(const cut_pool& pool, std::span<const std::uint32_t> ids) const {
    region fewer = *this;
    fewer.rows_ = {};
    fewer.sources_.clear();
    fewer.is_decisive_.clear();
    for (std::vector<entry>& entries : fewer.columns_) entries.clear();
    for (const std::uint32_t id : ids) fewer.add_row(pool, id);
    return fewer;
  }

 private:
  [[nodiscard]] bool has(edge_id e) const {
    return positions_[e] < edges_.size() && edges_[positions_[e]] == e;
  }

  const model* problem_;
  std::span<const decision> decisions_;
  std::span<const std::uint32_t> positions_;
  std::vector<edge_id> edges_;
  std::vector<weight> gain_;
  constraint_list rows_;
  std::vector<std::uint32_t> sources_;
  std::vector<std::uint8_t> is_decisive_;
  std::vector<std::vector<entry>> columns_;
  std::vector<asked_rule> rules_;
  std::vector<std::vector<std::uint32_t>> rules_of_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
