// A forest under links and cuts: Sleator and Tarjan's link-cut trees ("Self-adjusting binary search
// trees", section 6). Each call takes amortised logarithmic time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/base/types.hpp>

namespace lodis::detail {

/// Each tree is split into paths, and each path is a splay tree ordered by depth.
class dynamic_forest {
 public:
  void grow(std::size_t count) {
    if (nodes_.size() < count) nodes_.resize(count);
  }

  bool connected(std::uint32_t a, std::uint32_t b) {
    if (a == b) return true;
    expose(a);
    expose(b);
    return nodes_[a].parent != none;  // a was the top of its tree, until b took that place
  }
  /// Requires that they are not connected.
  void link(std::uint32_t a, std::uint32_t b) {
    make_root(a);
    expose(b);
    nodes_[a].parent = b;
  }
  /// Requires that they are linked.
  void cut(std::uint32_t a, std::uint32_t b) {
    make_root(a);
    expose(b);
    nodes_[a].parent = nodes_[b].child[0] = none;
  }

  /// The nodes from a to b. Requires that they are connected.
  void path(std::uint32_t a, std::uint32_t b, std::vector<std::uint32_t>& found) {
    make_root(a);
    expose(b);
    found.clear();
    for (std::uint32_t at = b; at != none || !pending_.empty();) {
      for (; at != none; at = nodes_[at].child[0]) pass_reversal_down(pending_.emplace_back(at));
      at = nodes_[found.emplace_back(pending_.back())].child[1];
      pending_.pop_back();
    }
  }

 private:
  struct node {
    std::uint32_t parent = none;  // in the splay tree; from its top, the node above the path
    std::array<std::uint32_t, 2> child{none, none};
    bool reversed = false;  // pending for the whole subtree
  };

  [[nodiscard]] std::size_t side_of(std::uint32_t x) const {
    return nodes_[nodes_[x].parent].child[1] == x ? 1 : 0;
  }
  [[nodiscard]] bool is_top(std::uint32_t x) const {
    return nodes_[x].parent == none || nodes_[nodes_[x].parent].child[side_of(x)] != x;
  }

  void pass_reversal_down(std::uint32_t x) {
    if (!std::exchange(nodes_[x].reversed, false)) return;
    std::swap(nodes_[x].child[0], nodes_[x].child[1]);
    for (const std::uint32_t child : nodes_[x].child) {
      if (child != none) nodes_[child].reversed = !nodes_[child].reversed;
    }
  }

  void rotate_up(std::uint32_t x) {
    const std::uint32_t parent = nodes_[x].parent;
    const std::size_t side = side_of(x);
    if (!is_top(parent)) nodes_[nodes_[parent].parent].child[side_of(parent)] = x;
    nodes_[x].parent = std::exchange(nodes_[parent].parent, x);
    const std::uint32_t inner = std::exchange(nodes_[x].child[1 - side], parent);
    nodes_[parent].child[side] = inner;
    if (inner != none) nodes_[inner].parent = parent;
  }

  void splay(std::uint32_t x) {
    while (!is_top(x)) {
      const std::uint32_t parent = nodes_[x].parent;
      if (!is_top(parent)) pass_reversal_down(nodes_[parent].parent);
      pass_reversal_down(parent);
      pass_reversal_down(x);
      if (!is_top(parent)) rotate_up(side_of(x) == side_of(parent) ? parent : x);
      rotate_up(x);
    }
    pass_reversal_down(x);
  }

  /// Makes the way from the root to x one path, with x at the top of its splay tree.
  void expose(std::uint32_t x) {
    for (std::uint32_t at = x, below = none; at != none; at = nodes_[at].parent) {
      splay(at);
      nodes_[at].child[1] = std::exchange(below, at);
    }
    splay(x);
  }

  void make_root(std::uint32_t x) {
    expose(x);
    nodes_[x].reversed = true;
  }

  std::vector<node> nodes_;
  std::vector<std::uint32_t> pending_;
};

}  // namespace lodis::detail
