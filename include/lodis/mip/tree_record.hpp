// The nodes of a branch-and-bound tree, with the steps of the proof that each has added.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/mip/branching.hpp>
#include <lodis/proof/writer.hpp>

namespace lodis::detail {

struct tree_node {
  int128 bound;      ///< the least that it or an ancestor has proved
  double estimate;   ///< of that, before rounding
  double share = 1;  ///< of the whole tree's leaves, at a guess
  std::uint32_t parent = none;
  std::uint32_t first_child = none;  ///< which is above the target; the other follows it
  branch_choice branch{};
  step_list::position first_step{};
  std::uint32_t step_count = 0;        ///< 0 until it has been examined to the end
  std::uint32_t bounding_step = none;  ///< whose prices prove `bound`, if it is one of its own
  std::uint32_t depth = 0;
  std::size_t first_fixing = 0;  ///< by reduced costs
  std::size_t fixing_count = 0;
};

struct tree_record {
  std::vector<tree_node> nodes;
  step_list steps{};
  std::vector<std::pair<column_id, weight>> fixings{};

  [[nodiscard]] std::size_t bytes() const {
    return nodes.size() * sizeof(tree_node) + steps.bytes() +
           fixings.size() * sizeof(fixings.front());
  }

  /// Writes as much of the tree as proves `bound`. A node that was not examined rests on its
  /// ancestors' prices, which a finished tree therefore needs only where they fix columns.
  void write(proof_writer& writer, proof_scope& scope, const row_pool& pool, int128 bound,
             bool is_finished) const {
    for (std::vector<std::uint32_t> stack{0}; !stack.empty();) {
      const tree_node& at = nodes[stack.back()];
      stack.pop_back();
      const bool ends_early = at.bounding_step != none && at.step_count > 0 && at.bound <= bound;
      step_list::position next = at.first_step;
      for (std::uint32_t i = 0; i < (ends_early ? at.bounding_step : at.step_count); ++i) {
        const step_list::step step = steps.read(next);
        if (!is_finished || step.what != step_kind::settle || !step.columns.empty())
          writer.write(scope, pool, step);
      }
      if (at.step_count == 0) writer.write(scope, {});
      if (ends_early) writer.write(scope, {.prices = steps.read(next).prices});
      if (!ends_early && at.first_child != none)
        stack.insert(stack.end(), {at.first_child + 1, at.first_child});
    }
  }
};

}  // namespace lodis::detail
