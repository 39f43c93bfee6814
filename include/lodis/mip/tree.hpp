// Branch and bound, on any relaxation. It takes the open node of the highest bound, and plunges
// from there while the bound stays high. At each node it propagates, solves the relaxation, proves
// that bound exactly, and fixes columns by their reduced costs.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <queue>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <lodis/cuts/cut_loop.hpp>
#include <lodis/mip/incumbent.hpp>
#include <lodis/mip/tree_record.hpp>

namespace lodis::detail {

class tree {
 public:
  /// `lazy_rows` supplies the rows that the relaxation lacks, if it needs any.
  tree(row_pool& pool, relaxation& relaxed, cut_loop* lazy_rows)
      : pool_(pool),
        problem_(pool.problem()),
        relaxed_(relaxed),
        lazy_rows_(lazy_rows),
        bounds_(problem_),
        brancher_(problem_),
        first_pool_bytes_(pool.bytes()) {
    const int128 trivial = problem_.trivial_bound(problem_.gain());
    record_.nodes.push_back({trivial, static_cast<double>(trivial)});
    open_.emplace(record_.nodes[0].estimate, 0);
    open_bounds_[trivial] = 1;
  }

  [[nodiscard]] bool is_finished() const { return open_bounds_.empty(); }
  [[nodiscard]] int128 bound() const {
    return is_finished() ? closed_bound_ : std::max(closed_bound_, open_bounds_.rbegin()->first);
  }
  /// Of the bound, before rounding.
  [[nodiscard]] double estimate() const {
    const double queued = open_.empty() ? static_cast<double>(closed_bound_) : open_.top().first;
    return current_ == none ? queued : std::max(queued, record_.nodes[current_].estimate);
  }
  /// Of the whole tree, at a guess.
  [[nodiscard]] double closed_share() const { return closed_share_; }
  [[nodiscard]] std::size_t bytes() const {
    return record_.bytes() + pool_.bytes() - first_pool_bytes_;
  }

  /// Seeks solutions above the cutoff, until it has done about so much work or takes so many bytes.
  /// Returns the work.
  work_units advance(work_units allowed, std::size_t most_bytes, int128 cutoff, incumbent& best) {
    for (work_ = 0; work_ < allowed && !is_finished() && bytes() < most_bytes; collect_work()) {
      cutoff_ = std::max(cutoff, best.value);
      if (current_ == none) current_ = pop_best();
      if (!is_entered_) enter();
      if (is_entered_) examine(allowed - work_, best);
    }
    return work_;
  }

  void write(proof_writer& writer, proof_scope& scope) const {
    record_.write(writer, scope, pool_, bound(), is_finished());
  }

 private:
  /// Of an iterative relaxation, at each node. More gives a lower bound, and fewer nodes in the
  /// time.
  static constexpr std::uint32_t passes_per_node = 8;
  /// A plunge goes on while its node is within this share of the gap from the highest bound. More
  /// finds solutions sooner, and proofs later.
  static constexpr double plunge_depth = 0.5;
  /// A node is solved again if one in so many of its open columns was fixed.
  static constexpr std::size_t columns_per_fixing = 4;
  /// Of a node, beside its relaxation, for itself and for each column.
  static constexpr work_units node_work = 400;
  static constexpr work_units column_work = 5;

  tree_node& node() { return record_.nodes[current_]; }
  void collect_work() {
    work_ += relaxed_.take_work() + bounds_.take_work() + pricer_.take_work() +
             (lazy_rows_ != nullptr ? lazy_rows_->take_work() : 0);
  }

  std::uint32_t pop_best() {
    const std::uint32_t best = open_.top().second;
    open_.pop();
    return best;
  }

  void apply_branch(std::uint32_t id) {
    const tree_node& parent = record_.nodes[record_.nodes[id].parent];
    const auto [j, target, fraction] = parent.branch;
    id == parent.first_child ? bounds_.narrow(j, target + 1, bounds_.upper()[j])
                             : bounds_.narrow(j, bounds_.lower()[j], target);
  }

