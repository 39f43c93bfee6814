// The search for one objective: presolve, and then the workers on the smaller model.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include <lodis/engine/scheduler.hpp>
#include <lodis/engine/workers.hpp>

namespace lodis::detail {

class search {
 public:
  /// The model has one objective. `guesses` are rows that may be false, and only guide.
  search(model problem, const row_list& guesses, const run_clock& clock) {
    const price_units units = price_units_of(problem);
    whole_ = std::make_shared<indexed_model>(std::move(problem), units);
    domain bounds(*whole_);
    if (!bounds.propagate(&first_steps_)) return;
    smaller_ = presolve(bounds, row_pool(whole_));
    const bool is_thread_safe = std::ranges::all_of(
        smaller_.problem->rules,
        [](const asked_rule& asked) { return asked.rule.members().is_thread_safe; });
    workers_.emplace(smaller_.problem, workers_for(smaller_, guesses, clock.options()), clock,
                     is_thread_safe ? thread_count(clock.options()) : 1);
    if (smaller_.problem->column_count() == 0) workers_->offer({});
  }

  /// Each is `minus_infinity` where there is no solution, so far or at all.
  [[nodiscard]] int128 value() const {
    return workers_ ? shifted(workers_->known().best.value) : minus_infinity;
  }
  [[nodiscard]] int128 bound() const {
    return workers_ ? shifted(workers_->known().bound) : minus_infinity;
  }

  /// Requires a solution.
  [[nodiscard]] solution best() const { return smaller_.lifted(workers_->known().best.values); }
  [[nodiscard]] std::string_view method() const { return workers_ ? workers_->finder() : ""; }
  [[nodiscard]] work_units work() const { return workers_ ? workers_->work() : 0; }

  /// A solution of the model.
  void offer(const solution& values) {
    if (workers_ && whole_->value_of(values) > value()) workers_->offer(smaller_.projected(values));
  }

  /// Runs one batch. False if nothing is left to do; with `is_frugal`, also once the work that a
  /// run with no time limit allows is done.
  bool advance(bool is_frugal) {
    if (value() >= bound()) return false;
    const std::size_t size = smaller_.problem->size();
    if (!is_frugal || work() < default_work_per_entry * size + least_default_work)
      return workers_->run_batch(true);
    const bool is_small = smaller_.problem->column_count() <= small_model;
    const bool is_in_sight =
        workers_->work_to_finish() < optimism * static_cast<double>(default_proof_work);
    return work() < default_proof_work && (is_small || is_in_sight) && workers_->run_batch(false);
  }

  /// Of `bound()`.
  [[nodiscard]] certificate proof() const {
    const deadline_scope to_the_end(nullptr);
    proof_writer writer(*whole_);
    const proof_scope scope = writer.whole_scope();
    for (step_list::position next; next.step < first_steps_.end().step;)
      writer.write(scope, first_steps_.read(next));
    if (workers_)
      workers_->prover() != nullptr ? workers_->prover()->write(writer, scope.of(smaller_))
                                    : writer.write(scope, {});
    return std::move(writer).finish();
  }

 private:
  /// With no time limit, all workers get so much work for each entry of the model, and so much
  /// more.
  static constexpr work_units default_work_per_entry = 2500;
  static constexpr work_units least_default_work = 40'000'000;
  /// The provers then go on up to this, on a model of so few columns, or if they would finish
  /// within so many times this: early guesses are wild.
  static constexpr work_units default_proof_work = 700'000'000;
  static constexpr std::size_t small_model = 3000;
  static constexpr double optimism = 3;

  [[nodiscard]] int128 shifted(int128 value) const {
    return value > minus_infinity ? value + smaller_.offset : value;
  }

  shared_model whole_;
  step_list first_steps_;
  restriction smaller_;
  std::optional<scheduler> workers_;  // none if propagation has shown that there is no solution
};

}  // namespace lodis::detail
