// Depth-first branch and bound below one node, which can pause, and hand a branch to another
// thread.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <lodis/branch/node.hpp>

namespace lodis::detail {

/// A solution of a region, in its numbering.
struct region_solution {
  std::vector<edge_id> edges;
  weight value = 0;
};

class subtree {
 public:
  virtual ~subtree() = default;

  [[nodiscard]] bool is_finished() const { return is_finished_; }
  /// An estimate: each branch divides its share of the region's tree by its edge's fraction.
  [[nodiscard]] double finished_share() const { return finished_share_; }
  [[nodiscard]] const region_solution& best() const { return best_; }
  [[nodiscard]] tree_node& node() { return node_; }
  /// The share of the branch that `split_off` would give, or 0.
  [[nodiscard]] double spare_share() const {
    return given_ < frames_.size() ? frames_[given_].share : 0;
  }

  /// Solutions of no more than `cutoff` are of no interest. Values are multiples of `divisor`.
  void run(weight cutoff, weight divisor, std::uint64_t budget) {
    divisor_ = divisor;
    raise_cutoff(cutoff);
    for (const std::uint64_t end = work() + budget; !is_finished_ && work() < end;) {
      check_deadline();
      const edge_id j = examine();
      j == none ? backtrack() : descend(j);
    }
  }

  /// The highest second branch that is still to come. Its proof must follow this subtree's, and
  /// precede those given away before.
  std::unique_ptr<subtree> split_off() {
    std::unique_ptr<subtree> other = copy();
    other->frames_.assign(1, frames_[given_++]);
    other->given_ = 0;
    other->backtrack();
    other->finished_share_ = 0;
    other->node_.highest = 0;
    return other;
  }

  /// A whole new tree of the region, which keeps what this one has learnt.
  std::unique_ptr<subtree> restarted() {
    std::unique_ptr<subtree> other = copy();
    other->frames_.clear();
    other->given_ = 0;
    other->origin_ = {};
    other->node_.undo_to(0);
    other->node_.highest = 0;
    return other;
  }

  [[nodiscard]] virtual std::uint64_t work() const { return node_.work; }

 protected:
  subtree(const region& part, weight denominator) : node_(part, denominator) {}
  subtree(const subtree&) = default;
  subtree& operator=(const subtree&) = default;

  /// Records a leaf and returns `none`, or returns an open edge to branch on.
  virtual edge_id examine() = 0;
  [[nodiscard]] virtual std::unique_ptr<subtree> copy_all() const = 0;

  /// The highest bound that closes a node.
  [[nodiscard]] weight cutoff() const { return cutoff_; }
  /// How the present node came from its parent, and the figure that was noted there.
  struct origin {
    edge_id edge = none;
    bool is_taken = false;
    double noted = 0;
    double fraction = 0;
  };

  /// Of the edges that the node has taken.
  void offer_taken() {
    if (node_.taken_gain() <= cutoff_) return;
    best_ = {{}, node_.taken_gain()};
    filter(node_.trail(), best_.edges,
           [&](edge_id j) { return node_.decisions()[j] == decision::taken; });
    raise_cutoff(best_.value);
  }

  tree_node node_;
  origin origin_;

 private:
  struct frame {
    origin second;
    std::size_t trail;
    double share;
  };

  void raise_cutoff(weight value) {
    cutoff_ = std::max(cutoff_, value - value % divisor_ + divisor_ - 1);
  }

  /// Without the log.
  std::unique_ptr<subtree> copy() {
    proof_tree log = std::exchange(node_.log, {});
    std::unique_ptr<subtree> other = copy_all();
    node_.log = std::move(log);
    return other;
  }

  void descend(edge_id j) {
    origin_.edge = j;
    origin_.is_taken = false;
    const double first_share = share_ * std::clamp(origin_.fraction, 0.01, 0.9);
    frames_.push_back({origin_, node_.trail().size(), share_ - first_share});
    share_ = first_share;
    origin_.is_taken = true;
    node_.record(proof_tree::kind::branch, {&j, 1});
    node_.decide(j, decision::taken);
    node_.propagate(frames_.back().trail);
    offer_taken();
  }

  void backtrack() {
    finished_share_ += share_;
    is_finished_ = frames_.size() == given_;
    if (is_finished_) return;
    const frame last = frames_.back();
    frames_.pop_back();
    node_.undo_to(last.trail);
    node_.decide(last.second.edge, decision::dropped);
    origin_ = last.second;
    share_ = last.share;
  }

  std::vector<frame> frames_;  // the second branches that are still to come
  std::size_t given_ = 0;      // so many of the first are another subtree's
  region_solution best_;
  weight cutoff_ = 0;
  weight divisor_ = 1;
  double share_ = 1;
  double finished_share_ = 0;
  bool is_finished_ = false;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