  /// Gives the domain the bounds with which this node ended. Propagation finds again what it found
  /// then.
  void move_to(std::uint32_t id) {
    std::vector<std::uint32_t> missing;
    for (; record_.nodes[id].depth >= path_.size() || path_[record_.nodes[id].depth].first != id;
         id = record_.nodes[id].parent)
      missing.push_back(id);
    path_.resize(record_.nodes[id].depth + 1);
    bounds_.undo_to(path_.back().second);
    for (; !missing.empty(); missing.pop_back()) {
      const tree_node& at = record_.nodes[missing.back()];
      apply_branch(missing.back());
      for (const auto& [j, value] :
           std::span(record_.fixings).subspan(at.first_fixing, at.fixing_count))
        bounds_.fix(j, value);
      bounds_.propagate();
      path_.emplace_back(missing.back(), bounds_.changes().size());
    }
  }

  void enter() {
    work_ += node_work;
    if (node().bound <= cutoff_) return close(node().bound);
    if (current_ != 0) {
      move_to(node().parent);
      apply_branch(current_);
    }
    node().first_step = record_.steps.end();
    node().first_fixing = record_.fixings.size();
    is_entered_ = true;
    solves_ = 0;
    stops_at_cutoff_ = true;
    if (!bounds_.propagate(&record_.steps)) return close(minus_infinity);
    relaxed_.set_bounds(bounds_);
  }

  void examine(work_units allowed, incumbent& best) {
    const double level = pruning_level(problem_, stops_at_cutoff_ ? cutoff_ : minus_infinity);
    const relaxation::status found = relaxed_.solve({allowed, passes_per_node, level});
    if (found == relaxation::status::unfinished) return;
    const bool is_promising = found == relaxation::status::solved && relaxed_.estimate() >= level;
    if (is_promising && lazy_rows_ != nullptr && lazy_rows_->restore_rows() > 0) return;
    work_ += column_work * problem_.column_count();
    if (is_promising && best.offer_if_whole(problem_, relaxed_.point()))
      cutoff_ = std::max(cutoff_, best.value);
    if (solves_++ == 0 && current_ != 0 && found == relaxation::status::solved) {
      const tree_node& parent = record_.nodes[node().parent];
      brancher_.note_fall(parent.branch, current_ == parent.first_child,
                          parent.estimate - relaxed_.estimate());
    }
    const node_proof proof = relaxed_.prove(bounds_, pool_, cutoff_);
    if (!proof.derived.empty()) record_.steps.push_back({step_kind::derive, {}, proof.derived});
    if (bounds_.holds_debug_solution()) {
      for (const multiple& own : proof.derived) check_debug_cut(problem_, pool_[row_of(own.of)]);
    }
    const int128 proved = exact_bound(proof);
    bounds_.check_debug_solution(proved, "the pruning of a node");
    if (proved <= cutoff_) {
      record_.steps.push_back(proof.as_leaf());
      return close(proved);
    }
    // Rounding errors may have cost a bound that seemed just low enough its proof.
    if (found == relaxation::status::solved && !is_promising &&
        std::exchange(stops_at_cutoff_, false))
      return;
    if (proof.what != step_kind::prices || settle(proof, proved)) branch(best);
  }

  int128 exact_bound(const node_proof& proof) {
    if (proof.what == step_kind::cover) return proof.bound;
    if (proof.what == step_kind::prices) return pricer_.bound(bounds_, pool_, proof.prices);
    return pricer_.scaled_bound(bounds_, pool_, proof.prices, 0) < 0 ? minus_infinity
                                                                     : -minus_infinity;
  }

  [[nodiscard]] std::size_t open_count() const {
    std::size_t count = 0;
    for (column_id j = 0; j < problem_.column_count(); ++j) count += bounds_.is_open(j) ? 1U : 0U;
    return count;
  }

  /// Records the bound, and fixes what it allows. True if the node is ready to branch.
  bool settle(const node_proof& proof, int128 proved) {
    node().estimate = std::min(node().estimate, pricer_.estimate());
    if (proved < lowest_own_.first)
      lowest_own_ = {proved,
                     static_cast<std::uint32_t>(record_.steps.end().step - node().first_step.step)};
    const std::vector<column_id> fixed = pricer_.fixable(bounds_, cutoff_);
    const std::size_t changes = bounds_.changes().size();
    record_.steps.push_back({step_kind::settle, fixed, proof.prices});
    closed_bound_ = std::max(closed_bound_, pricer_.fix(fixed, bounds_));
    for (const column_id j : fixed) record_.fixings.emplace_back(j, bounds_.lower()[j]);
    if (!bounds_.propagate(&record_.steps)) {
      close(minus_infinity);
      return false;
    }
    const auto moves_the_point = [&](const domain::change& at) {
      return std::abs(relaxed_.point()[at.column] -
                      static_cast<double>(bounds_.lower()[at.column])) > 0.1;
    };
    const std::span<const domain::change> made = bounds_.changes().subspan(changes);
    if (std::ranges::none_of(made, moves_the_point) &&
        (made.size() * columns_per_fixing <= open_count() || lazy_rows_ != nullptr))
      return true;
    relaxed_.set_bounds(bounds_);
    return false;
  }

