// The steps of a proof while it grows. They name the columns and the sides of rows of whichever
// model it is about.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include <lodis/certificate/certificate.hpp>
#include <lodis/model/rows.hpp>

namespace lodis::detail {

using step_kind = proof_tree::kind;

class step_list {
 public:
  struct position {
    std::size_t step = 0;
    std::size_t column = 0;
    std::size_t price = 0;
  };

  /// A view.
  struct step {
    step_kind what = step_kind::prices;
    column_span columns{};
    std::span<const multiple> prices{};
    weight target = 0;
  };

  [[nodiscard]] position end() const {
    return {tree_.steps.size(), tree_.edges.size(), tree_.prices.size()};
  }

  [[nodiscard]] std::size_t bytes() const {
    return tree_.steps.size() * sizeof(proof_tree::step) + tree_.edges.size() * sizeof(column_id) +
           tree_.prices.size() * sizeof(multiple);
  }

  void push_back(const step& added) {
    tree_.edges.insert(tree_.edges.end(), added.columns.begin(), added.columns.end());
    tree_.prices.insert(tree_.prices.end(), added.prices.begin(), added.prices.end());
    tree_.steps.push_back({added.what, static_cast<std::uint32_t>(added.columns.size()),
                           static_cast<std::uint32_t>(added.prices.size()), added.target});
  }

  /// Returns the step at `next`, and moves that on.
  step read(position& next) const {
    const proof_tree::step& at = tree_.steps[next.step++];
    const step found{at.what, column_span(tree_.edges).subspan(next.column, at.edge_count),
                     std::span(tree_.prices).subspan(next.price, at.price_count), at.target};
    next.column += at.edge_count;
    next.price += at.price_count;
    return found;
  }

  [[nodiscard]] proof_tree release() && { return std::move(tree_); }

 private:
  proof_tree tree_;
};

}  // namespace lodis::detail
