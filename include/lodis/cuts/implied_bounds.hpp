// Probing (Savelsbergh), on the 0/1 columns that the point has fractional. Each is fixed both ways
// in turn, and the rows are propagated. If that fails, the column has the other value. If it fixes
// another column, that is an *implied bound*, which the point may break.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/presolve/domain.hpp>
#include <lodis/proof/row_pool.hpp>

namespace lodis::detail {

class implication_separator {
 public:
  /// Its cuts rest on rows alone.
  static bool suits(const model& problem) { return problem.rules.empty(); }

  implication_separator(const indexed_model& problem, const std::vector<double>& point,
                        double least_violation)
      : bounds_(problem), point_(point), least_violation_(least_violation) {}

  /// Appends at most one cut for each probe, for about `allowed`. Returns the work.
  work_units run(random_bits& random, work_units allowed, std::vector<cut>& found) && {
    std::vector<column_id> fractional;
    if (bounds_.propagate(&first_steps_))
      filter(identity(point_.size()), fractional, [&](column_id j) {
        return is_binary(j) && bounds_.is_open(j) && point_[j] > least_violation_ &&
               point_[j] < 1 - least_violation_;
      });
    random.shuffle(fractional);
    work_units work = 0;
    for (const column_id j : fractional) {
      work += bounds_.take_work();
      if (work > allowed) break;
      for (const weight value : {1, 0}) probe({j, value}, found);
    }
    return work + bounds_.take_work();
  }

 private:
  struct literal {
    column_id column;
    weight value;
  };

  [[nodiscard]] bool is_binary(column_id j) const {
    return bounds_.problem().lower[j] == 0 && bounds_.problem().upper[j] == 1;
  }
  [[nodiscard]] double fraction_of(literal own) const {
    return own.value == 1 ? point_[own.column] : 1 - point_[own.column];
  }

  void probe(literal tried, std::vector<cut>& found) {
    const std::size_t before = bounds_.changes().size();
    step_list steps = first_steps_;
    bounds_.fix(tried.column, tried.value);
    std::vector<literal> excluded{tried};
    if (bounds_.propagate(&steps)) {
      double highest = 1 + least_violation_ - fraction_of(tried);
      for (const domain::change& made : bounds_.changes().subspan(before + 1)) {
        const literal other{made.column, 1 - bounds_.lower()[made.column]};
        if (!is_binary(other.column) || fraction_of(other) <= highest) continue;
        highest = fraction_of(other);
        excluded = {tried, other};
      }
      if (excluded.size() == 1) excluded.clear();
    }
    bounds_.undo_to(before);
    if (!excluded.empty()) found.push_back(not_all_of(excluded, std::move(steps).release().prices));
  }

  static cut not_all_of(std::vector<literal> literals, std::vector<multiple> premises) {
    std::ranges::sort(literals, {}, &literal::column);
    cut made{
        .most = -1, .source = {inequality::reason::propagation}, .premises = std::move(premises)};
    for (const auto [j, value] : literals) {
      made.add(j, value == 1 ? 1 : -1);
      made.most += value;
    }
    return made;
  }

  domain bounds_;
  const std::vector<double>& point_;
  double least_violation_;
  step_list first_steps_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
