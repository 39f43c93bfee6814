// Iterative deepening on the cutoff (Korf), for a region whose tree may not end in time. A
// depth-first tree proves nothing below its root's bound until it ends. So short trees grow beside
// it, each of which proves a bound a little below the last.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>

#include <lodis/branch/subtree.hpp>
#include <lodis/tuning.hpp>

namespace lodis::detail {

class interim_tree {
 public:
  /// Null if none is growing.
  [[nodiscard]] subtree* get() const { return tree_.get(); }
  [[nodiscard]] weight cutoff() const { return cutoff_; }

  /// Starts one like `full`, unless the next bound to prove is already `full_cutoff`.
  void start(subtree& full, weight bound, weight full_cutoff, weight divisor) {
    const weight gap = (bound - full_cutoff + divisor - 1) / divisor;
    if (stride_ == 0) stride_ = 1 + gap / tuning::first_interim_strides;
    stride_ = std::min(stride_, gap / 2);
    if (stride_ < 1) return;
    cutoff_ = bound - stride_ * divisor;
    tree_ = full.restarted();
    work_at_start_ = tree_->work();
  }

  /// Gives up the tree if it has finished, and drops it if it is too long. The stride adapts, so
  /// that each takes about as much work as all before it.
  std::unique_ptr<subtree> take_finished() {
    const std::uint64_t work = tree_->work() - work_at_start_;
    const std::uint64_t allowance = tuning::trial_work + 2 * spent_;
    if (!tree_->is_finished() && (work < allowance || stride_ == 1)) return nullptr;
    spent_ += work;
    if (tree_->is_finished()) {
      stride_ *= 8 * work < allowance ? 2 : 1;
      return std::move(tree_);
    }
    stride_ /= 2;
    tree_.reset();
    return nullptr;
  }

 private:
  std::unique_ptr<subtree> tree_;
  weight cutoff_ = 0;
  weight stride_ = 0;  // from one bound to the next, in the weights' divisor
  std::uint64_t work_at_start_ = 0;
  std::uint64_t spent_ = 0;  // on the earlier ones
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