  void branch(incumbent& best) {
    if (open_count() == 0) {
      best.offer(problem_, bounds_.lower());
      record_.steps.push_back({});
      return close(problem_.value_of(bounds_.lower()));
    }
    const bool is_dictated = relaxed_.branching_column() != none;
    const branch_choice choice = brancher_.choose(
        bounds_, relaxed_,
        std::clamp(node().estimate - pruning_level(problem_, cutoff_), 1e-6, 1e30));
    record_.steps.push_back({step_kind::branch, {&choice.column, 1}, {}, choice.target});
    const std::uint32_t parent = current_;
    const auto [own_bound, own_step] = lowest_own_;
    retire_node();
    tree_node& at = record_.nodes[parent];
    if (own_bound < at.bound) std::tie(at.bound, at.bounding_step) = std::pair(own_bound, own_step);
    at.branch = choice;
    at.first_child = static_cast<std::uint32_t>(record_.nodes.size());
    path_.resize(at.depth);
    path_.emplace_back(parent, bounds_.changes().size());
    open_bounds_[at.bound] += 2;
    const double share_above = is_dictated ? choice.fraction : 0.5;
    const std::uint32_t first = at.first_child;
    const tree_node child{.bound = at.bound,
                          .estimate = at.estimate,
                          .share = at.share,
                          .parent = parent,
                          .depth = at.depth + 1};
    record_.nodes.insert(record_.nodes.end(), 2, child);
    record_.nodes[first].share *= share_above;
    record_.nodes[first + 1].share *= 1 - share_above;
    const std::uint32_t next = is_dictated || choice.fraction > 0.3 ? first : first + 1;
    const double highest = std::max(estimate(), child.estimate);
    open_.emplace(child.estimate, next == first ? first + 1 : first);
    if (highest - child.estimate <= plunge_depth * (highest - pruning_level(problem_, cutoff_))) {
      current_ = next;
    } else {
      open_.emplace(child.estimate, next);
    }
  }

  void retire_node() {
    tree_node& at = node();
    if (std::exchange(is_entered_, false)) {
      at.step_count = static_cast<std::uint32_t>(record_.steps.end().step - at.first_step.step);
      at.fixing_count = record_.fixings.size() - at.first_fixing;
    }
    if (--open_bounds_[at.bound] == 0) open_bounds_.erase(at.bound);
    lowest_own_.first = -minus_infinity;
    current_ = none;
  }

  void close(int128 proved) {
    closed_bound_ = std::max(closed_bound_, std::min(proved, node().bound));
    closed_share_ += node().share;
    retire_node();
  }

  row_pool& pool_;
  const indexed_model& problem_;
  relaxation& relaxed_;
  cut_loop* lazy_rows_;
  domain bounds_;
  pricer pricer_;
  brancher brancher_;
  std::size_t first_pool_bytes_;
  tree_record record_;
  std::priority_queue<std::pair<double, std::uint32_t>>
      open_;                                   // by estimate, and then the newest first
  std::map<int128, std::size_t> open_bounds_;  // how many open nodes have each, the current one too
  std::vector<std::pair<std::uint32_t, std::size_t>>
      path_;  // each node from the root, and the domain's changes at its end
  int128 closed_bound_ = minus_infinity;  // on the solutions in no open node
  double closed_share_ = 0;
  int128 cutoff_ = minus_infinity;
  work_units work_ = 0;
  std::uint32_t current_ = none;
  bool is_entered_ = false;  // is the current node, which the rest are about?
  bool stops_at_cutoff_ = true;
  std::uint32_t solves_ = 0;
  std::pair<int128, std::uint32_t> lowest_own_{
      -minus_infinity, none};  // its best bound, and which of its steps has that
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
