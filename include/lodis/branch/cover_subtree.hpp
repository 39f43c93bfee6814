// Branch and bound for dense conflicts, by covers with cliques: the colouring bound of the
// maximum-clique solvers (Tomita; San Segundo's bit sets), with weights split among the cliques.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <lodis/branch/subtree.hpp>

namespace lodis::detail {

/// A region's conflicts as bit sets, with the edges in an order that has the least contested first.
class conflict_matrix {
 public:
  /// Requires that the region's decisive rows are all cliques.
  explicit conflict_matrix(const region& part)
      : words_((part.size() + 63) / 64), order_(identity(part.size())) {
    fill(part);
    std::vector<std::size_t> degree(order_.size());
    for (edge_id j = 0; j < degree.size(); ++j) {
      for (const std::uint64_t word : conflicts(j))
        degree[j] += static_cast<std::size_t>(std::popcount(word));
      pairs_ += degree[j];
    }
    for (auto end = order_.end(); end != order_.begin(); --end) {
      std::iter_swap(end - 1, std::ranges::max_element(order_.begin(), end, {},
                                                       [&](edge_id j) { return degree[j]; }));
      for (edge_id j = 0; j < degree.size(); ++j)
        degree[j] -= conflicts(*(end - 1))[j / 64] >> (j % 64) & 1U;
    }
    fill(part);
  }

  [[nodiscard]] double density() const {
    return static_cast<double>(pairs_) / static_cast<double>(order_.size() * order_.size());
  }
  [[nodiscard]] std::size_t words() const { return words_; }
  /// The region's edge at each position.
  [[nodiscard]] edge_span order() const { return order_; }
  [[nodiscard]] std::span<const std::uint64_t> conflicts(std::size_t position) const {
    return {bits_.data() + position * words_, words_};
  }

 private:
  void fill(const region& part) {
    std::vector<std::uint32_t> position(order_.size());
    for (std::uint32_t i = 0; i < order_.size(); ++i) position[order_[i]] = i;
    bits_.assign(order_.size() * words_, 0);
    for (std::uint32_t r = 0; r < part.rows().size(); ++r) {
      check_deadline();
      const edge_span clique = part.is_decisive(r) ? part.rows()[r].members : edge_span();
      for (const edge_id j : clique) {
        for (const edge_id k : clique)
          bits_[position[j] * words_ + position[k] / 64] |= std::uint64_t{j != k ? 1U : 0U}
                                                            << (position[k] % 64);
      }
    }
  }

  std::size_t words_;
  std::vector<edge_id> order_;
  std::vector<std::uint64_t> bits_;
  std::size_t pairs_ = 0;
};

class cover_subtree final : public subtree {
 public:
  cover_subtree(const region& part, weight denominator,
                std::shared_ptr<const conflict_matrix> matrix)
      : subtree(part, denominator),
        matrix_(std::move(matrix)),
        uncovered_(part.size()),
        open_(matrix_->words()),
        candidates_(open_.size()) {}

 private:
  [[nodiscard]] std::unique_ptr<subtree> copy_all() const override {
    return std::make_unique<cover_subtree>(*this);
  }

  /// Covers the open edges while the cutoff allows. If some are left, it branches on the last.
  edge_id examine() override {
    const edge_span order = matrix_->order();
    std::ranges::fill(open_, 0);
    for (std::size_t i = 0; i < order.size(); ++i) {
      uncovered_[i] = node_.part().gain()[order[i]];
      open_[i / 64] |= std::uint64_t{node_.is_open(order[i]) ? 1U : 0U} << (i % 64);
    }
    members_.clear();
    cliques_.clear();
    node_.work += order.size();
    weight bound = 0;
    for (std::size_t word = 0; word < open_.size(); ++word) {
      while (open_[word] != 0) {
        const weight price = grow_clique(word);
        bound += price;
        if (bound > cutoff() - node_.taken_gain()) return branch_edge();
        pay_clique(price);
      }
    }
    node_.record(proof_tree::kind::cover, members_, cliques_);
    node_.note_bound(bound);
    return none;
  }

  /// Each edge that is left will have a branch, or nearly.
  edge_id branch_edge() {
    std::size_t last = 0;
    int left = 0;
    for (std::size_t word = 0; word < open_.size(); ++word) {
      left += std::popcount(open_[word]);
      if (open_[word] != 0)
        last = 64 * word + 63 - static_cast<std::size_t>(std::countl_zero(open_[word]));
    }
    origin_.fraction = 1.0 / (left + 1);
    return matrix_->order()[last];
  }

  /// Greedily, from the first open edge. Returns the least that a member has left to pay.
  weight grow_clique(std::size_t first_word) {
    clique_.clear();
    candidates_ = open_;
    weight price = max_weight;
    for (std::size_t word = first_word; word < open_.size(); ++word) {
      while (candidates_[word] != 0) {
        const std::size_t i = clique_.emplace_back(
            64 * word + static_cast<std::size_t>(std::countr_zero(candidates_[word])));
        price = std::min(price, uncovered_[i]);
        const std::span<const std::uint64_t> conflicts = matrix_->conflicts(i);
        for (std::size_t later = word; later < conflicts.size(); ++later)
          candidates_[later] &= conflicts[later];
      }
    }
    node_.work += (clique_.size() + 1) * (2 + open_.size());
    return price;
  }

  /// An edge alone needs no clique: the checker counts what is unpaid.
  void pay_clique(weight price) {
    for (const std::size_t i : clique_) {
      uncovered_[i] -= price;
      if (uncovered_[i] == 0) open_[i / 64] ^= std::uint64_t{1} << (i % 64);
      if (clique_.size() > 1) members_.push_back(matrix_->order()[i]);
    }
    if (clique_.size() > 1)
      cliques_.push_back({static_cast<std::uint32_t>(clique_.size()), price * node_.denominator()});
  }

  std::shared_ptr<const conflict_matrix> matrix_;
  std::vector<weight> uncovered_;  // by position, like the bit sets
  std::vector<std::uint64_t> open_;
  std::vector<std::uint64_t> candidates_;
  std::vector<std::size_t> clique_;
  std::vector<edge_id> members_;
  std::vector<multiple> cliques_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
